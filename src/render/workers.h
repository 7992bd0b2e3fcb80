/* Threads that draw a batch or stream to the card, while the caller goes on. Idle, they sleep. */
#pragma once

#include "raster/prepared.h"

struct workers;

/* How many threads beside the caller's are worth having here. */
size_t workers_wanted(void);

/* NULL when memory runs out. The threads start with the first work that is worth sharing. */
struct workers *workers_create(size_t count);
void workers_destroy(struct workers *workers);

/* Finishes any earlier work first. The new work's data stays unchanged until that is finished too.
 */
void workers_begin(struct workers *workers, struct shared_work work);
/* Does one part that no worker has taken. False if there is none. */
bool workers_help(struct workers *workers);
/* Whether there are workers, and they have finished. */
bool workers_are_idle(const struct workers *workers);
/* Does the parts that no worker has taken, and waits for the others. */
void workers_finish(struct workers *workers);
