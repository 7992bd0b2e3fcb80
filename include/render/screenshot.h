/* Encodes a picture as a file, a little at a time, so that other clients get their turns. */
#pragma once

#include "base/step.h"
#include "render/picture_query.h"
#include "render/renderer.h"

struct screenshot;

/* `append` takes the file's bytes, and is false when memory runs out. So is a NULL result. */
struct screenshot *screenshot_create(struct renderer *renderer, size_t output,
                                     enum picture_answer format,
                                     bool (*append)(void *data, const void *bytes, size_t size),
                                     void *data);
/* Also takes NULL. */
void screenshot_destroy(struct screenshot *screenshot);

/* May be blocked until the renderer has progressed. */
enum step screenshot_step(struct screenshot *screenshot, struct problem *problem);
