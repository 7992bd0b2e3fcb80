#include "display/worker.h"

#include <pthread.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

struct cursor_move {
    int fd;
    uint32_t crtc;
    int32_t x, y;
};

struct orders {
    bool has_job, has_move;
    struct job job;
    struct cursor_move move;
};

struct worker {
    struct loop *loop;
    struct watch bell; /* an eventfd that the thread rings when a job is done */
    void (*done)(void *data);
    void *data;
    pthread_t thread;

    pthread_mutex_t lock; /* over all that follows */
    pthread_cond_t changed;
    struct orders orders;
    bool is_busy, must_stop;
};

int route_show(struct route route, uint32_t framebuffer)
{
    return drmModeSetCrtc(route.fd, route.crtc, framebuffer, 0, 0, &route.connector, 1,
                          &route.mode);
}

/*
 * Returns whether the job has ended. Failures go unreported: they mean that the console or the
 * card has just gone, and the whole picture is shown again when it returns.
 */
static bool run_job(const struct job *job)
{
    if (!job->is_flip) {
        drmModeClip clip = {(uint16_t)job->damage.x0, (uint16_t)job->damage.y0,
                            (uint16_t)(job->damage.x1 + 1), (uint16_t)(job->damage.y1 + 1)};
        drmModeDirtyFB(job->route.fd, job->framebuffer, &clip, 1);
        return true;
    }
    if (drmModePageFlip(job->route.fd, job->route.crtc, job->framebuffer, DRM_MODE_PAGE_FLIP_EVENT,
                        job->flip_data) == 0)
        return false;
    /* Not every driver can flip. */
    route_show(job->route, job->framebuffer);
    return true;
}

static bool has_orders(const struct worker *worker)
{
    return worker->orders.has_job || worker->orders.has_move;
}

/* Returns false when it is time to stop. */
static bool await_orders(struct worker *worker, struct orders *orders)
{
    pthread_mutex_lock(&worker->lock);
    worker->is_busy = false;
    pthread_cond_broadcast(&worker->changed);
    while (!has_orders(worker) && !worker->must_stop)
        pthread_cond_wait(&worker->changed, &worker->lock);
    *orders = worker->orders;
    worker->orders = (struct orders){0};
    bool goes_on = worker->is_busy = !worker->must_stop;
    pthread_mutex_unlock(&worker->lock);
    return goes_on;
}

static void *work(void *data)
{
    struct worker *worker = data;
    for (struct orders orders; await_orders(worker, &orders);) {
        if (orders.has_move)
            drmModeMoveCursor(orders.move.fd, orders.move.crtc, orders.move.x, orders.move.y);
        if (orders.has_job && run_job(&orders.job))
            eventfd_write(worker->bell.fd, 1);
    }
    return NULL;
}

static bool bell_has_rung(const struct worker *worker)
{
    eventfd_t count;
    return eventfd_read(worker->bell.fd, &count) == 0;
}

static void answer_bell(void *data, uint32_t events)
{
    struct worker *worker = data;
    (void)events;
    if (bell_has_rung(worker))
        worker->done(worker->data);
}

static void free_worker(struct worker *worker)
{
    loop_unwatch(worker->loop, &worker->bell);
    if (worker->bell.fd >= 0)
        close(worker->bell.fd);
    free(worker);
}

struct worker *worker_create(struct loop *loop, void (*done)(void *data), void *data)
{
    struct worker *worker = malloc(sizeof *worker);
    if (!worker)
        return NULL;
    *worker = (struct worker){.loop = loop,
                              .bell = {eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK), answer_bell, worker},
                              .done = done,
                              .data = data,
                              .lock = PTHREAD_MUTEX_INITIALIZER,
                              .changed = PTHREAD_COND_INITIALIZER};
    if (loop_watch(loop, &worker->bell, EPOLLIN) &&
        pthread_create(&worker->thread, NULL, work, worker) == 0)
        return worker;
    free_worker(worker);
    return NULL;
}

static void wake_and_unlock(struct worker *worker)
{
    pthread_mutex_unlock(&worker->lock);
    pthread_cond_broadcast(&worker->changed);
}

void worker_destroy(struct worker *worker)
{
    pthread_mutex_lock(&worker->lock);
    worker->must_stop = true;
    wake_and_unlock(worker);
    pthread_join(worker->thread, NULL);
    free_worker(worker);
}

void worker_submit(struct worker *worker, const struct job *job)
{
    pthread_mutex_lock(&worker->lock);
    worker->orders.job = *job;
    worker->orders.has_job = true;
    wake_and_unlock(worker);
}

void worker_move_cursor(struct worker *worker, const struct route *route, int32_t x, int32_t y)
{
    pthread_mutex_lock(&worker->lock);
    worker->orders.move = (struct cursor_move){route->fd, route->crtc, x, y};
    worker->orders.has_move = true;
    wake_and_unlock(worker);
}

bool worker_drain(struct worker *worker)
{
    pthread_mutex_lock(&worker->lock);
    while (has_orders(worker) || worker->is_busy)
        pthread_cond_wait(&worker->changed, &worker->lock);
    pthread_mutex_unlock(&worker->lock);
    return bell_has_rung(worker);
}
