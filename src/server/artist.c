#include "server/artist.h"

#include <stdlib.h>

#include "raster/algorithms.h"
#include "raster/line_engine.h"
#include "server/names.h"

enum {
    STAGED_LINES = 256,
};

struct artist {
    struct display *display;
    struct line_engine *engine;
    uint64_t nanoseconds;
    struct box frame_damage[OUTPUT_LIMIT];

    /* The present run of lines. Those that have left `staged` may still be with the engine. */
    bool in_run;
    struct target target;
    struct box clip, reach;
    enum algorithm algorithm;
    size_t count;
    struct inked_line staged[STAGED_LINES];
};

struct artist *artist_create(struct display *display)
{
    struct artist *artist = calloc(1, sizeof *artist);
    if (!artist || !(artist->engine = line_engine_create(PATH_AUTOMATIC))) {
        free(artist);
        return NULL;
    }
    artist->display = display;
    for (size_t output = 0; output < OUTPUT_LIMIT; output++)
        artist->frame_damage[output] = BOX_EMPTY;
    return artist;
}

void artist_destroy(struct artist *artist)
{
    line_engine_destroy(artist->engine);
    free(artist);
}

/* Returns how many there are. */
static size_t surfaces_of(const struct artist *artist, struct target target,
                          const struct surface *surfaces[2])
{
    const struct output *output = display_output(artist->display, target.output);
    size_t count = 0;
    if (!target.frame_only)
        surfaces[count++] = output_picture(output);
    if (output_frame(output))
        surfaces[count++] = output_frame(output);
    return count;
}

static void report_damage(struct artist *artist, struct target target, struct box damage)
{
    struct output *output = display_output(artist->display, target.output);
    struct box *frame_damage = &artist->frame_damage[target.output];
    damage = box_intersect(damage, surface_bounds(output_picture(output)));
    if (!target.frame_only && !box_is_empty(damage))
        output_damage(output, damage);
    if (output_frame(output))
        *frame_damage = box_union(*frame_damage, damage);
}

static void widen_reach(struct artist *artist, struct box clip)
{
    /* The floating-point algorithms can stray from a line's own box. */
    struct box reach = artist->algorithm <= ALGORITHM_DDA ? clip : artist->reach;
    if (!box_equals(reach, clip)) {
        for (size_t i = 0; i < artist->count; i++)
            reach = box_union(reach, line_bounds(artist->staged[i].line));
    }
    artist->reach = box_intersect(reach, clip);
}

static void draw_staged(struct artist *artist)
{
    const struct surface *surfaces[2];
    size_t count = surfaces_of(artist, artist->target, surfaces);
    uint64_t start = loop_now();
    for (size_t i = 0; i < count; i++) {
        struct box clip = box_intersect(artist->clip, surface_bounds(surfaces[i]));
        if (box_is_empty(clip))
            break;
        widen_reach(artist, clip);
        if (artist->algorithm == ALGORITHM_FAST)
            line_engine_draw(artist->engine, surfaces[i], clip, artist->staged, artist->count);
        else
            algorithm_draw(artist->algorithm, surfaces[i], clip, artist->staged, artist->count);
    }
    artist->count = 0;
    artist->nanoseconds += loop_now() - start;
}

void artist_settle(struct artist *artist)
{
    if (!artist->in_run)
        return;
    draw_staged(artist);
    uint64_t start = loop_now();
    line_engine_finish(artist->engine);
    artist->nanoseconds += loop_now() - start;
    report_damage(artist, artist->target, artist->reach);
    artist->in_run = false;
}

static void join_run(struct artist *artist, struct target target, const struct pen *pen)
{
    if (artist->in_run && target.output == artist->target.output &&
        target.frame_only == artist->target.frame_only && pen->algorithm == artist->algorithm &&
        box_equals(pen->clip, artist->clip))
        return;
    artist_settle(artist);
    artist->in_run = true;
    artist->target = target;
    artist->clip = pen->clip;
    artist->reach = BOX_EMPTY;
    artist->algorithm = pen->algorithm;
}

static void stage(struct artist *artist, struct line_list lines)
{
    while (lines.count > 0) {
        size_t room = STAGED_LINES - artist->count;
        size_t taken = lines.count < room ? lines.count : room;
        memcpy(artist->staged + artist->count, lines.items, taken * sizeof *lines.items);
        artist->count += taken;
        lines = (struct line_list){lines.items + taken, lines.count - taken};
        if (artist->count == STAGED_LINES)
            draw_staged(artist);
    }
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

/* Fills in as many canvases as there are surfaces, and returns that count. */
static size_t begin_work(struct artist *artist, struct target target, struct canvas canvases[2])
{
    const struct surface *surfaces[2];
    artist_settle(artist);
    size_t count = surfaces_of(artist, target, surfaces);
    for (size_t i = 0; i < count; i++)
        canvases[i] = (struct canvas){*surfaces[i], BOX_EMPTY};
    artist->nanoseconds -= loop_now();
    return count;
}

static void end_work(struct artist *artist, struct target target, const struct canvas *canvases,
                     size_t count)
{
    artist->nanoseconds += loop_now();
    for (size_t i = 0; i < count; i++)
        report_damage(artist, target, canvases[i].damage);
}

bool artist_draw(struct artist *artist, struct target target, const struct drawing *drawing,
                 struct unfinished *rest)
{
    if (drawing->kind == DRAWING_LINES) {
        join_run(artist, target, &drawing->pen);
        stage(artist, drawing->lines);
        return true;
    }
    struct canvas canvases[2];
    size_t count = begin_work(artist, target, canvases);
    bool drawn = true;
    rest->target = target;
    /* A figure is prepared once, and then painted on every surface. */
    for (size_t i = 0; i < count && drawn && !rest->figure; i++) {
        drawn = drawing->kind == DRAWING_SHAPE
                    ? shape_begin(&canvases[i], &drawing->pen, &drawing->shape, &rest->figure)
                    : draw_pattern(&canvases[i], display_output(artist->display, target.output),
                                   drawing);
    }
    end_work(artist, target, canvases, count);
    return drawn;
}

void artist_continue(struct artist *artist, struct unfinished *rest)
{
    struct canvas canvases[2];
    size_t count = begin_work(artist, rest->target, canvases);
    /* A frame's page has gone if the mode or the card changed. */
    if (count == 0 || !figure_step(rest->figure, canvases, count))
        artist_abandon(rest);
    end_work(artist, rest->target, canvases, count);
}

void artist_abandon(struct unfinished *rest)
{
    figure_destroy(rest->figure);
    rest->figure = NULL;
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
