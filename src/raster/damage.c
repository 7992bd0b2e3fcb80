#include "raster/damage.h"

enum {
    /* Copying or uploading so many more pixels costs no more than handling another box. */
    SPARE_PIXELS = 2048,
};

/* Unlike box_area(), it has no test for an empty box. */
ALWAYS_INLINE int64_t area_of(struct box box)
{
    return ((int64_t)box.x1 - box.x0 + 1) * ((int64_t)box.y1 - box.y0 + 1);
}

void damage_add(struct damage *damage, struct box box)
{
    if (box_is_empty(box))
        return;
    /* A box that has grown may now be worth merging with another. */
    while (damage->count > 0) {
        struct box *best = damage->boxes;
        int64_t least_growth = INT64_MAX;
        for (struct box *other = best; other < damage->boxes + damage->count; other++) {
            int64_t growth = area_of(box_enclosing(*other, box)) - area_of(*other);
            if (growth == 0)
                return;
            best = growth < least_growth ? other : best;
            least_growth = growth < least_growth ? growth : least_growth;
        }
        if (least_growth - area_of(box) > SPARE_PIXELS && damage->count < DAMAGE_BOXES)
            break;
        box = box_enclosing(*best, box);
        *best = damage->boxes[--damage->count];
    }
    damage->boxes[damage->count++] = box;
}

void damage_join(struct damage *damage, const struct damage *more)
{
    for (size_t i = 0; i < more->count; i++)
        damage_add(damage, more->boxes[i]);
}

struct box damage_bounds(const struct damage *damage)
{
    struct box bounds = BOX_EMPTY;
    for (size_t i = 0; i < damage->count; i++)
        bounds = box_enclosing(bounds, damage->boxes[i]);
    return bounds;
}

struct damage damage_take(struct damage *damage, uint64_t pixels, bool is_sideways)
{
    struct damage taken = {0};
    while (damage->count > 0 && box_area(damage->boxes[damage->count - 1]) <= pixels) {
        taken.boxes[taken.count] = damage->boxes[--damage->count];
        pixels -= box_area(taken.boxes[taken.count++]);
    }
    if (damage->count == 0)
        return taken;
    struct box *rest = &damage->boxes[damage->count - 1];
    struct box *part = &taken.boxes[taken.count++];
    *part = *rest;
    if (is_sideways) {
        part->x1 = part->x0 + (int32_t)(pixels / (uint64_t)box_height(*rest));
        rest->x0 = part->x1 + 1;
    } else {
        part->y1 = part->y0 + (int32_t)(pixels / (uint64_t)box_width(*rest));
        rest->y0 = part->y1 + 1;
    }
    damage->count -= box_is_empty(*rest);
    return taken;
}
