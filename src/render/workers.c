#include "workers.h"

#include <pthread.h>
#include <sched.h>
#include <stdlib.h>

#include "base/thread.h"
#include "batch.h"

enum {
    /* One thread parses, and cannot keep more workers than this busy. */
    WORKER_LIMIT = 3,
    /* Work that costs less is done before a thread could wake. */
    WORTH_SHARING = 100000,
    STACK_SIZE = 256 * 1024,
};

struct worker {
    struct workers *workers;
    struct workspace *workspace;
    pthread_t thread;
};

struct workers {
    struct workspace *workspace; /* the caller's */
    struct worker threads[WORKER_LIMIT];
    size_t wanted, count;
    int callers_processor;
    struct shared_work unshared; /* which the caller will do alone */

    pthread_mutex_t lock; /* over all that follows */
    pthread_cond_t work_arrived, part_finished;
    struct shared_work work;
    /* The unclaimed parts. The caller keeps to the high end, whose rows its cache holds. */
    uint32_t low, high;
    _Atomic uint32_t unfinished; /* parts; the caller uses it without the lock */
    bool stopping;
};

/*
 * The client that feeds us may be waiting for this processor, and its socket holds less than a
 * millisecond of commands. No part is claimed meanwhile, so the caller never waits for the yield.
 */
static void let_client_run(struct workers *workers)
{
    if (workers->low == workers->high)
        return;
    pthread_mutex_unlock(&workers->lock);
    sched_yield();
    pthread_mutex_lock(&workers->lock);
}

static void *work(void *data)
{
    struct worker *worker = data;
    struct workers *workers = worker->workers;
    pthread_mutex_lock(&workers->lock);
    while (!workers->stopping) {
        if (workers->low == workers->high) {
            pthread_cond_signal(&workers->part_finished);
            pthread_cond_wait(&workers->work_arrived, &workers->lock);
            continue;
        }
        uint32_t part = workers->low++;
        pthread_mutex_unlock(&workers->lock);
        workers->work.do_part(workers->work.data, part, worker->workspace);
        pthread_mutex_lock(&workers->lock);
        workers->unfinished--;
        let_client_run(workers);
    }
    pthread_mutex_unlock(&workers->lock);
    return NULL;
}

/* If a thread cannot start, the caller does that thread's share. */
static void start_threads(struct workers *workers)
{
    for (; workers->count < workers->wanted; workers->count++) {
        struct worker *worker = &workers->threads[workers->count];
        *worker = (struct worker){.workers = workers, .workspace = workspace_create()};
        if (!worker->workspace)
            break;
        if (thread_spawn(&worker->thread, STACK_SIZE, work, worker) != 0) {
            workspace_destroy(worker->workspace);
            break;
        }
    }
    workers->wanted = workers->count;
}

/* Left alone, Linux may wake a worker on its caller's processor and leave another one idle. */
static void keep_threads_apart(struct workers *workers)
{
    int processor = sched_getcpu();
    cpu_set_t others;
    if (processor < 0 || processor == workers->callers_processor ||
        sched_getaffinity(0, sizeof others, &others) != 0)
        return;
    workers->callers_processor = processor;
    CPU_CLR((size_t)processor, &others);
    /* If there is no other, this fails and changes nothing. */
    for (size_t i = 0; i < workers->count; i++)
        pthread_setaffinity_np(workers->threads[i].thread, sizeof others, &others);
}

void workers_begin(struct workers *workers, struct shared_work work)
{
    workers_finish(workers);
    if (work.cost < WORTH_SHARING || work.parts == 1 || workers->wanted == 0) {
        workers->unshared = work;
        return;
    }
    if (workers->count < workers->wanted)
        start_threads(workers);
    keep_threads_apart(workers);
    pthread_mutex_lock(&workers->lock);
    workers->work = work;
    workers->low = 0;
    workers->unfinished = workers->high = work.parts;
    pthread_mutex_unlock(&workers->lock);
    pthread_cond_broadcast(&workers->work_arrived);
}

bool workers_help(struct workers *workers)
{
    pthread_mutex_lock(&workers->lock);
    bool has_part = workers->low < workers->high;
    uint32_t part = workers->high -= has_part;
    pthread_mutex_unlock(&workers->lock);
    if (has_part) {
        workers->work.do_part(workers->work.data, part, workers->workspace);
        workers->unfinished--;
    }
    return has_part;
}

bool workers_are_idle(const struct workers *workers)
{
    return workers->wanted > 0 && workers->unfinished == 0;
}

void workers_finish(struct workers *workers)
{
    for (uint32_t part = 0; part < workers->unshared.parts; part++)
        workers->unshared.do_part(workers->unshared.data, part, workers->workspace);
    workers->unshared.parts = 0;
    while (workers_help(workers))
        continue;
    pthread_mutex_lock(&workers->lock);
    while (workers->unfinished > 0)
        pthread_cond_wait(&workers->part_finished, &workers->lock);
    pthread_mutex_unlock(&workers->lock);
}

size_t workers_wanted(void)
{
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? (size_t)CPU_COUNT(&allowed) - 1
                                                               : 1;
}

struct workers *workers_create(size_t count)
{
    struct workers *workers = malloc(sizeof *workers);
    if (!workers)
        return NULL;
    *workers = (struct workers){.workspace = workspace_create(),
                                .wanted = count < WORKER_LIMIT ? count : WORKER_LIMIT,
                                .callers_processor = -1,
                                .lock = PTHREAD_MUTEX_INITIALIZER,
                                .work_arrived = PTHREAD_COND_INITIALIZER,
                                .part_finished = PTHREAD_COND_INITIALIZER};
    if (workers->workspace)
        return workers;
    free(workers);
    return NULL;
}

void workers_destroy(struct workers *workers)
{
    pthread_mutex_lock(&workers->lock);
    workers->stopping = true;
    pthread_cond_broadcast(&workers->work_arrived);
    pthread_mutex_unlock(&workers->lock);
    for (size_t i = 0; i < workers->count; i++) {
        pthread_join(workers->threads[i].thread, NULL);
        workspace_destroy(workers->threads[i].workspace);
    }
    workspace_destroy(workers->workspace);
    free(workers);
}
