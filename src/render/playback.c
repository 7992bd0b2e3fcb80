#include "playback.h"

#include "batch.h"
#include "raster/algorithms.h"
#include "raster/dash_steps.h"
#include "raster/line.h"

enum {
    /* A step ends after so many bytes of the list, if no full batch has ended it. */
    STEP_BYTES = 32 * 1024,
    /* For readers, a path of more points than this counts as changing all of its bounds. */
    TRACED_POINTS = 64,
};

/* What one step works with. */
struct pass {
    struct playback *playback;
    struct pipeline *pipeline;
    struct problem *problem;
    struct item item;
    const char *body;
    size_t bytes; /* taken so far */
    bool is_blocked;
};

static struct page_name target_of(const struct playback *playback)
{
    return (struct page_name){playback->style.output, playback->draws_frame};
}

static struct batch *batch_of(const struct pass *pass)
{
    return pipeline_batch(pass->pipeline, target_of(pass->playback));
}

static void submit_if_due(struct pass *pass)
{
    if (pipeline_batch_is_due(pass->pipeline)) {
        pipeline_submit(pass->pipeline);
        pass->bytes = STEP_BYTES;
    }
}

/* Ends the step unless the page's readers have all that they need. */
static bool is_spared(struct pass *pass, enum step sparing)
{
    pass->bytes = sparing == STEP_DONE ? pass->bytes : STEP_BYTES;
    pass->is_blocked = sparing == STEP_BLOCKED;
    return sparing == STEP_DONE;
}

/* The margin allows for ends that are rounded. The float algorithms may stray anywhere. */
static bool spare_line(struct pass *pass, struct point from, struct point to, int32_t margin,
                       struct box clip)
{
    struct page_name target = target_of(pass->playback);
    return is_spared(pass,
                     algorithm_uses_floats(pass->playback->style.pen.algorithm)
                         ? pipeline_spare_box(pass->pipeline, target, clip)
                         : pipeline_spare_line(pass->pipeline, target, from, to, margin + 2, clip));
}

static bool spare_block(struct pass *pass, bool has_lines, const void *block, size_t count,
                        struct box clip)
{
    const struct list_line *lines = block;
    const struct list_box *boxes = block;
    for (size_t i = 0; i < count && !box_is_empty(clip); i++) {
        if (has_lines
                ? !spare_line(pass, lines[i].from, lines[i].to, 0, clip)
                : !is_spared(pass, pipeline_spare_box(pass->pipeline, target_of(pass->playback),
                                                      box_intersect(boxes[i].box, clip))))
            return false;
    }
    return true;
}

static bool is_path(const struct shape *shape)
{
    return shape->kind == SHAPE_POLYLINE || shape->kind == SHAPE_POLYGON;
}

static size_t segment_count(const struct shape *shape)
{
    return shape->point_count - (shape->kind == SHAPE_POLYLINE);
}

static bool spare_shape(struct pass *pass, struct box bounds)
{
    const struct shape *shape = &pass->playback->shape;
    if (!is_path(shape) || shape->point_count > TRACED_POINTS || box_is_empty(bounds))
        return is_spared(pass,
                         pipeline_spare_box(pass->pipeline, target_of(pass->playback), bounds));
    /* A cap reaches less than one width from its line, and a miter up to five. */
    int32_t margin =
        (pass->playback->style.pen.width / FIXED_ONE + 1) * (shape->point_count > 2 ? 5 : 1);
    for (size_t i = 0; i < segment_count(shape); i++) {
        if (!spare_line(pass, shape->points[i], shape->points[(i + 1) % shape->point_count], margin,
                        bounds))
            return false;
    }
    return true;
}

struct plotted_lines {
    enum algorithm algorithm;
    struct box clip;
    struct inked_line lines[BLOCK_SIZE];
    size_t count;
};

static void plot(void *data, const struct surface *surface)
{
    const struct plotted_lines *plotted = data;
    algorithm_draw(plotted->algorithm, surface, plotted->clip, plotted->lines, plotted->count);
}

/* The other algorithms are there to be compared, so each draws its lines whole, as it is taught. */
static void plot_lines(struct pass *pass, struct box clip, const struct list_line *lines,
                       size_t count)
{
    struct plotted_lines plotted = {pass->playback->style.pen.algorithm, clip, .count = count};
    struct box reach = algorithm_uses_floats(plotted.algorithm) ? clip : BOX_EMPTY;
    uint32_t cost = 0;
    for (size_t i = 0; i < count; i++) {
        struct line line = line_rounded(lines[i].from, lines[i].to);
        plotted.lines[i] = (struct inked_line){line, lines[i].pixel};
        reach = box_union(reach, line_bounds(line));
        cost += (uint32_t)min32(line_pixel_count(line), SURFACE_SIDE_LIMIT);
    }
    pipeline_paint(
        pass->pipeline, target_of(pass->playback),
        (struct painting){plot, &plotted, box_intersect(reach, clip), (uint32_t)count, cost});
    pass->bytes = STEP_BYTES;
}

