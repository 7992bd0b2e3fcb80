/* Timings as text, in the syntax of X's modelines. */
#pragma once

#include "base/buffer.h"
#include "video/mode.h"

struct call;

/* Takes all that follows the word `modeline`, and refuses timings that make no sense. */
bool modeline_take(struct call *call, struct timings *timings);
/* Appends the command that sets this mode, with no line end. False when memory runs out. */
bool modeline_print(struct buffer *text, const struct mode *mode);
