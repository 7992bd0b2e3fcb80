/* The `image` command, from its first line to its `end`. */
#pragma once

#include "call.h"

bool handle_image(struct call *call);
/* Goes on with the session's open body. */
enum run_end image_continue(struct run *run, struct reader *reader);
