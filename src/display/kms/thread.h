/*
 * A thread for one job that may block in the kernel, such as a flush or a probe. While it is busy,
 * what the job reads and writes is the thread's alone. No job touches a pixel.
 */
#pragma once

#include "base/loop.h"

struct kms_thread;

/* `run` is called on the thread, and then `done` from the loop. NULL on failure. */
struct kms_thread *thread_create(struct loop *loop, void (*run)(void *data),
                                 void (*done)(void *data), void *data);
/* Takes NULL too. */
void thread_destroy(struct kms_thread *thread);

/* From thread_start() until just before `done`. */
bool thread_is_busy(const struct kms_thread *thread);
/* It must not be busy. */
void thread_start(struct kms_thread *thread);
/* Waits until `run` has returned, if it is busy. `done` is then not called. */
void thread_finish(struct kms_thread *thread);
