/* Commands about keys, typed text, the pointer and events. */
#include "commands.h"

#include "../arguments.h"

static bool handle_wait(struct call *call)
{
    enum {
        KEY,
        CLICK,
        TEXT
    };
    static const char *const names[] = {[KEY] = "key", [CLICK] = "click", [TEXT] = "text"};
    struct wait_request *wait = &call->request->wait;
    size_t choice = 0;
    if (!take_choice(call, names, ARRAY_LENGTH(names), &choice))
        return false;
    call->request->kind = choice == TEXT ? REQUEST_WAIT_TEXT : REQUEST_WAIT_PRESS;
    wait->takes_key = choice == KEY || (choice == CLICK && take_if(call, "key"));
    wait->takes_click = choice == CLICK || (choice == KEY && take_if(call, "click"));
    wait->nanoseconds = FOREVER;
    if (choice == TEXT ? take_if(call, "key") || take_if(call, "click") : take_if(call, "text"))
        return fail_usage(call, "text cannot share a wait with a key or a click");
    return !has_more(call) || take_duration(call, &wait->nanoseconds);
}

static bool handle_subscribe(struct call *call)
{
    static const char *const names[] = {"key", "pointer", "touch", "display", "frame"};
    static const enum topic topics[] = {TOPIC_KEY, TOPIC_POINTER, TOPIC_TOUCH, TOPIC_DISPLAY,
                                        TOPIC_FRAME};
    call->request->kind = REQUEST_SUBSCRIBE;
    call->request->topics = 0;
    do {
        size_t choice = 0;
        if (!take_choice(call, names, ARRAY_LENGTH(names), &choice))
            return false;
        call->request->topics |= topics[choice];
    } while (has_more(call));
    return true;
}

static bool handle_cursor(struct call *call)
{
    call->request->kind = REQUEST_CURSOR;
    return take_on_off(call, &call->request->on);
}

/* clang-format off */
static const struct command commands[] = {
    {"wait", "key|click|text ... [SECONDS]", "Wait for a key, a click or a typed line",
        "wait key click 10", ANSWERS, handle_wait, 0},
    {"subscribe", "key|pointer|touch|display|frame ...", "Send events as they happen",
        "subscribe key pointer", 0, handle_subscribe, 0},
    {"unsubscribe", "", "Stop sending events",
        "unsubscribe", 0, make_bare_request, REQUEST_UNSUBSCRIBE},
    {"cursor", "on|off", "Show the pointer; it is never part of the picture",
        "cursor on", 0, handle_cursor, 0},
};
/* clang-format on */

const struct command_group input_commands = {commands, ARRAY_LENGTH(commands)};