/* Up to a block of the present item's lines or boxes. */
union block {
    struct list_line lines[BLOCK_SIZE];
    struct list_box boxes[BLOCK_SIZE];
};

/* For a frame whose output has moved to a card with another format since it was written. */
static const void *repacked(union block *copy, const void *block, size_t count,
                            enum pixel_format from, enum pixel_format to, bool flips)
{
    memmove(copy, block, count * sizeof *copy->lines);
    for (size_t i = 0; i < count; i++) {
        uint32_t pixel = pixel_pack(to, pixel_unpack(from, copy->lines[i].pixel));
        copy->lines[i].pixel = flips ? pixel & ~format_layouts[to].alpha_bits : pixel;
    }
    return copy;
}

/* `phases` is as in struct dashes. False if the block must wait for the page's readers. */
static bool draw_block(struct pass *pass, enum item_kind kind, const void *block, size_t count,
                       const int64_t *phases)
{
    const struct style *style = &pass->playback->style;
    struct batch *batch = batch_of(pass);
    const struct surface *surface = &batch->surfaces[0];
    struct box clip = box_intersect(style->pen.clip, surface_bounds(surface));
    bool flips = kind == ITEM_XOR_LINES || kind == ITEM_XOR_BOXES;
    bool has_lines = kind == ITEM_LINES || kind == ITEM_XOR_LINES || kind == ITEM_DASHED_LINES;
    union block copy;
    if (pipeline_has_readers(pass->pipeline) && !spare_block(pass, has_lines, block, count, clip))
        return false;
    if (surface->format != style->screen.format)
        block = repacked(&copy, block, count, style->screen.format, surface->format, flips);
    pass->playback->part += (uint32_t)count;
    pass->bytes += count * sizeof(struct list_line);
    if (box_is_empty(clip))
        return true;
    if (kind == ITEM_POINTS) {
        batch_add_points(batch, clip, block, count);
    } else if (!has_lines) {
        batch_add_boxes(batch, clip, flips, block, count);
    } else if (kind == ITEM_DASHED_LINES) {
        batch_add_dashed_lines(batch, clip, (struct dashes){&style->pen.dash, phases}, block,
                               count);
    } else if (style->pen.algorithm == ALGORITHM_FAST) {
        batch_add_lines(batch, clip, flips, block, count);
    } else {
        plot_lines(pass, clip, block, count);
        return true;
    }
    submit_if_due(pass);
    return true;
}

static size_t next_block_size(const struct pass *pass, size_t total)
{
    size_t left = total - pass->playback->part;
    return left < BLOCK_SIZE ? left : BLOCK_SIZE;
}

/* Each draw_ function that takes an item gives STEP_DONE at the item's end. */
static enum step draw_small(struct pass *pass)
{
    size_t total = pass->item.size / sizeof(struct list_line);
    draw_block(pass, pass->item.kind, pass->body + pass->playback->part * sizeof(struct list_line),
               next_block_size(pass, total), NULL);
    return pass->playback->part == total ? STEP_DONE : STEP_MORE;
}

/* With one opaque colour, it does no harm that two segments both draw their joint. */
static enum step draw_segments(struct pass *pass)
{
    struct playback *playback = pass->playback;
    const struct shape *shape = &playback->shape;
    size_t total = segment_count(shape);
    size_t count = next_block_size(pass, total);
    bool is_dashed = playback->style.pen.dash.count > 0;
    /* draw_block() takes pixels in the format that the list was written for. */
    uint32_t pixel = pixel_pack(playback->style.screen.format, playback->style.pen.color);
    int64_t phases[BLOCK_SIZE + 1];
    struct list_line lines[BLOCK_SIZE];
    for (size_t i = 0, at = playback->part; i < count; i++, at++) {
        size_t next = at + 1 < shape->point_count ? at + 1 : 0;
        lines[i] = (struct list_line){shape->points[at], shape->points[next], pixel};
    }
    phases[0] = playback->part == 0 ? 0 : playback->phase;
    for (size_t i = 0; is_dashed && i < count; i++)
        phases[i + 1] = phases[i] + dash_steps_length(lines[i].from, lines[i].to);
    if (draw_block(pass, is_dashed ? ITEM_DASHED_LINES : ITEM_LINES, lines, count, phases) &&
        is_dashed)
        playback->phase = phases[count];
    return playback->part == total ? STEP_DONE : STEP_MORE;
}

