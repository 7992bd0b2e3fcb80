/* The keys, listed along the foot of the screen. Each is also a button, for a touchscreen. */
#pragma once

#include "state.h"

int32_t legend_text_size(const struct remote *remote);
/* The legend fills the rows from here down. */
int32_t legend_top(const struct remote *remote);
void legend_draw(const struct lab *lab);
enum lab_action legend_action_at(const struct remote *remote, int32_t x, int32_t y);
enum lab_action legend_action_of_key(const char *key);
