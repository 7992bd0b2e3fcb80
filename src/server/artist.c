#include "server/artist.h"

#include <stdlib.h>

#include "raster/algorithms.h"
#include "raster/line_engine.h"
#include "raster/prepared.h"
#include "raster/shape_job.h"
#include "server/names.h"

enum {
    STAGED_LINES = 256,
};

struct artist {
    struct display *display;
    struct line_engine *engine;
    struct workspace *workspace;
    _Alignas(PREPARED_ALIGNMENT) char room[PREPARED_LIMIT];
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
    if (!artist)
        return NULL;
    artist->workspace = workspace_create();
    artist->engine = artist->workspace ? line_engine_create(PATH_AUTOMATIC) : NULL;
    if (!artist->engine) {
        workspace_destroy(artist->workspace);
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
    workspace_destroy(artist->workspace);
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

static struct job *job_for(const struct output *output, const struct surface *surface,
                           const struct drawing *drawing, struct snapshot *source)
{
    if (drawing->kind == DRAWING_SHAPE)
        return shape_job_create(&drawing->pen, &drawing->shape, surface,
                                drawing->shape.kind == SHAPE_FLOOD ? source : NULL);
    const struct output_state *state = output_state(output);
    char label[128];
    snprintf(label, sizeof label, "%s %s %s", state->name, mode_name(&state->mode).string,
             format_layouts[surface->format].name);
    return pattern_job_create(&drawing->pen, &drawing->pattern, label, surface);
}

static bool draw_prepared(struct artist *artist, struct target target,
                          const struct drawing *drawing)
{
    const struct surface *surfaces[2];
    size_t count = surfaces_of(artist, target, surfaces);
    struct preparation preparation;
    if (count == 0)
        return true;
    if (drawing->kind != DRAWING_SHAPE ||
        !shape_prepare(&drawing->pen, &drawing->shape, surfaces[0], artist->room, &preparation))
        return false;
    for (size_t i = 0; i < count; i++)
        prepared_draw(artist->room, artist->workspace, surfaces[i], surface_bounds(surfaces[i]));
    report_damage(artist, target, preparation.bounds);
    return true;
}

static void step(struct artist *artist, struct unfinished *rest)
{
    const struct surface *surfaces[2];
    size_t count = surfaces_of(artist, rest->target, surfaces);
    struct box box;
    /* A frame's page has gone if the mode or the card changed. */
    if (count == 0 || !job_next(rest->figure, &box)) {
        artist_abandon(rest);
        return;
    }
    for (size_t i = 0; i < count; i++)
        job_paint(rest->figure, surfaces[i]);
    report_damage(artist, rest->target, box);
}

/* Only strokes are left unfinished, and they keep a copy of their points. */
static bool start_job(struct artist *artist, const struct drawing *drawing, struct unfinished *rest)
{
    const struct surface *surfaces[2];
    if (surfaces_of(artist, rest->target, surfaces) == 0)
        return true;
    struct snapshot source = {.live = *surfaces[0]};
    struct drawing kept = *drawing;
    bool is_long = drawing->kind == DRAWING_SHAPE && drawing->shape.kind >= SHAPE_POLYLINE &&
                   drawing->shape.kind <= SHAPE_ARC &&
                   (drawing->pen.antialias || drawing->pen.width > FIXED_ONE);
    if (is_long) {
        size_t size = drawing->shape.point_count * sizeof(struct point);
        rest->points = malloc(size);
        if (!rest->points)
            return false;
        kept.shape.points = memcpy(rest->points, drawing->shape.points, size);
    }
    rest->figure =
        job_for(display_output(artist->display, rest->target.output), surfaces[0], &kept, &source);
    if (!rest->figure) {
        artist_abandon(rest);
        return false;
    }
    while (rest->figure && !is_long)
        step(artist, rest);
    return true;
}

bool artist_draw(struct artist *artist, struct target target, const struct drawing *drawing,
                 struct unfinished *rest)
{
    if (drawing->kind == DRAWING_LINES) {
        join_run(artist, target, &drawing->pen);
        stage(artist, drawing->lines);
        return true;
    }
    artist_settle(artist);
    uint64_t start = loop_now();
    rest->target = target;
    bool drawn = draw_prepared(artist, target, drawing) || start_job(artist, drawing, rest);
    artist->nanoseconds += loop_now() - start;
    return drawn;
}

void artist_continue(struct artist *artist, struct unfinished *rest)
{
    artist_settle(artist);
    uint64_t start = loop_now();
    step(artist, rest);
    artist->nanoseconds += loop_now() - start;
}

void artist_abandon(struct unfinished *rest)
{
    job_destroy(rest->figure);
    free(rest->points);
    rest->figure = NULL;
    rest->points = NULL;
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
