/* The display of a real card, through the kernel's mode setting. */
#pragma once

#include <stdio.h>

#include "display/display.h"
#include "seat/seat.h"

/* With cards but no monitor, this succeeds, and outputs arrive later. */
struct display *display_create_kms(struct loop *loop, struct seat *seat,
                                   const struct display_options *options, struct problem *problem);
/* Prints a card (NULL for all) with its outputs, modes and formats, and changes nothing. */
bool kms_list(FILE *file, const char *path, struct problem *problem);

/*
 * Looks at the cards before a console or the screen is touched, and is false only if the start is
 * sure to fail. With `holder_yields`, whoever holds a card now will be
 * asked to let go of it.
 */
bool kms_check(const struct display_options *options, bool holder_yields, struct problem *problem);
