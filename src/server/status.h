/* Replies that describe the daemon and its outputs. Each is false when memory runs out. */
#pragma once

#include "client.h"

bool status_info(const struct client *client, struct buffer *reply);
bool status_stats(struct client *client, struct buffer *reply);
bool status_outputs(const struct client *client, struct buffer *reply);
