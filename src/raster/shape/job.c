#include "raster/job.h"

#include <stdlib.h>

#include "job_kind.h"

bool job_next(struct job *job, struct box *box)
{
    *box = BOX_EMPTY;
    bool goes_on = job->kind->next(job, box);
    if (!goes_on || box_is_empty(*box))
        *box = BOX_EMPTY;
    job->box = *box;
    return goes_on;
}

void job_paint(struct job *job, const struct surface *surface)
{
    struct box box = box_intersect(job->box, surface_bounds(surface));
    if (!box_is_empty(box))
        job->kind->paint(job, surface, box);
}

size_t job_size(const struct job *job)
{
    return job->size;
}

void job_destroy(struct job *job)
{
    if (job && job->kind->finish)
        job->kind->finish(job);
    free(job);
}

struct strip_job {
    struct job job;
    struct strips strips;
    max_align_t room[STRIP_JOB_ROOM / sizeof(max_align_t)];
};

static bool next(struct job *job, struct box *box)
{
    return strips_next(&((struct strip_job *)job)->strips, box);
}

static void paint(struct job *job, const struct surface *surface, struct box box)
{
    const struct prepared *prepared = (const void *)((struct strip_job *)job)->room;
    prepared->draw(prepared, &(struct painter){*surface, prepared->paint, box, NULL}, NULL);
}

struct job *strip_job_create(const struct primitive *primitive, prepare_function *prepare)
{
    static const struct job_kind kind = {next, paint, NULL};
    struct strip_job *self = malloc(sizeof *self);
    if (!self)
        return NULL;
    struct preparation preparation;
    prepare(primitive, self->room, &preparation);
    self->job = (struct job){&kind, sizeof *self, BOX_EMPTY};
    self->strips = strips_of(preparation.bounds, preparation.cost, STEP_COST);
    return &self->job;
}
