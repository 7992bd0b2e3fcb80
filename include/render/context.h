/*
 * One client's drawing. Commands are added to its list, which is drawn as soon as it has any, or
 * from context_open_frame() is held back until context_present().
 */
#pragma once

#include "base/rate.h"
#include "render/progress.h"
#include "render/renderer.h"

struct context;

/* NULL when memory runs out. */
struct context *context_create(struct renderer *renderer);
/* Drops whatever has not been drawn. */
void context_destroy(struct context *context);

/* Add to it only while the context has no work. */
struct list *context_list(struct context *context);
bool context_has_work(const struct context *context);
/* After a failure there may still be work. */
enum step context_step(struct context *context, struct progress *progress);
/* Frees the memory of an empty list. */
void context_shrink(struct context *context);

/* These need a context with no work. The rate counts refreshes of the pen's output. */
void context_open_frame(struct context *context);
void context_present(struct context *context, size_t output);
bool context_set_rate(struct context *context, size_t output, struct rate rate,
                      struct problem *problem);
