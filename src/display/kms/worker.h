/*
 * A thread for one job that may block in the kernel, such as a flush or a probe. While it is busy,
 * what the job reads and writes is the thread's alone. No job touches a pixel.
 */
#pragma once

#include "base/loop.h"

struct worker;

/* `run` is called on the thread, and then `done` from the loop. NULL on failure. */
struct worker *worker_create(struct loop *loop, void (*run)(void *data), void (*done)(void *data),
                             void *data);
/* Takes NULL too. */
void worker_destroy(struct worker *worker);

/* From worker_start() until just before `done`. */
bool worker_is_busy(const struct worker *worker);
/* It must not be busy. */
void worker_start(struct worker *worker);
/* Waits until `run` has returned, if it is busy. `done` is then not called. */
void worker_finish(struct worker *worker);
