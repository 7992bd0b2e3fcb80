#include "segments.h"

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
static struct interval visible_part(const struct stroke_style *style, const struct segment *segment,
                                    struct extent window)
{
    struct vector from = segment->from;
    struct vector way = segment->direction;
    struct extent near = extent_grown(window, style->reach);
    struct interval part = {0, distance_to_pixels(segment->stretch.length)};
    part = interval_intersect(part, lengths_within(from.x, way.x, near.x));
    part = interval_intersect(part, lengths_within(from.y, way.y, near.y));

    struct extent abreast = extent_between(
        (struct vector){(window.x.low - from.x) * way.x, (window.y.low - from.y) * way.y},
        (struct vector){(window.x.high - from.x) * way.x, (window.y.high - from.y) * way.y});
    struct interval facing = {abreast.x.low + abreast.y.low, abreast.x.high + abreast.y.high};
    return interval_intersect(part,
                              interval_grown(facing, style->cap == CAP_BUTT ? 1 : style->reach));
}

static void trace_marks(const struct stroke_style *style, struct coverage *coverage,
                        const struct segment *segment, struct progress *progress)
{
    struct interval part = visible_part(style, segment, coverage->window);
    if (part.low > part.high)
        return;
    struct extent centre_line =
        extent_between(vector_step(segment->from, segment->direction, part.low),
                       vector_step(segment->from, segment->direction, part.high));
    if (!coverage_wants(coverage, extent_grown(centre_line, style->reach)))
        return;

    struct dash_cursor cursor =
        dash_seek(&style->dash, segment->stretch.phase, distance_from_pixels(part.low));
    distance limit = distance_from_pixels(part.high);
    for (struct mark mark;
         !progress->is_paused && dash_next_mark(&cursor, &segment->stretch, limit, &mark);) {
        if (!progress_takes_mark(progress, coverage))
            continue;
        struct vector from = place_along(segment, mark.start);
        struct vector to = place_along(segment, mark.end);
        add_bar(style, coverage, from, to, segment->direction);
        if (mark.opens)
            add_cap(style, coverage, from, vector_reversed(segment->direction));
        if (mark.closes)
            add_cap(style, coverage, to, segment->direction);
    }
}

static void trace_join(const struct stroke_style *style, struct coverage *coverage,
                       const struct segment *segment)
{
    double reach = join_reach_of(style, segment->before, segment->direction);
    if (!coverage_wants(coverage,
                        extent_grown(extent_between(segment->from, segment->from), reach)))
        return;
    struct dash_cursor cursor = dash_seek(&style->dash, segment->stretch.phase, 0);
    struct mark first;
    if (dash_next_mark(&cursor, &segment->stretch, 0, &first) && !first.opens)
        add_join(style, coverage, segment->from, segment->before, segment->direction);
}

static void trace_segment(const struct stroke_style *style, struct coverage *coverage,
                          const void *parts, struct progress *progress)
{
    const struct segment *segment = (const struct segment *)parts + progress->part;
    if (!extents_meet(segment->bounds, coverage->window) ||
        !coverage_wants(coverage, segment->bounds))
        return;
    if (segment->stretch.length == 0) {
        add_dot(style, coverage, segment->from);
    } else {
        trace_join(style, coverage, segment);
        trace_marks(style, coverage, segment, progress);
    }
}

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

struct survey survey_start(struct outline *outline, const struct pen *pen, const struct path *path)
{
    *outline = (struct outline){
        stroke_style_of(pen), path->points[0], pen->antialias, trace_segment, 0, 0};
    const struct stroke_style *style = &outline->style;
    struct survey survey = {.style = style,
                            .path = path,
                            .tip = TIP_END,
                            .phase = path->phase + style->overrun,
                            .bounds = BOX_EMPTY};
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
        survey.tip = dash_closing_tip(&style->dash, survey.phase, total);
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
        .from = place_from(path->points[0], path->points[index]),
        .to = place_from(path->points[0], path_segment_end(path, index)),
        .direction = direction_of(path, index),
        .before = survey->before,
        .stretch = {survey->phase, length, starts ? survey->tip : TIP_JOINT,
                    ends ? survey->tip : TIP_JOINT},
    };
    if (!is_dot && !path->closed)
        overrun_ends(segment, survey->style->overrun);
    if (!is_dot)
        survey->before = segment->direction;
    survey->phase += length;

    double join_reach = join_reach_of(survey->style, segment->before, segment->direction);
    segment->bounds =
        extent_union(extent_grown(extent_between(segment->from, segment->to), survey->style->reach),
                     extent_grown(extent_between(segment->from, segment->from), join_reach));
    return true;
}

struct box pixels_round(struct extent extent, struct point anchor)
{
    int32_t x = fixed_round(anchor.x);
    int32_t y = fixed_round(anchor.y);
    return (struct box){x + (int32_t)floor(extent.x.low), y + (int32_t)floor(extent.y.low),
                        x + (int32_t)ceil(extent.x.high), y + (int32_t)ceil(extent.y.high)};
}

bool survey_more(struct survey *survey, size_t count, struct box clip, struct outline *outline,
                 struct segment *segments)
{
    const struct path *path = survey->path;
    for (; count > 0 && survey->next < path_segments(path); count--, survey->next++) {
        struct segment *segment = &segments[outline->count];
        bool is_drawn = survey->next < path->drawn;
        if (!survey_next(survey, survey->next, segment) || (is_drawn && !path->avoids))
            continue;
        struct box box = box_intersect(pixels_round(segment->bounds, path->points[0]), clip);
        if (box_is_empty(box))
            continue;
        outline->count++;
        if (is_drawn)
            outline->painted++;
        else
            survey->bounds = box_union(survey->bounds, box);
    }
    return survey->next < path_segments(path);
}
