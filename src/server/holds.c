/* Takes a held client one step further, if it can go. */
#include "server/client.h"

enum {
    ALL_UNREAD_LIMIT = 256 << 20,
};

static enum step release_if(struct client *client, bool over, const char *reply)
{
    if (over)
        client_release(client, reply);
    return over ? STEP_MORE : STEP_BLOCKED;
}

static bool time_is_up(const struct client *client)
{
    return client->hurried || loop_now() >= client->deadline;
}

static size_t all_unread_bytes(const struct server *server)
{
    size_t bytes = 0;
    for (const struct client *client = server->clients; client; client = client->next)
        bytes += buffer_length(&client->outbox.bytes);
    return bytes;
}

static bool start_screenshot(struct client *client, struct problem *problem)
{
    struct server *server = client->server;
    if (all_unread_bytes(server) >= ALL_UNREAD_LIMIT) {
        return problem_set(problem,
                           "unread replies together are at their limit of %d MiB; close the "
                           "clients that do not read",
                           ALL_UNREAD_LIMIT >> 20);
    }
    artist_settle(server->artist);
    client->screenshot =
        screenshot_create(output_picture(client_output(client)), client->image_format);
    return client->screenshot || problem_out_of_memory(problem);
}

static void end_screenshot(struct client *client)
{
    client_release(client, "");
    if (client->screenshot)
        screenshot_destroy(client->screenshot);
    client->screenshot = NULL;
    server_wake_held(client->server, HOLD_SCREENSHOT);
}

/* One at a time, in order of asking, bounds the memory. */
static bool is_next_for_screenshot(const struct client *client)
{
    for (const struct client *other = client->server->clients; other; other = other->next) {
        if (other->hold == HOLD_SCREENSHOT && other->ticket < client->ticket)
            return false;
    }
    return true;
}

static enum step continue_screenshot(struct client *client)
{
    struct problem problem;
    if (!client->screenshot && !is_next_for_screenshot(client))
        return STEP_BLOCKED;
    bool succeeded = client->screenshot || start_screenshot(client, &problem);
    if (succeeded) {
        enum screenshot_status status = screenshot_step(client->screenshot);
        if (status == SCREENSHOT_MORE)
            return STEP_MORE;
        succeeded = (status == SCREENSHOT_DONE &&
                     outbox_add_file(&client->outbox, screenshot_file(client->screenshot))) ||
                    problem_out_of_memory(&problem);
    }
    end_screenshot(client);
    if (!succeeded)
        client_fail(client, &problem);
    return STEP_YIELD;
}

static enum step continue_sync(struct client *client)
{
    const struct display *display = client->server->display;
    if (!display_is_synced(display, client->ticket))
        return STEP_BLOCKED;
    const struct problem *failure = display_failure(display);
    client_release(client, failure ? "" : "ok\n");
    if (failure)
        client_fail(client, failure);
    return STEP_MORE;
}

enum step hold_continue(struct client *client)
{
    const struct display *display = client->server->display;
    switch (client->hold) {
    case HOLD_SLEEP:
        return release_if(client, time_is_up(client), "");
    case HOLD_KEY:
    case HOLD_CLICK:
        return release_if(client, time_is_up(client), "ok timeout\n");
    case HOLD_SYNC:
        return continue_sync(client);
    case HOLD_UNREAD:
        return release_if(client, outbox_takes_answers(&client->outbox), "");
    case HOLD_MONITOR:
        return release_if(client, display_output_count(display) > 0, "");
    case HOLD_SCREENSHOT:
        return continue_screenshot(client);
    case HOLD_FLIP:
        return present_await_flip(client);
    case HOLD_COMPOSE:
        return present_compose(client);
    default:
        return STEP_BLOCKED;
    }
}

void hold_abandon(struct client *client)
{
    if (client->hold == HOLD_SCREENSHOT)
        end_screenshot(client);
    else if (client->hold == HOLD_COMPOSE)
        present_abandon(client);
}
