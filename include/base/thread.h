/* Starts a thread with a small stack, as the usual 8 MiB counts against a cap on memory. */
#pragma once

#include <pthread.h>

/* Returns 0 or an errno, as pthread_create() does. */
static inline int thread_spawn(pthread_t *thread, size_t stack_size, void *(*run)(void *data),
                               void *data)
{
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, stack_size);
    int error = pthread_create(thread, &attributes, run, data);
    pthread_attr_destroy(&attributes);
    return error;
}
