/* Ctrl-C and SIGTERM take back the work that the client has sent. No other ending does. */
#pragma once

#include "connection.h"

/* Until interrupt_forget(), either signal has the daemon drop the work of this connection. */
void interrupt_cancels(const struct connection *connection);
void interrupt_forget(void);
