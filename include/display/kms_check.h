/* Finding out that a start would be refused, before a console or the screen is touched. */
#pragma once

#include "display/display.h"

/*
 * False only if the start is sure to fail. With `holder_yields`, whoever holds a card now will be
 * asked to let go of it.
 */
bool kms_check(const struct display_options *options, bool holder_yields, struct problem *problem);
