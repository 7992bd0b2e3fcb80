/* Work that may block, on a thread that lasts only as long as the work. */
#pragma once

#include <pthread.h>
#include <semaphore.h>
#include <stdbool.h>

/* Zeroed, it is idle. */
struct errand {
    bool is_under_way, has_thread;
    pthread_t thread;
    sem_t done;
    void (*work)(void *data);
    void *data;
};

/* Starts the work and waits up to 10 ms for it, so that quick work can be collected at once. */
void errand_start(struct errand *errand, void (*work)(void *data), void *data);
/* True once, when the work has been done. It is then idle. */
bool errand_collect(struct errand *errand);
