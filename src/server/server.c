/* The server's life, and the news that it passes on to clients. */
#include <stdio.h>
#include <stdlib.h>

#include "server/client.h"

enum {
    EVENT_SIZE = 160,
};

struct server *server_create(struct loop *loop, struct display *display, struct font *font)
{
    struct server *server = malloc(sizeof *server);
    if (!server)
        return NULL;
    *server = (struct server){
        .loop = loop, .display = display, .font = font, .artist = artist_create(display)};
    if (!server->artist) {
        free(server);
        return NULL;
    }
    return server;
}

void server_destroy(struct server *server)
{
    if (server->door)
        door_destroy(server->door);
    for (struct client *client = server->clients, *next; client; client = next) {
        next = client->next;
        client_destroy(client);
    }
    artist_destroy(server->artist);
    free(server);
}

void server_wake_held(struct server *server, enum hold hold)
{
    for (struct client *client = server->clients; client; client = client->next) {
        if (client->hold == hold)
            client_wake(client);
    }
}

static void publish(struct server *server, enum topic topic, const char *line)
{
    for (struct client *client = server->clients; client; client = client->next) {
        if (client->topics & topic) {
            client_notify(client, line);
            client_wake(client);
        }
    }
}

static void answer_waiting(struct server *server, enum hold hold, const char *reply)
{
    for (struct client *client = server->clients; client; client = client->next) {
        if (client->hold == hold) {
            client_release(client, reply);
            client_wake(client);
        }
    }
}

void server_display_progressed(struct server *server)
{
    server_wake_held(server, HOLD_SYNC);
    server_wake_held(server, HOLD_FLIP);
}

void server_output_changed(struct server *server, struct output *output, enum output_event event)
{
    static const char *const names[] = {[OUTPUT_CONNECTED] = "connected",
                                        [OUTPUT_DISCONNECTED] = "disconnected",
                                        [OUTPUT_ACTIVE] = "active",
                                        [OUTPUT_INACTIVE] = "inactive"};
    char line[EVENT_SIZE];
    snprintf(line, sizeof line, "event display %.64s %s\n", output_state(output)->name,
             names[event]);
    publish(server, TOPIC_DISPLAY, line);
    server_wake_held(server, HOLD_MONITOR);
    server_display_progressed(server);
}

void server_key(struct server *server, const char *key, bool down)
{
    char line[EVENT_SIZE];
    snprintf(line, sizeof line, "event key %.64s %s\n", key, down ? "down" : "up");
    publish(server, TOPIC_KEY, line);
    snprintf(line, sizeof line, "ok %.64s\n", key);
    if (down)
        answer_waiting(server, HOLD_KEY, line);
}

void server_pointer_moved(struct server *server, int32_t x, int32_t y)
{
    char line[EVENT_SIZE];
    snprintf(line, sizeof line, "event pointer %d %d move\n", x, y);
    publish(server, TOPIC_POINTER, line);
}

void server_button(struct server *server, int32_t x, int32_t y, const char *button, bool down)
{
    char line[EVENT_SIZE];
    snprintf(line, sizeof line, "event pointer %d %d %s %.64s\n", x, y, down ? "down" : "up",
             button);
    publish(server, TOPIC_POINTER, line);
    snprintf(line, sizeof line, "ok %d %d\n", x, y);
    if (down)
        answer_waiting(server, HOLD_CLICK, line);
}
