#include "raster/pattern.h"

#include <stdlib.h>

#include "../paint/painter.h"
#include "../shape/job_kind.h"
#include "card.h"
#include "grids.h"
#include "levels.h"
#include "raster/algorithms.h"
#include "raster/job.h"

enum {
    PIXELS_PER_STEP = 256 * 1024,
    RAY_PIXELS_PER_STEP = 64 * 1024,
};

static void draw_black(const struct pattern_layout *layout)
{
    layout_fill(layout, layout->area, TONE_GREY(0));
}

static void (*const drawers[PATTERN_COUNT])(const struct pattern_layout *layout) = {
    [PATTERN_SMPTE] = draw_smpte,
    [PATTERN_SMPTE_SD] = draw_smpte_sd,
    [PATTERN_EBU] = draw_ebu,
    [PATTERN_PLUGE] = draw_pluge,
    [PATTERN_RAMP] = draw_ramp,
    [PATTERN_WINDOW] = draw_window,
    [PATTERN_GRID] = draw_grid,
    [PATTERN_OVERSCAN] = draw_overscan,
    [PATTERN_CHECKER] = draw_checker,
    [PATTERN_STRIPES] = draw_stripes,
    [PATTERN_STAR] = draw_black,
    [PATTERN_CARD] = draw_card,
    [PATTERN_BT2111] = draw_bt2111,
    [PATTERN_GAMMA] = draw_gamma,
    [PATTERN_ZONEPLATE] = draw_zoneplate,
    [PATTERN_DP_RAMP] = draw_dp_ramp,
    [PATTERN_DP_SQUARES] = draw_dp_squares,
};

static struct box area_of(const struct surface *surface, struct box clip)
{
    struct box reach = {-COORDINATE_REACH, -COORDINATE_REACH, COORDINATE_REACH, COORDINATE_REACH};
    return box_equals(clip, BOX_EVERYWHERE) ? surface_bounds(surface) : box_intersect(clip, reach);
}

/* The pattern is drawn in strips. A star's rays or a card's label then go on top. */
struct pattern_job {
    struct job job;
    struct pattern_layout layout; /* without a surface */
    struct strips strips;         /* along the rows of memory */
    bool is_turned;
    enum algorithm algorithm;
    int32_t rays, first_ray, end_ray;
    struct job *text;    /* of the label */
    bool is_on_top;      /* the strips are done */
    struct point corner; /* of the label */
    char label[];
};

static bool next(struct job *job, struct box *box)
{
    struct pattern_job *self = (struct pattern_job *)job;
    if (strips_next(&self->strips, box)) {
        *box = self->is_turned ? box_transposed(*box) : *box;
        return true;
    }
    self->is_on_top = true;
    if (self->text)
        return job_next(self->text, box);
    *box = self->layout.visible;
    int32_t longest = max32(1, max32(box_width(*box), box_height(*box)));
    self->first_ray = self->end_ray;
    self->end_ray = min32(self->rays, self->first_ray + 2 * (RAY_PIXELS_PER_STEP / longest));
    return self->first_ray < self->rays;
}

/* The algorithm `paired` draws two lines at once, so the rays go to it in pairs. */
static void draw_rays(const struct pattern_job *self, const struct pattern_layout *layout)
{
    uint32_t white = layout_pixel(layout, TONE_GREY(100));
    for (int32_t i = self->first_ray; i < self->end_ray; i += 2) {
        struct inked_line pair[] = {{pattern_star_ray(layout->area, self->rays, i), white},
                                    {pattern_star_ray(layout->area, self->rays, i + 1), white}};
        algorithm_draw(self->algorithm, layout->surface, layout->visible, pair,
                       i + 1 < self->rays ? 2 : 1);
    }
}

static void paint(struct job *job, const struct surface *surface, struct box box)
{
    const struct pattern_job *self = (struct pattern_job *)job;
    struct pattern_layout layout = self->layout;
    layout.surface = surface;
    layout.visible = box;
    if (!self->is_on_top)
        drawers[layout.request.kind](&layout);
    else if (self->text)
        job_paint(self->text, surface);
    else
        draw_rays(self, &layout);
}

static void finish(struct job *job)
{
    struct pattern_job *self = (struct pattern_job *)job;
    job_destroy(self->text);
    workspace_destroy(self->layout.workspace);
    free(self->layout.room);
    free(self->layout.row);
}

/* False when memory runs out. */
static bool start_label(struct pattern_job *self, struct font *font, const struct surface *surface)
{
    struct pattern_layout layout = self->layout;
    layout.surface = surface;
    struct pen pen = PEN_DEFAULT;
    pen.font = font;
    pen.antialias = true;
    if (!place_card_label(&layout, self->label, &pen, &self->corner))
        return true;
    struct shape text = {.kind = SHAPE_TEXT,
                         .points = &self->corner,
                         .point_count = 1,
                         .text = self->label,
                         .text_length = strlen(self->label)};
    self->text = shape_job_create(&pen, &text, surface, NULL);
    self->job.size += self->text ? job_size(self->text) : 0;
    return self->text;
}

struct job *pattern_job_create(const struct pen *pen, const struct pattern_request *request,
                               const char *label, const struct surface *surface)
{
    static const struct job_kind kind = {next, paint, finish};
    struct pattern_job *self = calloc(1, sizeof *self + strlen(label) + 1);
    if (!self)
        return NULL;
    memcpy(self->label, label, strlen(label) + 1);
    struct pattern_layout *layout = &self->layout;
    size_t row_size = (size_t)layout_row_length(surface) * sizeof *layout->row;
    self->job = (struct job){&kind, sizeof *self + row_size, BOX_EMPTY};
    *layout = (struct pattern_layout){.request = *request,
                                      .area = area_of(surface, pen->clip),
                                      .row = malloc(row_size),
                                      .room = aligned_alloc(PREPARED_ALIGNMENT, PREPARED_LIMIT),
                                      .workspace = workspace_create()};
    layout->visible = box_intersect(layout->area, surface_bounds(surface));
    self->is_turned = surface_is_sideways(surface);
    self->strips = strips_of(self->is_turned ? box_transposed(layout->visible) : layout->visible,
                             box_area(layout->visible), PIXELS_PER_STEP);
    self->algorithm = pen->algorithm;
    self->rays = request->kind == PATTERN_STAR ? layout_amount(layout, STAR_DEFAULT_RAYS) : 0;
    bool has_label = request->kind == PATTERN_CARD && !box_is_empty(layout->visible);
    if (layout->row && layout->room && layout->workspace &&
        (!has_label || start_label(self, pen->font, surface)))
        return &self->job;
    job_destroy(&self->job);
    return NULL;
}
