/* Carries out what a command asks of a monitor. */
#pragma once

#include "client.h"

/* Puts the client's pen on the output of that name, or on all. */
bool panel_choose_output(struct client *client, struct text name, struct problem *problem);
/* May append to the reply. A failure changes nothing. */
bool panel_carry_out(struct client *client, const struct panel_request *request,
                     struct buffer *reply, struct problem *problem);
