#include "segments.h"

#include "../vector.h"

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

static void trace_mark(const struct stroke_style *style, struct coverage *coverage,
                       const struct segment *segment, struct mark mark)
{
    struct vector from = place_along(segment, mark.start);
    struct vector to = place_along(segment, mark.end);
    add_bar(style, coverage, &from, &to, &segment->direction);
    if (mark.opens && style->cap != CAP_BUTT)
        add_cap(style, coverage, from, vector_reversed(segment->direction));
    if (mark.closes && style->cap != CAP_BUTT)
        add_cap(style, coverage, to, segment->direction);
}

static void trace_dashes(const struct stroke_style *style, struct coverage *coverage,
                         const struct segment *segment, struct trace_progress *progress)
{
    struct dash_iterator iterator = dash_seek(&style->dash, segment->stretch.phase, 0);
    struct mark mark;
    if (dash_next_mark(&iterator, &segment->stretch, 0, &mark) && !mark.opens)
        add_join(style, coverage, &segment->from, &segment->before, &segment->direction);

    struct interval part = visible_part(style, segment, coverage->window);
    if (part.low > part.high)
        return;
    struct extent centre_line =
        extent_between(vector_step(segment->from, segment->direction, part.low),
                       vector_step(segment->from, segment->direction, part.high));
    if (!coverage_wants(coverage, extent_grown(centre_line, style->reach)))
        return;
    iterator = dash_seek(&style->dash, segment->stretch.phase, distance_from_pixels(part.low));
    distance limit = distance_from_pixels(part.high);
    while (!progress->is_paused && dash_next_mark(&iterator, &segment->stretch, limit, &mark)) {
        if (progress_takes_mark(progress, coverage))
            trace_mark(style, coverage, segment, mark);
    }
}

static void trace_segment(const void *context, struct coverage *coverage, const void *part,
                          struct trace_progress *progress)
{
    const struct stroke_style *style = context;
    const struct segment *segment = part;
    const struct stretch *stretch = &segment->stretch;
    if (coverage_is_solid(coverage, segment->box))
        return;
    if (stretch->length == 0) {
        add_dot(style, coverage, segment->from);
    } else if (style->dash.count > 0) {
        trace_dashes(style, coverage, segment, progress);
    } else {
        if (stretch->start != TIP_END)
            add_join(style, coverage, &segment->from, &segment->before, &segment->direction);
        trace_mark(
            style, coverage, segment,
            (struct mark){0, stretch->length, stretch->start == TIP_END, stretch->end == TIP_END});
    }
}

static bool has_length(const struct path *path, size_t index)
{
    return !point_equals(path->points[index], path_segment_end(path, index));
}

/* Returns the length, in 1/256 pixel. */
static double measure(const struct path *path, size_t index, struct vector *direction)
{
    struct point to = path_segment_end(path, index);
    struct vector offset = {to.x - path->points[index].x, to.y - path->points[index].y};
    double length = sqrt(vector_dot(offset, offset));
    *direction =
        length > 0 ? (struct vector){offset.x / length, offset.y / length} : (struct vector){1, 0};
    return length;
}

static enum tip closing_tip(const struct dash *dash, const struct path *path, distance phase)
{
    distance total = 0;
    for (size_t i = 0; i < path_segments(path) && dash->count > 0; i++)
        total += distance_between(path->points[i], path_segment_end(path, i));
    return dash_closing_tip(dash, phase, total);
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
    struct vector direction;
    distance length = distance_from_pixels(measure(path, index, &direction) / FIXED_ONE);
    bool is_dot = length == 0 && index == 0 && (survey->last == 0 || path->stepwise);
    if (length == 0 && !is_dot)
        return false;
    if (!survey->knows_before && survey->previous != index)
        measure(path, survey->previous, &survey->before);
    else if (!survey->knows_before)
        survey->before = direction;
    bool starts = index == survey->first && !path->continues;
    bool ends = index == survey->last || path->stepwise;
    segment->from = place_from(path->points[0], path->points[index]);
    segment->to = place_from(path->points[0], path_segment_end(path, index));
    segment->direction = direction;
    segment->before = survey->before;
    segment->stretch = (struct stretch){survey->phase, length, starts ? survey->tip : TIP_JOINT,
                                        ends ? survey->tip : TIP_JOINT};
    if (!is_dot && !path->closed)
        overrun_ends(segment, survey->style->overrun);
    if (!is_dot) {
        survey->before = direction;
        survey->previous = index;
    }
    survey->knows_before = true;
    survey->phase += length;

    const struct stroke_style *style = survey->style;
    struct extent bounds =
        extent_grown(extent_between(segment->from, segment->to), style->reach - 1);
    if (style->join == JOIN_MITER && segment->stretch.start != TIP_END) {
        double reach = join_reach_of(style, segment->before, segment->direction) - 1;
        bounds =
            extent_union(bounds, extent_grown(extent_between(segment->from, segment->from), reach));
    }
    segment->box =
        extent_pixels(bounds, fixed_round(path->points[0].x), fixed_round(path->points[0].y));
    return true;
}