static enum step draw_shape(struct pass *pass)
{
    struct playback *playback = pass->playback;
    const struct pen *pen = &playback->style.pen;
    const struct shape *shape = &playback->shape;
    struct list_shape head = list_read_shape(pass->body, &playback->shape);
    playback->style.pen.color = head.color;
    playback->line_number = head.line_number;
    if (is_path(shape) && pen_is_thin(pen) && pen_is_opaque(pen))
        return draw_segments(pass);

    struct batch *batch = batch_of(pass);
    pass->bytes += pass->item.size;
    struct preparation preparation;
    if (batch_prepare_shape(batch, pen, shape, &preparation)) {
        if (pipeline_has_readers(pass->pipeline) && !spare_shape(pass, preparation.bounds))
            return STEP_MORE;
        batch_add_shape(batch, &preparation);
        submit_if_due(pass);
        return STEP_DONE;
    }
    if (playback->is_early)
        return STEP_BLOCKED;
    enum step step = long_drawing_begin_shape(&playback->long_drawing, pass->pipeline,
                                              target_of(playback), pen, shape, pass->problem);
    return step == STEP_DONE ? STEP_MORE : step;
}

static enum step draw_pattern(struct pass *pass)
{
    struct playback *playback = pass->playback;
    struct list_pattern pattern;
    memcpy(&pattern, pass->body, sizeof pattern);
    playback->line_number = pattern.line_number;
    enum step step =
        long_drawing_begin_pattern(&playback->long_drawing, pass->pipeline, target_of(playback),
                                   &playback->style.pen, &pattern.request, pass->problem);
    return step == STEP_DONE ? STEP_MORE : step;
}

static enum step draw_image(struct pass *pass)
{
    struct playback *playback = pass->playback;
    struct list_image image;
    memcpy(&image, pass->body, sizeof image);
    playback->line_number = image.line_number;
    enum step step =
        long_drawing_begin_image(&playback->long_drawing, pass->pipeline, target_of(playback),
                                 playback->style.pen.clip, &image.placed, pass->problem);
    return step == STEP_DONE ? STEP_MORE : step;
}

static enum step draw_item(struct pass *pass)
{
    struct playback *playback = pass->playback;
    if (playback->long_drawing.job) {
        pass->bytes = STEP_BYTES;
        return long_drawing_step(&playback->long_drawing, pass->pipeline, target_of(playback),
                                 pass->problem);
    }
    switch (pass->item.kind) {
    case ITEM_STYLE:
        memcpy(&playback->style, pass->body, sizeof playback->style);
        pass->bytes += pass->item.size;
        return STEP_DONE;
    case ITEM_SHAPE:
        return draw_shape(pass);
    case ITEM_PATTERN:
        return playback->is_early ? STEP_BLOCKED : draw_pattern(pass);
    case ITEM_IMAGE:
        return playback->is_early ? STEP_BLOCKED : draw_image(pass);
    default:
        return draw_small(pass);
    }
}

static enum step draw_items(struct pass *pass, const struct list *list)
{
    struct playback *playback = pass->playback;
    while (playback->offset < (playback->is_early ? list->open_start : list->items.end)) {
        if (pass->bytes >= STEP_BYTES)
            return pass->is_blocked ? STEP_BLOCKED : STEP_MORE;
        memcpy(&pass->item, list->items.memory + playback->offset, sizeof pass->item);
        pass->body = list->items.memory + playback->offset + sizeof pass->item;
        enum step step = draw_item(pass);
        if (step == STEP_DONE || step == STEP_FAILED) {
            playback->offset += sizeof pass->item + pass->item.size;
            playback->part = 0;
        }
        if (step == STEP_BLOCKED || step == STEP_FAILED)
            return step;
    }
    return STEP_DONE;
}

enum step playback_step(struct playback *playback, const struct list *list,
                        struct pipeline *pipeline, struct problem *problem)
{
    if (long_drawing_must_wait(&playback->long_drawing, pipeline))
        return STEP_BLOCKED;
    /*
     * Batches that end within the step add their own time, so the total is set afterwards, to count
     * that time only once.
     */
    uint64_t origin = pipeline->nanoseconds - loop_now();
    enum step step = draw_items(&(struct pass){playback, pipeline, problem, .bytes = 0}, list);
    pipeline->nanoseconds = origin + loop_now();
    return step;
}

void playback_rewind(struct playback *playback, struct pipeline *pipeline)
{
    long_drawing_drop(&playback->long_drawing, pipeline);
    playback->offset = 0;
    playback->part = 0;
}
