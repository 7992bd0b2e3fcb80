/*
 * Thick or antialiased strokes, as prepared shapes. A stroke of a few pieces is prepared as a list
 * of pieces. Any other keeps its segments or its arc, and makes the pieces as it is drawn.
 */
#include "../shape/primitive.h"

#include "../shape/workspace.h"
#include "arc.h"
#include "segments.h"

enum {
    SEGMENT_LIMIT = 2000,
    PIECE_LIMIT = 128,
    LEAST_TILE_WIDTH = 128,
    /* Few enough that a bitmap of the widest tile fits in the workspace. */
    SHARP_TILE_ROWS = WORKSPACE_BITMAP_BYTES / (SURFACE_SIDE_LIMIT / 8),
};

struct stroke {
    struct prepared prepared;
    struct outline outline;
    bool has_style;
    /* The style, which pieces do not need; the parts; and their groups, if there are several. */
    max_align_t rest[];
};

_Static_assert(sizeof(struct stroke) + sizeof(struct stroke_style) +
                       SEGMENT_LIMIT * (sizeof(struct segment) + sizeof(struct point) + 2) <=
                   PREPARED_LIMIT,
               "the chords of an ellipse fit behind their segments and groups");

/* How a stroke uses the workspace's words. */
struct tile_memory {
    uint64_t bits[2][(WORKSPACE_BITMAP_BYTES + SURFACE_SIDE_LIMIT / 8) / sizeof(uint64_t)];
    uint32_t places[2][COVERAGE_PLACES(WORKSPACE_TILE_AREA)];
    float shares[COVERAGE_PLACES(WORKSPACE_TILE_AREA)];
    uint32_t chosen[SEGMENT_LIMIT];
};

_Static_assert(sizeof(struct tile_memory) <= WORKSPACE_BYTES, "the workspace holds it");

static void draw_tile(const struct outline *outline, const struct part_list *list,
                      const struct painter *painter, struct workspace *workspace, struct box tile)
{
    struct tile_memory *scratch = (struct tile_memory *)workspace->words;
    const struct coverage_memory memory[] = {
        {scratch->bits[0], workspace->grids[0], scratch->places[0], scratch->shares},
        {scratch->bits[1], workspace->grids[1], scratch->places[1], NULL}};
    struct tracing tracing;
    outline_start(outline, &tracing, memory, tile, painter);
    outline_trace(outline, list, &tracing, &painter->paint, INT64_MAX);
    coverage_paint(&tracing.fresh, painter);
}

static void draw(const struct prepared *prepared, const struct painter *painter,
                 struct workspace *workspace)
{
    const struct stroke *self = (const void *)prepared;
    const struct outline *outline = &self->outline;
    const struct stroke_style *style = (const void *)self->rest;
    struct part_list list = {.context = style, .parts = (const char *)(style + self->has_style)};
    if (outline->count > GROUP_PARTS)
        list.groups = (const void *)(list.parts + (size_t)outline->count * outline->part_size);
    struct box box = outline_choose(
        outline, &list, ((struct tile_memory *)workspace->words)->chosen, painter->clip);
    int32_t columns = box_width(box);
    int32_t rows = box_height(box);
    if (outline->smooth &&
        (box_area(box) > WORKSPACE_TILE_AREA || columns > SMOOTH_TILE_WIDTH_LIMIT)) {
        columns = min32(min32(columns, SMOOTH_TILE_WIDTH_LIMIT),
                        max32(LEAST_TILE_WIDTH, WORKSPACE_TILE_AREA / rows));
        rows = WORKSPACE_TILE_AREA / columns;
    } else if (bitmap_size(box) > WORKSPACE_BITMAP_BYTES) {
        rows = SHARP_TILE_ROWS;
    }
    for (int32_t y = box.y0; y <= box.y1; y += rows) {
        for (int32_t x = box.x0; x <= box.x1; x += columns)
            draw_tile(outline, &list, painter, workspace,
                      box_intersect((struct box){x, y, x + columns - 1, y + rows - 1}, box));
    }
}

/* For segments or an arc of this length in all, which stay inside `box`. */
static uint64_t parts_cost(const struct primitive *primitive, const struct stroke_style *style,
                           size_t count, double length, struct box box)
{
    double width = 2 * style->half + 1;
    double marks = (double)count + length * dash_density(&style->dash);
    double ends = style->cap == CAP_BUTT ? (double)count : 3 * marks;
    double edges = length + (marks + ends) * width;
    double area = (length + ends * width) * width;
    /* Only aliased stores paint a pixel more than once. */
    if (primitive->pen->antialias || !primitive->paint.stores)
        area = lesser(area, (double)box_area(box)) + area / 64;
    return (uint64_t)(200 + 80 * (marks + ends) + edges * (primitive->pen->antialias ? 25 : 4)) +
           primitive_span_cost(primitive, (uint64_t)area);
}

/* An upper bound on the length of a segment or an arc that comes near `box`. */
static double length_near(const struct stroke_style *style, const struct stretch *stretch,
                          struct box box)
{
    return lesser(distance_to_pixels(stretch->length),
                  2.0 * (box_width(box) + box_height(box)) + 8 * style->reach);
}

