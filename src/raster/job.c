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
