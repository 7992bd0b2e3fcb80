/*
 * After `onclose cancel`, the daemon drops the client's work however the client ends. Only SIGINT
 * and SIGTERM should do that, and not a closed pipe, a hang-up or SIGKILL. So a second process, the
 * keeper, holds the socket too. Those two signals end it with the client. If the client ends in any
 * other way, the keeper stays until what was sent has run.
 */
#pragma once

/* Only the first call does anything. If no process can be made, the client goes on without one. */
void keeper_start(int socket);
/* Ends it, if there is one. */
void keeper_stop(void);
