/* Queries that the picture or the rasteriser can answer at once. */
#include <stdlib.h>
#include <zlib.h>

#include "protocol/arguments.h"
#include "protocol/commands.h"
#include "raster/thin.h"

enum {
    TRACE_LIMIT = 65536,
};

bool handle_size(struct call *call)
{
    return buffer_printf(call->reply, "ok %d %d\n", call->picture->width, call->picture->height) ||
           problem_out_of_memory(call->problem);
}

static bool prepare_to_read(struct call *call, struct box box)
{
    struct box bounds = surface_bounds(call->picture);
    if (!box_equals(box_intersect(box, bounds), box)) {
        bool first_is_inside = box_contains(bounds, box.x0, box.y0);
        return problem_set(call->problem,
                           "pixel %d,%d is outside the picture, which runs from 0,0 to %d,%d",
                           first_is_inside ? box.x1 : box.x0, first_is_inside ? box.y1 : box.y0,
                           bounds.x1, bounds.y1);
    }
    call->settle(call->settle_data);
    return true;
}

bool handle_get(struct call *call)
{
    struct point point;
    if (!take_point(call, &point))
        return false;
    int32_t x = fixed_round(point.x);
    int32_t y = fixed_round(point.y);
    if (!prepare_to_read(call, (struct box){x, y, x, y}))
        return false;
    struct color color = pixel_unpack(call->picture->format, surface_get(call->picture, x, y));
    return buffer_printf(call->reply, "ok #%06x\n", color_to_rgb(color)) ||
           problem_out_of_memory(call->problem);
}

bool handle_crc(struct call *call)
{
    struct box box = surface_bounds(call->picture);
    if ((has_more(call) && !take_box(call, &box)) || !prepare_to_read(call, box))
        return false;
    uint8_t row[3 * SURFACE_SIDE_LIMIT];
    uLong crc = crc32(0, NULL, 0);
    for (int32_t y = box.y0; y <= box.y1; y++) {
        surface_read_rgb(call->picture, box.x0, box.x1, y, row);
        crc = crc32(crc, row, 3 * (uInt)(box.x1 - box.x0 + 1));
    }
    return buffer_printf(call->reply, "ok %08lx\n", crc) || problem_out_of_memory(call->problem);
}

struct tracer {
    struct buffer *reply;
    bool has_room;
};

static void trace_pixel(void *data, int32_t x, int32_t y)
{
    struct tracer *tracer = data;
    tracer->has_room = tracer->has_room && buffer_printf(tracer->reply, " %d,%d", x, y);
}

bool handle_trace(struct call *call)
{
    struct point from;
    struct point to;
    if (!take_point(call, &from) || !take_point(call, &to))
        return false;
    struct line line = {fixed_round(from.x), fixed_round(from.y), fixed_round(to.x),
                        fixed_round(to.y)};
    int32_t pixels = line_pixel_count(line);
    if (pixels > TRACE_LIMIT) {
        return problem_set(
            call->problem,
            "a line of %d pixels is past the limit of %d for trace; trace a shorter one", pixels,
            TRACE_LIMIT);
    }
    struct tracer tracer = {call->reply, buffer_printf(call->reply, "ok")};
    thin_visit(call->session->pen.algorithm, from, to, trace_pixel, &tracer);
    return (tracer.has_room && buffer_printf(call->reply, "\n")) ||
           problem_out_of_memory(call->problem);
}
