/* The headless display: ordinary memory, where all work is done at once. */
#pragma once

#include "display/display.h"

/* One output of options->mode's size at 60 Hz. */
struct display *display_create_memory(struct loop *loop, const struct display_options *options,
                                      struct problem *problem);
