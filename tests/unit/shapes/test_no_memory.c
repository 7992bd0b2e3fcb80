/* The linker sends the rasteriser's allocations here, so that each in turn can fail. */
#include <stdlib.h>

#include "font/freetype.h"
#include "scene.h"

static int allocations_left = -1;

void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_reallocarray(void *old, size_t count, size_t size);
void *__wrap_malloc(size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_reallocarray(void *old, size_t count, size_t size);

static bool must_fail(void)
{
    return allocations_left >= 0 && allocations_left-- == 0;
}

void *__wrap_malloc(size_t size)
{
    return must_fail() ? NULL : __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size)
{
    return must_fail() ? NULL : __real_calloc(count, size);
}

void *__wrap_reallocarray(void *old, size_t count, size_t size)
{
    return must_fail() ? NULL : __real_reallocarray(old, count, size);
}

/* Returns how many allocations the scene makes. */
static int fail_each_allocation(const struct guarded *sheet, const struct scene *scene)
{
    struct shape shape = scene_shape(scene);
    guarded_clear(sheet);
    for (int allowed = 0;; allowed++) {
        struct canvas canvas = {sheet->surface, BOX_EMPTY};
        allocations_left = allowed;
        bool drawn = shape_draw(&canvas, &scene->pen, &shape);
        bool failed = allocations_left < 0;
        allocations_left = -1;
        assert_int_equal(drawn, !failed);
        if (drawn)
            return allowed;
        assert_true(box_is_empty(canvas.damage));
        assert_true(total_light(sheet) == 0);
    }
}

static void a_shape_without_memory_draws_nothing(void **state)
{
    (void)state;
    struct guarded sheet = sheet_create(24, 24);
    struct font *font = font_create(NULL);
    uint64_t seed = 1;
    int failures = 0;
    for (int round = 0; round < 30 * SHAPE_KINDS; round++) {
        struct scene scene = random_scene(&seed, (enum shape_kind)(round % SHAPE_KINDS),
                                          surface_bounds(&sheet.surface), font);
        failures += fail_each_allocation(&sheet, &scene);
    }
    assert_true(failures > 300);
    font_destroy(font);
    guarded_destroy(&sheet);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_shape_without_memory_draws_nothing)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
