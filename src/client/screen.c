#include "screen.h"

#include <stdlib.h>

#include "base/log.h"
#include "replies.h"

static bool await_reply(const struct screen *screen, struct reply *reply)
{
    if (!reply_await(screen->connection, reply)) {
        log_line("the daemon closed the connection; see its log");
        return false;
    }
    if (reply->kind == REPLY_ERROR)
        log_line("%s", reply->text);
    return true;
}

const char *screen_ask(const struct screen *screen, const char *query)
{
    struct reply reply;
    connection_printf(screen->connection, "%s\n", query);
    return await_reply(screen, &reply) && reply.kind == REPLY_OK ? reply.text : NULL;
}

bool screen_list(const struct screen *screen, const char *query,
                 void (*take)(void *data, const char *item), void *data)
{
    struct reply reply;
    connection_printf(screen->connection, "%s\n", query);
    while (await_reply(screen, &reply)) {
        if (reply.kind != REPLY_ITEM)
            return reply.kind == REPLY_OK;
        take(data, reply.text);
    }
    return false;
}

bool screen_try(const struct screen *screen, const char *command)
{
    struct reply reply;
    bool worked = true;
    connection_printf(screen->connection, "%s\nsync\n", command);
    while (await_reply(screen, &reply)) {
        if (reply.kind == REPLY_OK)
            return worked;
        worked = false;
    }
    return false;
}

bool screen_measure(struct screen *screen)
{
    const char *size = screen_ask(screen, "size");
    if (!size)
        return false;
    char *rest;
    screen->width = (int32_t)strtol(size, &rest, 10);
    screen->height = (int32_t)strtol(rest, NULL, 10);
    return true;
}

bool screen_open(struct screen *screen, struct connection *connection)
{
    *screen = (struct screen){.connection = connection};
    if (!screen_measure(screen))
        return false;
    screen->has_text = screen_try(screen, "text -100 -100 x");
    return true;
}

int screen_exit_status(const struct screen *screen, bool succeeded)
{
    if (succeeded)
        return EXIT_SUCCESS;
    return screen->connection->closed ? EXIT_USAGE_OR_NO_DAEMON : EXIT_COMMAND_FAILED;
}

void screen_text(const struct screen *screen, int32_t x, int32_t y, const char *color,
                 const char *text)
{
    if (screen->has_text)
        connection_printf(screen->connection, "color %s\ntext %d %d %s\n", color, x, y, text);
}
