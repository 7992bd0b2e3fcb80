#include "stroke.h"

#include "../workspace_memory.h"
#include "arc.h"
#include "chords.h"
#include "segments.h"

enum {
    SMOOTH_TILE_COLUMNS = 512,
    SEGMENT_LIMIT = 2000,
};

struct stroke {
    struct prepared prepared;
    struct outline outline;
    max_align_t parts[];
};

_Static_assert(sizeof(struct stroke) +
                       SEGMENT_LIMIT * (sizeof(struct segment) + sizeof(struct point)) <=
                   PREPARED_LIMIT,
               "the chords of an ellipse fit behind their segments");

static void draw(const struct prepared *prepared, const struct painter *painter,
                 struct workspace *workspace)
{
    const struct stroke *self = (const void *)prepared;
    const struct outline *outline = &self->outline;
    struct box clip = painter->clip;
    int32_t rows = coverage_rows(outline->smooth);
    int32_t columns = outline->smooth ? SMOOTH_TILE_COLUMNS : SURFACE_SIDE_LIMIT;
    for (int32_t y = clip.y0; y <= clip.y1; y += rows) {
        for (int32_t x = clip.x0; x <= clip.x1; x += columns) {
            struct box tile =
                box_intersect((struct box){x, y, x + columns - 1, y + rows - 1}, clip);
            struct tracing tracing;
            outline_start(outline, &tracing, workspace->words, tile);
            outline_trace(outline, self->parts, &tracing, INT64_MAX);
            outline_paint(outline, &tracing, painter);
        }
    }
}

/* For a segment or arc of this length that stays inside `box`. */
static uint64_t part_cost(const struct primitive *primitive, const struct outline *outline,
                          distance length, struct box box)
{
    double width = 2 * outline->style.reach;
    double seen =
        lesser(distance_to_pixels(length), 2.0 * (box_width(box) + box_height(box)) + 4 * width);
    double marks = 1 + seen * dash_density(&outline->style.dash);
    double edge = seen + marks * width * (outline->style.cap == CAP_BUTT ? 1 : 3);
    double area = lesser((seen + width) * width, (double)box_area(box));
    return (uint64_t)(300 * marks + edge * (outline->smooth ? 150 : 20)) +
           primitive_span_cost(primitive, (uint64_t)area);
}

static bool describe(const struct primitive *primitive, struct stroke *self, struct box bounds,
                     size_t part_size, uint64_t cost, struct preparation *preparation)
{
    uint64_t tiles = (uint64_t)(box_height(bounds) / SMOOTH_TILE_ROWS + 1) *
                     (uint64_t)(box_width(bounds) / SMOOTH_TILE_COLUMNS + 1);
    self->prepared = (struct prepared){draw, bounds, primitive->paint};
    return prepared_describe(&self->prepared, sizeof *self + self->outline.count * part_size,
                             cost + tiles * (200 + 2 * self->outline.count), preparation);
}

static bool prepare_path(const struct primitive *primitive, const struct pen *pen,
                         const struct path *path, struct stroke *self,
                         struct preparation *preparation)
{
    struct outline *outline = &self->outline;
    struct segment *segments = (struct segment *)self->parts;
    struct survey survey = survey_start(outline, pen, path);
    survey_more(&survey, SEGMENT_LIMIT, primitive->clip, outline, segments);
    uint64_t cost = 0;
    for (size_t i = 0; i < outline->count; i++) {
        struct box box =
            box_intersect(pixels_round(segments[i].bounds, outline->anchor), survey.bounds);
        cost += part_cost(primitive, outline, segments[i].stretch.length, box);
    }
    return describe(primitive, self, survey.bounds, sizeof *segments, cost, preparation);
}

bool stroke_path_prepare(const struct primitive *primitive, void *room,
                         struct preparation *preparation)
{
    return path_segments(&primitive->path) <= SEGMENT_LIMIT &&
           prepare_path(primitive, primitive->pen, &primitive->path, room, preparation);
}

bool stroke_ellipse_prepare(const struct primitive *primitive, void *room,
                            struct preparation *preparation)
{
    const struct shape *shape = primitive->shape;
    if (chords_count(&shape->curve) > SEGMENT_LIMIT)
        return false;
    struct point *points = (struct point *)((char *)room + PREPARED_LIMIT) - SEGMENT_LIMIT;
    struct path path = chords_path(points, shape->points[0], &shape->curve);
    struct pen rounded = *primitive->pen;
    rounded.join = JOIN_ROUND;
    return prepare_path(primitive, &rounded, &path, room, preparation);
}

bool stroke_arc_prepare(const struct primitive *primitive, void *room,
                        struct preparation *preparation)
{
    struct stroke *self = room;
    struct arc *arc = (struct arc *)self->parts;
    struct box bounds = arc_outline(&self->outline, arc, primitive);
    uint64_t cost = part_cost(primitive, &self->outline, arc->stretch.length, bounds);
    return describe(primitive, self, bounds, sizeof *arc, cost, preparation);
}