static void trace_note(const void *context, struct coverage *coverage, const void *part,
                       struct trace_progress *progress)
{
    const struct segment_note *note = part;
    struct survey survey = *(const struct survey *)context;
    struct segment segment;
    if (coverage_is_solid(coverage, note->box))
        return;
    survey.previous = note->previous;
    survey.knows_before = false;
    survey.phase = note->phase;
    if (survey_next(&survey, note->index, &segment))
        trace_segment(survey.style, coverage, &segment, progress);
}

void survey_start(struct survey *survey, struct outline *outline, const struct stroke_style *style,
                  const struct path *path, bool takes_notes)
{
    outline->trace = takes_notes ? trace_note : trace_segment;
    outline->part_size = takes_notes ? sizeof(struct segment_note) : sizeof(struct segment);
    size_t first = 0;
    size_t last = path_segments(path) - 1;
    while (last > 0 && !has_length(path, last))
        last--;
    while (first < last && !has_length(path, first))
        first++;
    survey->style = style;
    survey->path = path;
    survey->first = first;
    survey->last = last;
    survey->tip = TIP_END;
    survey->phase = path->phase + style->overrun;
    survey->previous = path->closed ? last : first;
    survey->next = 0;
    survey->knows_before = false;
    survey->takes_notes = takes_notes;
    survey->bounds = BOX_EMPTY;
    if (path->closed)
        survey->tip = closing_tip(&style->dash, path, survey->phase);
}

/* Holds a segment's pixels, whatever its caps and join. */
static struct box rough_box(const struct survey *survey, size_t index)
{
    struct point from = survey->path->points[index];
    struct point to = path_segment_end(survey->path, index);
    return box_grown(
        box_between(fixed_round(from.x), fixed_round(from.y), fixed_round(to.x), fixed_round(to.y)),
        survey->style->margin);
}

static void survey_skip(struct survey *survey, size_t index)
{
    const struct path *path = survey->path;
    if (!has_length(path, index))
        return;
    survey->previous = index;
    survey->knows_before = false;
    if (survey->style->dash.count > 0)
        survey->phase += distance_between(path->points[index], path_segment_end(path, index));
}

bool survey_more(struct survey *survey, size_t count, struct box clip, struct outline *outline,
                 void *parts)
{
    const struct path *path = survey->path;
    /* A trail's earlier segments only matter near its one fresh segment. */
    struct box near =
        path->avoids ? box_intersect(rough_box(survey, path->drawn), clip) : BOX_EMPTY;
    for (; count > 0 && survey->next < path_segments(path); count--, survey->next++) {
        struct segment measured;
        struct segment *segment =
            survey->takes_notes ? &measured : (struct segment *)parts + outline->count;
        struct segment_note note = {BOX_EMPTY, (uint32_t)survey->next, (uint32_t)survey->previous,
                                    survey->phase};
        bool is_drawn = survey->next < path->drawn;
        if (box_is_empty(box_intersect(rough_box(survey, survey->next), is_drawn ? near : clip))) {
            survey_skip(survey, survey->next);
            continue;
        }
        if (!survey_next(survey, survey->next, segment))
            continue;
        struct box box = note.box = segment->box = box_intersect(segment->box, clip);
        if (box_is_empty(box))
            continue;
        if (survey->takes_notes)
            ((struct segment_note *)parts)[outline->count] = note;
        outline->count++;
        if (is_drawn)
            outline->painted++;
        else
            survey->bounds = box_union(survey->bounds, box);
    }
    return survey->next < path_segments(path);
}

/* The furthest that a chord strays from its ellipse, in pixels. */
#define CHORD_TOLERANCE (1.0 / 64)

/* A chord over an angle a strays by at most radius * a^2 / 8: 18,000 chords for the largest. */
size_t chords_count(const struct curve *curve)
{
    double radius = (double)max32(curve->radius_x, curve->radius_y) / FIXED_ONE;
    return 4 * ((size_t)(M_PI / 2 * sqrt(radius / (8 * CHORD_TOLERANCE))) + 1);
}

struct path chords_path(struct point *points, struct point centre, const struct curve *curve)
{
    size_t quarter = chords_count(curve) / 4;
    for (size_t i = 0; i <= quarter; i++) {
        struct vector spoke = vector_at_angle(90 * (double)i / (double)quarter);
        fixed x = (fixed)(spoke.x * curve->radius_x + 0.5);
        fixed y = (fixed)(spoke.y * curve->radius_y + 0.5);
        points[i] = (struct point){centre.x + x, centre.y + y};
        points[2 * quarter - i] = (struct point){centre.x - x, centre.y + y};
        points[2 * quarter + i] = (struct point){centre.x - x, centre.y - y};
        points[i > 0 ? 4 * quarter - i : 0] = (struct point){centre.x + x, centre.y - y};
    }
    return (struct path){.points = points, .count = 4 * quarter, .closed = true};
}
