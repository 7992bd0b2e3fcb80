/* Threads that draw a batch's bands while the caller fills the next batch. Idle, they sleep. */
#pragma once

#include "batch.h"

struct workers;

/* How many threads beside the caller's are worth having here. */
size_t workers_wanted(void);

/* NULL when memory runs out. The threads start with the first batch that is worth sharing. */
struct workers *workers_create(size_t count);
void workers_destroy(struct workers *workers);

/* The last batch must be finished. This one stays unchanged until it is. */
void workers_begin(struct workers *workers, const struct batch *batch);
/* Draws the bands that no worker has taken, and waits for the others. */
void workers_finish(struct workers *workers);
