#include "server/artist.h"

#include <stdlib.h>

#include "raster/ladder.h"
#include "server/names.h"

enum {
    BATCH_LINES = 1024,
};

struct artist {
    struct display *display;
    uint64_t nanoseconds;
    struct box frame_damage[OUTPUT_LIMIT];

    struct target target;
    struct box clip;
    enum algorithm algorithm;
    size_t count;
    struct inked_line lines[BATCH_LINES];
};

struct artist *artist_create(struct display *display)
{
    struct artist *artist = calloc(1, sizeof *artist);
    if (!artist)
        return NULL;
    artist->display = display;
    for (size_t output = 0; output < OUTPUT_LIMIT; output++)
        artist->frame_damage[output] = BOX_EMPTY;
    return artist;
}

void artist_destroy(struct artist *artist)
{
    free(artist);
}

static void draw_lines(struct canvas *canvas, const struct drawing *drawing)
{
    struct box clip = box_intersect(drawing->pen.clip, surface_bounds(&canvas->surface));
    struct box reach = BOX_EMPTY;
    if (box_is_empty(clip))
        return;
    for (size_t i = 0; i < drawing->lines.count; i++)
        reach = box_union(reach, line_bounds(drawing->lines.items[i].line));
    ladder_draw(drawing->pen.algorithm, &canvas->surface, clip, drawing->lines.items,
                drawing->lines.count);
    /* The floating-point algorithms can stray from a line's own box. */
    canvas->damage = drawing->pen.algorithm <= ALGORITHM_DDA ? clip : box_intersect(clip, reach);
}

static bool draw_pattern(struct canvas *canvas, const struct output *output,
                         const struct drawing *drawing)
{
    const struct output_state *state = output_state(output);
    char label[128];
    snprintf(label, sizeof label, "%s %s %s", state->name, mode_name(&state->mode).string,
             format_layouts[canvas->surface.format].name);
    return pattern_draw(canvas, &drawing->pen, &drawing->pattern, label);
}

static bool draw_on(const struct output *output, const struct surface *surface,
                    const struct drawing *drawing, struct box *damage)
{
    struct canvas canvas = {*surface, BOX_EMPTY};
    bool drawn = true;
    switch (drawing->kind) {
    case DRAWING_LINES:
        draw_lines(&canvas, drawing);
        break;
    case DRAWING_SHAPE:
        drawn = shape_draw(&canvas, &drawing->pen, &drawing->shape);
        break;
    case DRAWING_PATTERN:
        drawn = draw_pattern(&canvas, output, drawing);
        break;
    }
    *damage = box_union(*damage, canvas.damage);
    return drawn;
}

static bool draw_now(struct artist *artist, struct target target, const struct drawing *drawing)
{
    struct output *output = display_output(artist->display, target.output);
    const struct surface *frame = output_frame(output);
    struct box damage = BOX_EMPTY;
    uint64_t start = loop_now();
    bool drawn = target.frame_only || draw_on(output, output_picture(output), drawing, &damage);
    if (!box_is_empty(damage))
        output_damage(output, damage);
    if (drawn && frame) {
        drawn = draw_on(output, frame, drawing, &damage);
        artist->frame_damage[target.output] =
            box_union(artist->frame_damage[target.output], damage);
    }
    artist->nanoseconds += loop_now() - start;
    return drawn;
}

void artist_settle(struct artist *artist)
{
    if (artist->count == 0)
        return;
    struct drawing batch = {.kind = DRAWING_LINES,
                            .lines = {artist->lines, artist->count},
                            .pen = {.clip = artist->clip, .algorithm = artist->algorithm}};
    draw_now(artist, artist->target, &batch);
    artist->count = 0;
}

static void start_batch(struct artist *artist, struct target target, const struct pen *pen)
{
    if (target.output != artist->target.output || target.frame_only != artist->target.frame_only ||
        pen->algorithm != artist->algorithm || !box_equals(pen->clip, artist->clip))
        artist_settle(artist);
    artist->target = target;
    artist->clip = pen->clip;
    artist->algorithm = pen->algorithm;
}

bool artist_draw(struct artist *artist, struct target target, const struct drawing *drawing)
{
    if (drawing->kind != DRAWING_LINES) {
        artist_settle(artist);
        return draw_now(artist, target, drawing);
    }
    start_batch(artist, target, &drawing->pen);
    for (size_t i = 0; i < drawing->lines.count; i++) {
        if (artist->count == BATCH_LINES)
            artist_settle(artist);
        artist->lines[artist->count++] = drawing->lines.items[i];
    }
    return true;
}

struct box artist_take_frame_damage(struct artist *artist, size_t output)
{
    artist_settle(artist);
    struct box damage = artist->frame_damage[output];
    artist->frame_damage[output] = BOX_EMPTY;
    return damage;
}

uint64_t artist_take_nanoseconds(struct artist *artist)
{
    artist_settle(artist);
    uint64_t nanoseconds = artist->nanoseconds;
    artist->nanoseconds = 0;
    return nanoseconds;
}
