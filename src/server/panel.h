/* Carries out what a command asks of a monitor. */
#pragma once

#include "client.h"

/* May append to the reply. A failure changes nothing. */
bool panel_carry_out(struct client *client, const struct panel_request *request,
                     struct buffer *reply, struct problem *problem);
