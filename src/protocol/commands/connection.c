/* Commands about the connection itself. */
#include "commands.h"

#include "../arguments.h"

static bool request_switch(struct call *call, enum request_kind kind, const char *off,
                           const char *on)
{
    size_t choice = 0;
    bool taken = take_choice(call, (const char *[]){off, on}, 2, &choice);
    *call->request = (struct request){.kind = kind, .on = choice == 1};
    return taken;
}

static bool handle_cancel(struct call *call)
{
    *call->request = (struct request){.kind = REQUEST_CANCEL, .on = take_if(call, "own")};
    return true;
}

static bool handle_onclose(struct call *call)
{
    return request_switch(call, REQUEST_CANCEL_ON_CLOSE, "finish", "cancel");
}

static bool handle_onerror(struct call *call)
{
    return request_switch(call, REQUEST_STOP_ON_ERROR, "continue", "stop");
}

/* clang-format off */
static const struct command commands[] = {
    {"quit", "", "Close this connection",
        "quit", 0, make_bare_request, REQUEST_QUIT},
    {"cancel", "[own]", "Drop the work that closed connections have left",
        "cancel", 0, handle_cancel, 0},
    {"onclose", "finish|cancel", "Say what becomes of this connection's work if it closes",
        "onclose cancel", 0, handle_onclose, 0},
    {"onerror", "continue|stop", "Say whether this connection's commands go on after an error",
        "onerror stop", 0, handle_onerror, 0},
    {"encoding", "NAME", "Name the code page of this connection's later lines",
        "encoding windows-1251", 0, handle_encoding, 0},
};
/* clang-format on */

const struct command_group connection_commands = {commands, ARRAY_LENGTH(commands)};
