#include "raster/pattern.h"

#include <stdlib.h>

#include "raster/sheet.h"

static const struct {
    void (*draw)(const struct sheet *sheet);
    struct pattern_info info;
} patterns[PATTERN_COUNT] = {
    [PATTERN_SMPTE] = {draw_smpte,
                       {"smpte", "", "HD colour bars in the layout of RP 219", NULL, 0, 0}},
    [PATTERN_SMPTE_SD] = {draw_smpte_sd,
                          {"smpte-sd", "", "the classic seven colour bars", NULL, 0, 0}},
    [PATTERN_EBU] = {draw_ebu,
                     {"ebu", "", "eight equal bars: white, six 75% colours, black", NULL, 0, 0}},
    [PATTERN_PLUGE] = {draw_pluge,
                       {"pluge", "", "black level, in the layout of BT.814", NULL, 0, 0}},
    [PATTERN_RAMP] = {draw_ramp,
                      {"ramp", "[STEPS]", "grey, red, green and blue ramps", "STEPS", 2, 1024}},
    [PATTERN_WINDOW] = {draw_window,
                        {"window", "COLOR [PERCENT]", "a centred patch of that share of the area",
                         "PERCENT", 1, 100}},
    [PATTERN_GRID] = {draw_grid,
                      {"grid", "[STEP]", "a crosshatch, a circle and a border", "STEP", 2,
                       COORDINATE_LIMIT}},
    [PATTERN_OVERSCAN] = {draw_overscan,
                          {"overscan", "", "frames at 0, 2.5, 5 and 10%", NULL, 0, 0}},
    [PATTERN_CHECKER] = {draw_checker,
                         {"checker", "[SIZE]", "white and black squares", "SIZE", 1,
                          COORDINATE_LIMIT}},
    [PATTERN_STRIPES] = {draw_stripes,
                         {"stripes", "h|v [SIZE]", "white and black stripes", "SIZE", 1,
                          COORDINATE_LIMIT}},
    [PATTERN_STAR] = {draw_star,
                      {"star", "[RAYS]", "lines from the centre, by the pen's algorithm", "RAYS", 1,
                       10000}},
    [PATTERN_CARD] = {draw_card,
                      {"card", "", "a test card that names the output and its mode", NULL, 0, 0}},
};

const struct pattern_info *pattern_info(enum pattern_kind kind)
{
    return &patterns[kind].info;
}

static struct box area_of(const struct surface *surface, struct box clip)
{
    struct box reach = {-COORDINATE_REACH, -COORDINATE_REACH, COORDINATE_REACH, COORDINATE_REACH};
    return box_equals(clip, BOX_EVERYWHERE) ? surface_bounds(surface) : box_intersect(clip, reach);
}

bool pattern_draw(struct canvas *canvas, const struct pen *pen,
                  const struct pattern_request *request, const char *label)
{
    struct box area = area_of(&canvas->surface, pen->clip);
    struct box visible = box_intersect(area, surface_bounds(&canvas->surface));
    if (box_is_empty(visible))
        return true;
    uint32_t *row = calloc((size_t)canvas->surface.width, sizeof *row);
    if (!row)
        return false;

    bool failed = false;
    struct sheet sheet = {canvas, pen, *request, label, area, visible, row, &failed};
    patterns[request->kind].draw(&sheet);
    canvas->damage = box_union(canvas->damage, visible);
    free(row);
    return !failed;
}
