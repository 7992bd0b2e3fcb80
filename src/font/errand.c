#include "errand.h"

#include <time.h>

#include "base/loop.h"

#define PATIENCE (10 * MILLISECOND)

static void *run(void *data)
{
    struct errand *errand = data;
    errand->work(errand->data);
    sem_post(&errand->done);
    return NULL;
}

void errand_start(struct errand *errand, void (*work)(void *data), void *data)
{
    struct timespec end;
    *errand = (struct errand){.is_under_way = true, .work = work, .data = data};
    sem_init(&errand->done, 0, 0);
    errand->has_thread = pthread_create(&errand->thread, NULL, run, errand) == 0;
    if (!errand->has_thread)
        run(errand);
    clock_gettime(CLOCK_REALTIME, &end);
    end.tv_nsec += (long)PATIENCE;
    end.tv_sec += end.tv_nsec / (long)SECOND;
    end.tv_nsec %= (long)SECOND;
    if (sem_timedwait(&errand->done, &end) == 0)
        sem_post(&errand->done);
}

bool errand_collect(struct errand *errand)
{
    if (!errand->is_under_way || sem_trywait(&errand->done) != 0)
        return false;
    if (errand->has_thread)
        pthread_join(errand->thread, NULL);
    sem_destroy(&errand->done);
    errand->is_under_way = false;
    return true;
}
