#include "rasteriser.h"

#include <stdlib.h>

#include "../../src/render/batch.h"
#include "../../src/render/workers.h"
#include "raster/line.h"

enum {
    /* As in the daemon. */
    COST_LIMIT = 5000000,
};

struct rasteriser {
    struct picture picture;
    struct surface surface;
    struct inked_line *whole_lines;
    struct list_line *lines;
    struct workers *workers;
};

static void *prepare(const struct workload *workload, size_t worker_count)
{
    struct rasteriser *self = allocate(sizeof *self);
    self->picture = picture_create(workload->width, workload->height);
    self->surface = surface_over(self->picture.pixels, workload->width, workload->height,
                                 4 * (size_t)workload->width, FORMAT_XRGB8888);
    self->whole_lines = allocate(workload->count * sizeof *self->whole_lines);
    self->lines = allocate(workload->count * sizeof *self->lines);
    for (size_t i = 0; i < workload->count; i++) {
        const struct vertex *ends = workload->vertices + 2 * i;
        struct line line = {(int32_t)ends[0].x, (int32_t)ends[0].y, (int32_t)ends[1].x,
                            (int32_t)ends[1].y};
        self->whole_lines[i] = (struct inked_line){line, WHITE};
        self->lines[i] = (struct list_line){{line.x0 * FIXED_ONE, line.y0 * FIXED_ONE},
                                            {line.x1 * FIXED_ONE, line.y1 * FIXED_ONE},
                                            WHITE};
    }
    self->workers = workers_create(worker_count);
    require(self->workers != NULL, "allocate");
    return self;
}

static void *prepare_tuned(const struct workload *workload)
{
    return prepare(workload, workers_wanted());
}

static void *prepare_one_core(const struct workload *workload)
{
    return prepare(workload, 0);
}

static void draw_by_batches(void *state, const struct workload *workload)
{
    static struct batch batches[2];
    const struct rasteriser *self = state;
    for (size_t done = 0, round = 0; done < workload->count; round++) {
        struct batch *batch = &batches[round % 2];
        batch_start(batch, &self->surface, 1, COST_LIMIT, true);
        for (size_t count; done < workload->count && !batch_is_full(batch); done += count) {
            count = workload->count - done < BLOCK_SIZE ? workload->count - done : BLOCK_SIZE;
            batch_add_lines(batch, surface_bounds(&self->surface), false, self->lines + done,
                            count);
        }
        workers_finish(self->workers);
        workers_begin(self->workers, batch_work(batch));
    }
    workers_finish(self->workers);
}

static void draw_plainly(void *state, const struct workload *workload)
{
    const struct rasteriser *self = state;
    line_draw_all(&self->surface, surface_bounds(&self->surface), self->whole_lines,
                  workload->count);
}

static void finish(void *state)
{
    struct rasteriser *self = state;
    workers_destroy(self->workers);
    picture_destroy(self->picture);
    free(self->lines);
    free(self->whole_lines);
    free(self);
}

const struct peer tuned_peer = {"tuned", prepare_tuned, draw_by_batches, finish, NULL};
const struct peer one_core_peer = {"one core", prepare_one_core, draw_by_batches, finish, NULL};
const struct peer plain_peer = {"plain", prepare_one_core, draw_plainly, finish, NULL};
