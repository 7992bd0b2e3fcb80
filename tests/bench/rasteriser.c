#include "rasteriser.h"

#include <stdlib.h>

#include "raster/line_engine.h"

struct rasteriser {
    struct picture picture;
    struct surface surface;
    struct inked_line *lines;
    struct line_engine *engine;
};

static void *prepare(const struct workload *workload, enum line_path path)
{
    struct rasteriser *self = allocate(sizeof *self);
    self->picture = picture_create(workload->width, workload->height);
    self->surface = surface_over(self->picture.pixels, workload->width, workload->height,
                                 4 * (size_t)workload->width, FORMAT_XRGB8888);
    self->lines = allocate(workload->count * sizeof *self->lines);
    for (size_t i = 0; i < workload->count; i++) {
        const struct vertex *ends = workload->vertices + 2 * i;
        self->lines[i] = (struct inked_line){
            {(int32_t)ends[0].x, (int32_t)ends[0].y, (int32_t)ends[1].x, (int32_t)ends[1].y},
            WHITE};
    }
    self->engine = line_engine_create(path);
    require(self->engine != NULL, "allocate");
    return self;
}

static void *prepare_tuned(const struct workload *workload)
{
    return prepare(workload, PATH_AUTOMATIC);
}

static void *prepare_one_core(const struct workload *workload)
{
    return prepare(workload, PATH_BANDS);
}

static void *prepare_plain(const struct workload *workload)
{
    return prepare(workload, PATH_PLAIN);
}

static void draw(void *state, const struct workload *workload)
{
    const struct rasteriser *self = state;
    line_engine_draw(self->engine, &self->surface, surface_bounds(&self->surface), self->lines,
                     workload->count);
    line_engine_finish(self->engine);
}

static void finish(void *state)
{
    struct rasteriser *self = state;
    line_engine_destroy(self->engine);
    picture_destroy(self->picture);
    free(self->lines);
    free(self);
}

const struct peer tuned_peer = {"tuned", prepare_tuned, draw, finish, NULL};
const struct peer one_core_peer = {"one core", prepare_one_core, draw, finish, NULL};
const struct peer plain_peer = {"plain", prepare_plain, draw, finish, NULL};
