#include "raster/snapshot.h"

/* Turned as the live surface is, so that saving goes in memory order. */
static struct surface square_at(const struct snapshot *snapshot, size_t index)
{
    const struct surface *live = &snapshot->live;
    struct surface plain =
        surface_over(snapshot->squares + index * snapshot_square_bytes(snapshot), SQUARE_SIDE,
                     SQUARE_SIDE, SQUARE_SIDE * surface_pixel_size(live), live->format);
    return surface_rotated(&plain, surface_is_sideways(live)
                                       ? (live->step_x > 0 ? ROTATE_90 : ROTATE_270)
                                       : (live->step_x > 0 ? ROTATE_0 : ROTATE_180));
}

void snapshot_save(struct snapshot *snapshot, const struct surface *from, int32_t x, int32_t y)
{
    size_t index = snapshot_index(snapshot, x, y);
    struct surface square = square_at(snapshot, index);
    struct surface rest = {surface_address(from, x, y),
                           from->step_x,
                           from->step_y,
                           from->width - x,
                           from->height - y,
                           from->format};
    surface_copy(&square, &rest, BOX_EVERYWHERE);
    snapshot->is_saved[index] = true;
}

ALWAYS_INLINE void gather(size_t size, uint8_t *to, const uint8_t *from, ptrdiff_t step,
                          int32_t count)
{
    for (ptrdiff_t i = 0; i < count; i++)
        pixel_store(to + i * (ptrdiff_t)size, size, pixel_load(from + i * step, size));
}

struct surface snapshot_row(const struct snapshot *snapshot, int32_t x0, int32_t x1, int32_t y,
                            uint8_t *room)
{
    const struct surface *live = &snapshot->live;
    const size_t size = surface_pixel_size(live);
    const size_t first = snapshot_index(snapshot, x0, y);
    if (!snapshot->is_saved ||
        !memchr(snapshot->is_saved + first, true, snapshot_index(snapshot, x1, y) - first + 1))
        return *live;
    for (int32_t x = x0, count; x <= x1; x += count) {
        size_t index = snapshot_index(snapshot, x, y);
        bool is_saved = snapshot->is_saved[index];
        struct surface from = is_saved ? square_at(snapshot, index) : *live;
        const uint8_t *pixels = is_saved ? surface_address(&from, x % SQUARE_SIDE, y % SQUARE_SIDE)
                                         : surface_address(&from, x, y);
        count = min32(x1 + 1 - x, SQUARE_SIDE - x % SQUARE_SIDE);
        WITH_PIXEL_SIZE(size, gather, room + (size_t)x * size, pixels, from.step_x, count);
    }
    return surface_over(room, x1 + 1, y + 1, 0, live->format);
}