static bool describe(const struct primitive *primitive, struct stroke *self, struct box bounds,
                     uint64_t cost, struct preparation *preparation)
{
    const struct outline *outline = &self->outline;
    uint64_t tiles = box_area(bounds) / WORKSPACE_TILE_AREA;
    self->prepared = (struct prepared){draw, bounds, primitive->paint};
    char *parts = (char *)self->rest + self->has_style * sizeof(struct stroke_style);
    struct box *end = (struct box *)(parts + (size_t)outline->count * outline->part_size);
    if (outline->count > GROUP_PARTS) {
        outline_find_groups(outline, parts, end);
        end += outline_group_count(outline);
    }
    size_t size = (size_t)((char *)end - (char *)self);
    return prepared_describe(&self->prepared, size, cost + tiles * (50 + outline->count / 4),
                             preparation);
}

static void trace_piece(const void *context, struct coverage *coverage, const void *part,
                        struct trace_progress *progress)
{
    (void)context;
    (void)progress;
    coverage_add(coverage, &((const struct listed_piece *)part)->piece);
}

/* Prepares an outline of one part, as its pieces if they are few. */
static bool prepare_part(const struct primitive *primitive, struct stroke *self,
                         const struct stroke_style *style, const void *part,
                         const struct stretch *stretch, struct preparation *preparation)
{
    struct outline *outline = &self->outline;
    struct box bounds = *(const struct box *)part;
    double length = length_near(style, stretch, bounds);
    uint64_t cost = parts_cost(primitive, style, 1, length, bounds);
    struct coverage list;
    list.pieces = PIECE_LIMIT + 1;
    if (style->dash.count == 0 || (primitive->kind == PRIMITIVE_STROKE_ARC &&
                                   length * dash_density(&style->dash) < PIECE_LIMIT)) {
        coverage_start(&list, TO_LIST, NULL, bounds, outline->anchor);
        list.list = (struct listed_piece *)self->rest;
        list.list_room = PIECE_LIMIT;
        outline->trace(style, &list, part, &(struct trace_progress){.cost_limit = UINT64_MAX});
    }
    self->has_style = list.pieces > PIECE_LIMIT;
    if (self->has_style) {
        memcpy(self->rest, style, sizeof *style);
        memcpy((char *)self->rest + sizeof *style, part, outline->part_size);
    } else {
        outline->trace = trace_piece;
        outline->part_size = sizeof(struct listed_piece);
        outline->count = (uint32_t)list.pieces;
        outline->is_one_piece = list.pieces == 1;
    }
    return describe(primitive, self, bounds, cost, preparation);
}

static bool prepare_path(const struct primitive *primitive, enum join join, const struct path *path,
                         struct stroke *self, struct preparation *preparation)
{
    struct outline *outline = &self->outline;
    struct stroke_style *style = (struct stroke_style *)self->rest;
    struct segment *segments = (struct segment *)(style + 1);
    struct survey survey;
    *style = stroke_style_of(primitive->pen);
    style->join = join;
    *outline = outline_for(primitive->pen, path->points[0]);
    survey_start(&survey, outline, style, path, false);
    survey_more(&survey, SEGMENT_LIMIT, primitive->clip, outline, segments);
    if (outline->count == 1 && outline->painted == 0) {
        struct stroke_style kept_style = *style;
        struct segment segment = segments[0];
        return prepare_part(primitive, self, &kept_style, &segment, &segment.stretch, preparation);
    }
    double length = 0;
    for (size_t i = 0; i < outline->count; i++)
        length += length_near(style, &segments[i].stretch, segments[i].box);
    self->has_style = true;
    return describe(primitive, self, survey.bounds,
                    parts_cost(primitive, style, outline->count, length, survey.bounds),
                    preparation);
}

bool stroke_path_prepare(const struct primitive *primitive, void *room,
                         struct preparation *preparation)
{
    return path_segments(&primitive->path) <= SEGMENT_LIMIT &&
           prepare_path(primitive, primitive->pen->join, &primitive->path, room, preparation);
}

bool stroke_ellipse_prepare(const struct primitive *primitive, void *room,
                            struct preparation *preparation)
{
    const struct shape *shape = primitive->shape;
    if (chords_count(&shape->curve) > SEGMENT_LIMIT)
        return false;
    struct point *points = (struct point *)((char *)room + PREPARED_LIMIT) - SEGMENT_LIMIT;
    struct path path = chords_path(points, shape->points[0], &shape->curve);
    return prepare_path(primitive, JOIN_ROUND, &path, room, preparation);
}

bool stroke_arc_prepare(const struct primitive *primitive, void *room,
                        struct preparation *preparation)
{
    struct stroke *self = room;
    struct stroke_style style = stroke_style_of(primitive->pen);
    struct arc arc;
    self->outline = outline_for(primitive->pen, primitive->shape->points[0]);
    arc_outline(&self->outline, &arc, &style, primitive);
    if (!box_is_empty(arc.box))
        return prepare_part(primitive, self, &style, &arc, &arc.stretch, preparation);
    self->outline.count = 0;
    self->has_style = false;
    return describe(primitive, self, arc.box, 0, preparation);
}
