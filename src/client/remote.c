#include "remote.h"

#include <stdlib.h>

#include "base/log.h"
#include "replies.h"

static bool await_reply(const struct remote *remote, struct reply *reply)
{
    if (!reply_await(remote->connection, reply)) {
        log_line("the daemon closed the connection; see its log");
        return false;
    }
    if (reply->kind == REPLY_ERROR)
        log_line("%s", reply->text);
    return true;
}

const char *remote_ask(const struct remote *remote, const char *query)
{
    struct reply reply;
    connection_printf(remote->connection, "%s\n", query);
    return await_reply(remote, &reply) && reply.kind == REPLY_OK ? reply.text : NULL;
}

bool remote_list(const struct remote *remote, const char *query,
                 void (*take)(void *data, const char *item), void *data)
{
    struct reply reply;
    connection_printf(remote->connection, "%s\n", query);
    while (await_reply(remote, &reply)) {
        if (reply.kind != REPLY_ITEM)
            return reply.kind == REPLY_OK;
        take(data, reply.text);
    }
    return false;
}

bool remote_try(const struct remote *remote, const char *command)
{
    struct reply reply;
    bool worked = true;
    connection_printf(remote->connection, "%s\nsync\n", command);
    while (await_reply(remote, &reply)) {
        if (reply.kind == REPLY_OK)
            return worked;
        worked = false;
    }
    return false;
}

bool remote_measure(struct remote *remote)
{
    const char *size = remote_ask(remote, "size");
    if (!size)
        return false;
    char *rest;
    remote->width = (int32_t)strtol(size, &rest, 10);
    remote->height = (int32_t)strtol(rest, NULL, 10);
    return true;
}

bool remote_open(struct remote *remote, struct connection *connection)
{
    *remote = (struct remote){.connection = connection};
    if (!remote_measure(remote))
        return false;
    remote->has_text = remote_try(remote, "text -100 -100 x");
    return true;
}

int remote_exit_status(const struct remote *remote, bool succeeded)
{
    if (succeeded)
        return EXIT_SUCCESS;
    return remote->connection->closed ? EXIT_USAGE_OR_NO_DAEMON : EXIT_COMMAND_FAILED;
}

void remote_text(const struct remote *remote, int32_t x, int32_t y, const char *color,
                 const char *text)
{
    if (remote->has_text)
        connection_printf(remote->connection, "color %s\ntext %d %d %s\n", color, x, y, text);
}
