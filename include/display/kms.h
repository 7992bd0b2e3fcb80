/* The display of a real card, through the kernel's mode setting. */
#pragma once

#include "display/display.h"
#include "seat/seat.h"

/* With cards but no monitor, this succeeds, and outputs arrive later. */
struct display *display_create_kms(struct loop *loop, struct seat *seat,
                                   const struct display_options *options, struct problem *problem);
