/* The server's own view of itself and of a connection, shared by its files. */
#pragma once

#include "protocol/session.h"
#include "server/artist.h"
#include "server/frame.h"
#include "server/outbox.h"
#include "server/pacing.h"
#include "server/screenshot.h"
#include "server/server.h"

/* Why a connection's next command cannot run yet. */
enum hold {
    HOLD_NONE,
    HOLD_SLEEP,
    HOLD_KEY,
    HOLD_CLICK,
    HOLD_SYNC,
    HOLD_UNREAD,     /* its next command is a query, and it has too much to read */
    HOLD_SCREENSHOT, /* its own is being encoded, or is waiting for another's */
    HOLD_FLIP,       /* its frame is waiting for its refresh */
    HOLD_COMPOSE,    /* its frame is being drawn */
    HOLD_MONITOR,    /* it is the start-up script, and there is no display yet */
    HOLD_QUIT,
};

enum step {
    STEP_MORE,
    STEP_YIELD,   /* there is more, but others should go first */
    STEP_BLOCKED, /* until a descriptor, client_wake() or the deadline */
};

/* The start-up script is a client whose errors go to the log and whose answers go to stdout. */
struct script {
    const char *path;
    uint64_t errors;
    int file_flags; /* to put back, as the shell or standard output may share them */
    void (*finished)(void *data, bool all_succeeded);
    void *data;
};

struct client {
    struct server *server;
    struct client *next;
    struct script *script; /* NULL for a socket */
    struct watch watch;
    struct timer timer;
    bool readable, awaits_room, runnable;
    bool departed; /* the peer has closed; what it sent still runs */
    bool hurried;  /* its place is needed, so it no longer sleeps or waits */

    struct reader reader;
    struct outbox outbox;
    struct session session;
    unsigned topics;
    uint64_t draw_nanoseconds;
    struct unfinished unfinished;

    enum hold hold;
    uint64_t deadline; /* or FOREVER */
    uint64_t ticket;   /* for a sync, the display's; otherwise its place in a queue */
    enum image_format image_format;
    struct screenshot *screenshot;

    bool in_frame;
    struct frame frame;
    struct frame_cursor cursor;
    struct pacer pacer;
};

struct counters {
    uint64_t commands, errors, dropped, frames, late, connections;
};

struct door;

struct server {
    struct loop *loop;
    struct display *display;
    struct font *font;
    struct artist *artist;
    struct door *door;
    struct script script;
    bool clients_have_drawn; /* other than the script */
    struct client *clients;
    struct scratch scratch;
    struct counters counters;

    size_t frame_bytes;
    uint64_t tickets;
    uint64_t next_flip_time[OUTPUT_LIMIT];
};

/* client.c. Takes over the descriptor on success; NULL with errno set on failure. */
struct client *client_create(struct server *server, int fd, struct script *script);
void client_destroy(struct client *client);
void client_wake(struct client *client);
void client_hold(struct client *client, enum hold hold, uint64_t deadline);
/* Ends the hold with this reply, which may be empty. */
void client_release(struct client *client, const char *reply);
void client_notify(struct client *client, const char *line);
/* Reports an error on the line last taken. */
void client_fail(struct client *client, const struct problem *problem);
/* NULL before the first monitor. */
struct output *client_output(const struct client *client);

/* server.c */
void server_wake_held(struct server *server, enum hold hold);

/* requests.c. Runs the line that the reader shows. */
void requests_run_line(struct client *client, struct text line);
/* Runs and takes the lines that the short cut can parse. False if there were none. */
bool requests_run_plain_lines(struct client *client);

/* holds.c */
enum step hold_continue(struct client *client);
void hold_abandon(struct client *client);

/* present.c */
bool present_set_rate(struct client *client, struct rate rate, struct problem *problem);
void present_request(struct client *client);
enum step present_await_flip(struct client *client);
enum step present_compose(struct client *client);
void present_abandon(struct client *client);

/* status.c. These append whole replies, and return false when memory runs out. */
bool status_info(struct client *client, struct buffer *reply);
bool status_stats(struct client *client, struct buffer *reply);
bool status_outputs(struct client *client, struct buffer *reply);
bool status_modes(struct client *client, struct buffer *reply);

/* door.c */
void door_destroy(struct door *door);
/* Lets newcomers in again if it had stopped: a client has left or the script has paused. */
void door_review(struct server *server);

/* script.c */
void script_fail(struct script *script, uint64_t line, const struct problem *problem);
void script_print(struct outbox *outbox);
void script_end(struct script *script);
