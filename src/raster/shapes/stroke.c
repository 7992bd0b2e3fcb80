#include "raster/stroke.h"

#include <stdlib.h>

#include "raster/figure.h"

struct segment {
    struct extent bounds; /* with its caps, and the join at its start */
    struct vector from, to;
    struct vector direction, before; /* `before` is the direction that leads into it */
    struct stretch stretch;          /* of no length for a dot */
};

static struct vector place_along(const struct segment *segment, distance along)
{
    if (along == segment->stretch.length)
        return segment->to;
    return vector_step(segment->from, segment->direction, distance_to_pixels(along));
}

/* The lengths for which start + length * slope lies in the range. */
static struct interval lengths_within(double start, double slope, struct interval range)
{
    if (slope == 0)
        return (struct interval){-INFINITY, INFINITY};
    return interval_between((range.low - start) / slope, (range.high - start) / slope);
}

/* The part of a segment that is both near the window and abreast of it. */
static struct interval visible_part(const struct nib *nib, const struct segment *segment,
                                    struct extent window)
{
    struct vector from = segment->from;
    struct vector way = segment->direction;
    struct extent near = extent_grown(window, nib->reach);
    struct interval part = {0, distance_to_pixels(segment->stretch.length)};
    part = interval_intersect(part, lengths_within(from.x, way.x, near.x));
    part = interval_intersect(part, lengths_within(from.y, way.y, near.y));

    struct extent abreast = extent_between(
        (struct vector){(window.x.low - from.x) * way.x, (window.y.low - from.y) * way.y},
        (struct vector){(window.x.high - from.x) * way.x, (window.y.high - from.y) * way.y});
    struct interval facing = {abreast.x.low + abreast.y.low, abreast.x.high + abreast.y.high};
    return interval_intersect(part, interval_grown(facing, nib->cap == CAP_BUTT ? 1 : nib->reach));
}

static void trace_marks(const struct nib *nib, struct mask *mask, const struct segment *segment)
{
    struct interval part = visible_part(nib, segment, mask->window);
    if (part.low > part.high)
        return;
    struct extent centre_line =
        extent_between(vector_step(segment->from, segment->direction, part.low),
                       vector_step(segment->from, segment->direction, part.high));
    if (!mask_wants(mask, extent_grown(centre_line, nib->reach)))
        return;

    struct dash_cursor cursor =
        dash_seek(nib->dash, segment->stretch.phase, distance_from_pixels(part.low));
    distance limit = distance_from_pixels(part.high);
    for (struct mark mark; dash_next_mark(&cursor, &segment->stretch, limit, &mark);) {
        struct vector from = place_along(segment, mark.start);
        struct vector to = place_along(segment, mark.end);
        nib_bar(nib, mask, from, to, segment->direction);
        if (mark.opens)
            nib_cap(nib, mask, from, vector_reversed(segment->direction));
        if (mark.closes)
            nib_cap(nib, mask, to, segment->direction);
    }
}

static void trace_join(const struct nib *nib, struct mask *mask, const struct segment *segment)
{
    double reach = nib_join_reach(nib, segment->before, segment->direction);
    if (!mask_wants(mask, extent_grown(extent_between(segment->from, segment->from), reach)))
        return;
    struct dash_cursor cursor = dash_seek(nib->dash, segment->stretch.phase, 0);
    struct mark first;
    if (dash_next_mark(&cursor, &segment->stretch, 0, &first) && !first.opens)
        nib_join(nib, mask, segment->from, segment->before, segment->direction);
}

static void trace_segment(const struct nib *nib, struct mask *mask, const void *parts, size_t index)
{
    const struct segment *segment = (const struct segment *)parts + index;
    if (!extents_meet(segment->bounds, mask->window) || !mask_wants(mask, segment->bounds))
        return;
    if (segment->stretch.length == 0) {
        nib_dot(nib, mask, segment->from);
    } else {
        trace_join(nib, mask, segment);
        trace_marks(nib, mask, segment);
    }
}

/* Turns a path into segments, one at a time. */
struct survey {
    const struct nib *nib;
    const struct path *path;
    size_t first, last; /* the path's segments that have a length; both 0 if none has */
    enum tip tip;       /* at the path's own ends */
    distance phase;
    struct vector before;
};

