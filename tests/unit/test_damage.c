/* Damage in several boxes, and the copies that bring a card's page up to date. */
#include "support.h"

#include "raster/damage.h"
#include "raster/scanout.h"

static bool holds(const struct damage *damage, int32_t x, int32_t y)
{
    for (size_t i = 0; i < damage->count; i++) {
        if (box_contains(damage->boxes[i], x, y))
            return true;
    }
    return false;
}

static void far_boxes_stay_apart_and_neighbours_merge(void **state)
{
    struct damage damage = {0};
    (void)state;
    damage_add(&damage, (struct box){0, 0, 0, 0});
    damage_add(&damage, (struct box){319, 239, 319, 239});
    damage_add(&damage, BOX_EMPTY);
    assert_int_equal(damage.count, 2);
    assert_int_equal(box_area(damage.boxes[0]) + box_area(damage.boxes[1]), 2);
    damage_add(&damage, (struct box){0, 0, 319, 119});
    damage_add(&damage, (struct box){0, 120, 319, 239});
    assert_int_equal(damage.count, 1);
    assert_int_equal(box_area(damage.boxes[0]), 320 * 240);
}

static void no_pixel_is_lost_in_merging_or_taking(void **state)
{
    uint64_t seed = 1;
    (void)state;
    for (int round = 0; round < 200; round++) {
        struct box added[60];
        bool is_taken[ARRAY_LENGTH(added)][2] = {0};
        struct damage damage = {0};
        for (size_t i = 0; i < ARRAY_LENGTH(added); i++) {
            int32_t x = random_between(&seed, 0, 4000);
            int32_t y = random_between(&seed, 0, 4000);
            added[i] = random_box(&seed, (struct box){x, y, x + round, y + round});
            damage_add(&damage, added[i]);
        }
        while (damage.count > 0) {
            struct damage step = damage_take(&damage, 50000, round % 2);
            uint64_t area = 0;
            for (size_t i = 0; i < step.count; i++)
                area += box_area(step.boxes[i]);
            assert_in_range(area, 1, 50000 + 4200);
            for (size_t i = 0; i < ARRAY_LENGTH(added); i++) {
                is_taken[i][0] |= holds(&step, added[i].x0, added[i].y0);
                is_taken[i][1] |= holds(&step, added[i].x1, added[i].y1);
            }
        }
        for (size_t i = 0; i < ARRAY_LENGTH(added); i++)
            assert_true(is_taken[i][0] && is_taken[i][1]);
    }
}

/* Whether a pixel shares a cache line and a row of memory with a pixel of the box. */
static bool shares_line(const struct surface *surface, struct box box, int32_t x, int32_t y)
{
    int32_t near_x = min32(max32(x, box.x0), box.x1);
    int32_t near_y = min32(max32(y, box.y0), box.y1);
    uintptr_t own = (uintptr_t)surface_address(surface, x, y);
    uintptr_t near = (uintptr_t)surface_address(surface, near_x, near_y);
    size_t last = surface_pixel_size(surface) - 1;
    return (surface_is_sideways(surface) ? near_x == x : near_y == y) &&
           (own / CACHE_LINE == (near + last) / CACHE_LINE ||
            (own + last) / CACHE_LINE == near / CACHE_LINE || own == near);
}

static void a_copy_is_exact_and_a_stream_reaches_only_to_cache_lines(void **state)
{
    uint64_t seed = 2;
    (void)state;
    for (unsigned round = 0; round < 20 * 4 * FORMAT_COUNT; round++) {
        enum pixel_format format = round / 4 % FORMAT_COUNT;
        struct guarded from = guarded_create(61, 45, format, round % 4);
        struct guarded exact = guarded_create(61, 45, format, round % 4);
        struct guarded streamed = guarded_create(61, 45, format, round % 4);
        struct box box = random_box(&seed, surface_bounds(&from.surface));
        surface_fill(&from.surface, BOX_EVERYWHERE, UINT32_MAX);
        uint32_t lit = surface_get(&from.surface, 0, 0);
        uint32_t dark = surface_get(&exact.surface, 0, 0);
        scanout_copy(exact.surface.origin, &from.surface, box);
        scanout_stream(streamed.surface.origin, &from.surface, box);
        for (int32_t y = 0; y < 45; y++) {
            for (int32_t x = 0; x < 61; x++) {
                assert_int_equal(surface_get(&exact.surface, x, y),
                                 box_contains(box, x, y) ? lit : dark);
                assert_int_equal(surface_get(&streamed.surface, x, y) != dark,
                                 shares_line(&streamed.surface, box, x, y));
                assert_true(!box_contains(box, x, y) ||
                            surface_get(&streamed.surface, x, y) == lit);
            }
        }
        guarded_destroy(&from);
        guarded_destroy(&exact);
        guarded_destroy(&streamed);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(far_boxes_stay_apart_and_neighbours_merge),
        cmocka_unit_test(no_pixel_is_lost_in_merging_or_taking),
        cmocka_unit_test(a_copy_is_exact_and_a_stream_reaches_only_to_cache_lines),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
