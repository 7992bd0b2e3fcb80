#include "worker.h"

#include <pthread.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

struct worker {
    struct loop *loop;
    struct watch finished; /* an eventfd that the thread writes after each job */
    void (*run)(void *data);
    void (*done)(void *data);
    void *data;
    pthread_t thread;
    bool is_busy; /* the loop's own view */

    pthread_mutex_t lock; /* over all that follows */
    pthread_cond_t changed;
    bool has_job, must_stop;
};

static void *work(void *data)
{
    struct worker *worker = data;
    pthread_mutex_lock(&worker->lock);
    while (!worker->must_stop) {
        if (!worker->has_job) {
            pthread_cond_wait(&worker->changed, &worker->lock);
            continue;
        }
        pthread_mutex_unlock(&worker->lock);
        worker->run(worker->data);
        pthread_mutex_lock(&worker->lock);
        worker->has_job = false;
        eventfd_write(worker->finished.fd, 1);
        pthread_cond_broadcast(&worker->changed);
    }
    pthread_mutex_unlock(&worker->lock);
    return NULL;
}

void worker_finish(struct worker *worker)
{
    eventfd_t count;
    pthread_mutex_lock(&worker->lock);
    while (worker->has_job)
        pthread_cond_wait(&worker->changed, &worker->lock);
    pthread_mutex_unlock(&worker->lock);
    eventfd_read(worker->finished.fd, &count);
    worker->is_busy = false;
}

/* The loop may hold an event from a job that worker_finish() has already dealt with. */
static void report(void *data, uint32_t events)
{
    struct worker *worker = data;
    eventfd_t count;
    (void)events;
    if (eventfd_read(worker->finished.fd, &count) != 0)
        return;
    worker_finish(worker);
    worker->done(worker->data);
}

static void free_worker(struct worker *worker)
{
    loop_unwatch(worker->loop, &worker->finished);
    if (worker->finished.fd >= 0)
        close(worker->finished.fd);
    free(worker);
}

struct worker *worker_create(struct loop *loop, void (*run)(void *data), void (*done)(void *data),
                             void *data)
{
    struct worker *worker = malloc(sizeof *worker);
    if (!worker)
        return NULL;
    *worker = (struct worker){.loop = loop,
                              .finished = {eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK), report, worker},
                              .run = run,
                              .done = done,
                              .data = data,
                              .lock = PTHREAD_MUTEX_INITIALIZER,
                              .changed = PTHREAD_COND_INITIALIZER};
    if (loop_watch(loop, &worker->finished, EPOLLIN) &&
        pthread_create(&worker->thread, NULL, work, worker) == 0)
        return worker;
    free_worker(worker);
    return NULL;
}

static void tell_thread(struct worker *worker, bool *flag)
{
    pthread_mutex_lock(&worker->lock);
    *flag = true;
    pthread_mutex_unlock(&worker->lock);
    pthread_cond_broadcast(&worker->changed);
}

void worker_destroy(struct worker *worker)
{
    if (!worker)
        return;
    tell_thread(worker, &worker->must_stop);
    pthread_join(worker->thread, NULL);
    free_worker(worker);
}

bool worker_is_busy(const struct worker *worker)
{
    return worker->is_busy;
}

void worker_start(struct worker *worker)
{
    worker->is_busy = true;
    tell_thread(worker, &worker->has_job);
}
