/* Encodes a picture as a file, a little at a time, so that other clients get their turns. */
#pragma once

#include "base/step.h"
#include "render/picture_query.h"
#include "render/renderer.h"

struct screenshot;

/*
 * The query gives the file's format and depth. `append` takes the file's bytes. When memory runs
 * out, `append` returns false, and this function returns NULL.
 */
struct screenshot *screenshot_create(struct renderer *renderer, size_t output,
                                     struct picture_query query,
                                     bool (*append)(void *data, const void *bytes, size_t size),
                                     void *data);
/* Also takes NULL. */
void screenshot_destroy(struct screenshot *screenshot);

/* May be blocked until the renderer has progressed. */
enum step screenshot_step(struct screenshot *screenshot, struct problem *problem);