static distance length_of(const struct path *path, size_t index)
{
    return distance_between(path->points[index], path_segment_end(path, index));
}

static struct vector direction_of(const struct path *path, size_t index)
{
    struct point to = path_segment_end(path, index);
    struct vector offset = {to.x - path->points[index].x, to.y - path->points[index].y};
    double length = sqrt(vector_dot(offset, offset));
    return length > 0 ? (struct vector){offset.x / length, offset.y / length}
                      : (struct vector){1, 0};
}

static struct survey survey_start(const struct nib *nib, const struct path *path)
{
    struct survey survey = {nib, path, 0, 0, TIP_END, path->phase + nib->overrun, {0, 0}};
    distance total = 0;
    for (size_t i = 0; i < path_segments(path); i++) {
        distance length = length_of(path, i);
        if (length > 0 && total == 0)
            survey.first = i;
        if (length > 0)
            survey.last = i;
        total += length;
    }
    if (path->closed)
        survey.tip = dash_closing_tip(nib->dash, survey.phase, total);
    survey.before = direction_of(path, path->closed ? survey.last : survey.first);
    return survey;
}

static void overrun_ends(struct segment *segment, distance overrun)
{
    if (segment->stretch.start == TIP_END) {
        segment->from =
            vector_step(segment->from, segment->direction, -distance_to_pixels(overrun));
        segment->stretch.phase -= overrun;
        segment->stretch.length += overrun;
    }
    if (segment->stretch.end == TIP_END) {
        segment->to = vector_step(segment->to, segment->direction, distance_to_pixels(overrun));
        segment->stretch.length += overrun;
    }
}

/* False for a segment of no length, unless it is a dot: the whole path, or a trail's first step. */
static bool survey_next(struct survey *survey, size_t index, struct segment *segment)
{
    const struct path *path = survey->path;
    distance length = length_of(path, index);
    bool is_dot = length == 0 && index == 0 && (survey->last == 0 || path->stepwise);
    if (length == 0 && !is_dot)
        return false;
    bool starts = index == survey->first && !path->continues;
    bool ends = index == survey->last || path->stepwise;
    *segment = (struct segment){
        .from = figure_place(path->points[0], path->points[index]),
        .to = figure_place(path->points[0], path_segment_end(path, index)),
        .direction = direction_of(path, index),
        .before = survey->before,
        .stretch = {survey->phase, length, starts ? survey->tip : TIP_JOINT,
                    ends ? survey->tip : TIP_JOINT},
    };
    if (!is_dot && !path->closed)
        overrun_ends(segment, survey->nib->overrun);
    if (!is_dot)
        survey->before = segment->direction;
    survey->phase += length;

    double join_reach = nib_join_reach(survey->nib, segment->before, segment->direction);
    segment->bounds =
        extent_union(extent_grown(extent_between(segment->from, segment->to), survey->nib->reach),
                     extent_grown(extent_between(segment->from, segment->from), join_reach));
    return true;
}

static struct box pixels_round(struct extent extent, struct point anchor)
{
    int32_t x = fixed_round(anchor.x);
    int32_t y = fixed_round(anchor.y);
    return (struct box){x + (int32_t)floor(extent.x.low), y + (int32_t)floor(extent.y.low),
                        x + (int32_t)ceil(extent.x.high), y + (int32_t)ceil(extent.y.high)};
}

bool stroke_path(struct painter *painter, const struct path *path)
{
    /* Only the pages that visible segments land on are ever touched. */
    struct segment *visible = reallocarray(NULL, path_segments(path), sizeof *visible);
    if (!visible)
        return false;
    struct outline outline = {path->points[0], trace_segment, visible, 0, 0};
    struct nib nib = nib_of(painter->pen);
    struct survey survey = survey_start(&nib, path);
    struct box fresh = BOX_EMPTY;
    for (size_t i = 0; i < path_segments(path); i++) {
        struct segment *segment = &visible[outline.count];
        if (!survey_next(&survey, i, segment) || (i < path->drawn && !path->avoids))
            continue;
        struct box box =
            box_intersect(pixels_round(segment->bounds, path->points[0]), painter->clip);
        if (box_is_empty(box))
            continue;
        outline.count++;
        if (i < path->drawn)
            outline.painted++;
        else
            fresh = box_union(fresh, box);
    }
    return figure_begin(painter, outline, fresh);
}
