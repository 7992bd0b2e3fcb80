/* The linker sends the rasteriser's allocations here, so that each in turn can fail. */
#include <stdlib.h>

#include "font/freetype.h"
#include "raster/job.h"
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
static int fail_each_allocation(const struct guarded *canvas, const struct scene *scene)
{
    struct shape shape = scene_shape(scene);
    guarded_clear(canvas);
    for (int allowed = 0;; allowed++) {
        struct snapshot source = {.live = canvas->surface};
        allocations_left = allowed;
        struct job *job = shape_job_create(&scene->pen, &shape, &canvas->surface,
                                           shape.kind == SHAPE_FLOOD ? &source : NULL);
        assert_int_equal(job == NULL, allocations_left < 0);
        if (job) {
            /* Neither a step nor a prepared shape may allocate, but FreeType may, for a glyph. */
            const int none = shape.kind == SHAPE_TEXT ? -1 : 0;
            struct box damage;
            allocations_left = -1;
            draw_by_bands(canvas, &scene->pen, shape, 24, 24, &damage);
            allocations_left = none;
            job_run(job, &canvas->surface);
            draw_by_bands(canvas, &scene->pen, shape, 24, 24, &damage);
            assert_int_equal(allocations_left, none);
            allocations_left = -1;
            return allowed;
        }
        assert_true(total_light(canvas) == 0);
    }
}

static void a_shape_without_memory_draws_nothing(void **state)
{
    (void)state;
    struct guarded canvas = canvas_create(24, 24);
    struct font *font = font_create(NULL);
    uint64_t seed = 1;
    int failures = 0;
    font_load(font, &(struct problem){0});
    for (int round = 0; round < 30 * SHAPE_KINDS; round++) {
        struct scene scene = random_scene(&seed, (enum shape_kind)(round % SHAPE_KINDS),
                                          surface_bounds(&canvas.surface), font);
        failures += fail_each_allocation(&canvas, &scene);
    }
    assert_true(failures > 300);
    font_destroy(font);
    guarded_destroy(&canvas);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_shape_without_memory_draws_nothing)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
