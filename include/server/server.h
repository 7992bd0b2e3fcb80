/* Serves the protocol to many clients on one display, without ever blocking on one of them. */
#pragma once

#include "base/loop.h"
#include "base/reader.h"
#include "display/display.h"
#include "render/renderer.h"

struct server;

/* NULL when memory runs out. The server does not listen to the display: pass it the news below. */
struct server *server_create(struct loop *loop, struct display *display, struct font *font);
void server_destroy(struct server *server);

struct renderer *server_renderer(const struct server *server);

/* Accepts clients on a listening socket, which stays the caller's. */
bool server_accept_on(struct server *server, int socket, struct problem *problem);

/* Runs the commands in a file, logging errors as PATH:LINE, and then calls `finished`. */
bool server_run_script(struct server *server, const char *path,
                       void (*finished)(void *data, bool all_succeeded), void *data,
                       struct problem *problem);

/*
 * Clears the pictures and runs the script again, as a picture has changed size. It does nothing
 * once a client has drawn or set a mode, or if the script is not a file that can be read twice.
 */
void server_restart_script(struct server *server);

/* News from the display. */
void server_output_changed(struct server *server, struct output *output, enum output_event event);
void server_display_progressed(struct server *server);
void server_frame_shown(struct server *server, const struct output *output, uint64_t refresh,
                        uint64_t time);

/* News from input devices. Names are evdev's, such as KEY_A and BTN_LEFT. */
void server_key(struct server *server, const char *key, bool down);
void server_pointer_moved(struct server *server, int32_t x, int32_t y);
void server_button(struct server *server, int32_t x, int32_t y, const char *button, bool down);
/* The change is "down", "move" or "up". */
void server_touch(struct server *server, unsigned id, int32_t x, int32_t y, const char *change);
/* A line that was typed, or with a failure, why it could not be read. */
void server_typed(struct server *server, struct text line, const struct problem *failure);
void server_input_dropped(struct server *server);

/* Whether a script has been waiting for text ever since that time, on loop_now()'s clock. */
bool server_awaits_text_since(const struct server *server, uint64_t time);
