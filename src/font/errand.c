#include "errand.h"

#include <malloc.h>
#include <time.h>

#include "base/loop.h"
#include "base/thread.h"

#define PATIENCE (10 * MILLISECOND)

enum {
    STACK_SIZE = 1 << 20,
};

static void *run(void *data)
{
    struct errand *errand = data;
    errand->work(errand->data);
    sem_post(&errand->done);
    return NULL;
}

/*
 * By default a thread takes 8 MiB of address space for its stack, and glibc wants 64 more for its
 * own heap. Under a limit that refuses those, each small allocation would take a whole page.
 */
static bool start_thread(struct errand *errand)
{
#ifdef M_ARENA_MAX
    mallopt(M_ARENA_MAX, 1);
#endif
    return thread_spawn(&errand->thread, STACK_SIZE, run, errand) == 0;
}

void errand_start(struct errand *errand, void (*work)(void *data), void *data)
{
    struct timespec end;
    *errand = (struct errand){.is_under_way = true, .work = work, .data = data};
    sem_init(&errand->done, 0, 0);
    errand->has_thread = start_thread(errand);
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
