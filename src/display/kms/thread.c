#include "thread.h"

#include <pthread.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

struct kms_thread {
    struct loop *loop;
    struct watch finished; /* an eventfd that the thread writes after each job */
    void (*run)(void *data);
    void (*done)(void *data);
    void *data;
    pthread_t id;
    bool is_busy; /* the loop's own view */

    pthread_mutex_t lock; /* over all that follows */
    pthread_cond_t changed;
    bool has_job, must_stop;
};

static void *work(void *data)
{
    struct kms_thread *thread = data;
    pthread_mutex_lock(&thread->lock);
    while (!thread->must_stop) {
        if (!thread->has_job) {
            pthread_cond_wait(&thread->changed, &thread->lock);
            continue;
        }
        pthread_mutex_unlock(&thread->lock);
        thread->run(thread->data);
        pthread_mutex_lock(&thread->lock);
        thread->has_job = false;
        eventfd_write(thread->finished.fd, 1);
        pthread_cond_broadcast(&thread->changed);
    }
    pthread_mutex_unlock(&thread->lock);
    return NULL;
}

void thread_finish(struct kms_thread *thread)
{
    eventfd_t count;
    pthread_mutex_lock(&thread->lock);
    while (thread->has_job)
        pthread_cond_wait(&thread->changed, &thread->lock);
    pthread_mutex_unlock(&thread->lock);
    eventfd_read(thread->finished.fd, &count);
    thread->is_busy = false;
}

/* The loop may hold an event from a job that thread_finish() has already dealt with. */
static void report(void *data, uint32_t events)
{
    struct kms_thread *thread = data;
    eventfd_t count;
    (void)events;
    if (eventfd_read(thread->finished.fd, &count) != 0)
        return;
    thread_finish(thread);
    thread->done(thread->data);
}

static void free_thread(struct kms_thread *thread)
{
    loop_unwatch(thread->loop, &thread->finished);
    if (thread->finished.fd >= 0)
        close(thread->finished.fd);
    free(thread);
}

struct kms_thread *thread_create(struct loop *loop, void (*run)(void *data),
                                 void (*done)(void *data), void *data)
{
    struct kms_thread *thread = malloc(sizeof *thread);
    if (!thread)
        return NULL;
    *thread =
        (struct kms_thread){.loop = loop,
                            .finished = {eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK), report, thread},
                            .run = run,
                            .done = done,
                            .data = data,
                            .lock = PTHREAD_MUTEX_INITIALIZER,
                            .changed = PTHREAD_COND_INITIALIZER};
    if (loop_watch(loop, &thread->finished, EPOLLIN) &&
        pthread_create(&thread->id, NULL, work, thread) == 0)
        return thread;
    free_thread(thread);
    return NULL;
}

static void tell_thread(struct kms_thread *thread, bool *flag)
{
    pthread_mutex_lock(&thread->lock);
    *flag = true;
    pthread_mutex_unlock(&thread->lock);
    pthread_cond_broadcast(&thread->changed);
}

void thread_destroy(struct kms_thread *thread)
{
    if (!thread)
        return;
    tell_thread(thread, &thread->must_stop);
    pthread_join(thread->id, NULL);
    free_thread(thread);
}

bool thread_is_busy(const struct kms_thread *thread)
{
    return thread->is_busy;
}

void thread_start(struct kms_thread *thread)
{
    thread->is_busy = true;
    tell_thread(thread, &thread->has_job);
}
