/* Carries out what a command asks of the server. */
#pragma once

#include "client.h"

/*
 * May append to the reply, or leave the client a wait. A failure changes nothing. REQUEST_CANCEL is
 * about other clients, and is left to the caller.
 */
bool request_carry_out(struct client *client, const struct request *request, struct buffer *reply,
                       struct problem *problem);
