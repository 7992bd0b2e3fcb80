#include "protocol/session.h"

#include "protocol/arguments.h"
#include "protocol/commands.h"

struct session session_start(struct font *font)
{
    struct session session = {.pen = PEN_DEFAULT};
    session.pen.font = font;
    return session;
}

void scratch_release(struct scratch *scratch)
{
    buffer_release(&scratch->line);
    buffer_release(&scratch->points);
}

bool session_run(struct call *call, struct text line)
{
    struct text name;
    call->request.kind = REQUEST_NONE;
    call->command = NULL;
    if (!line_normalise(&line, &call->scratch->line, call->problem))
        return false;
    call->line = line;
    call->words = words_of(line);
    if (!words_next(&call->words, &name) || *name.bytes == '#')
        return true;

    const struct command *command = command_find(name, &call->words, call->problem);
    if (!command)
        return false;
    if (command->flags & ANSWERS && !call->reply) {
        call->request.kind = REQUEST_LATER;
        return true;
    }
    call->command = command;
    if (command->flags & NEEDS_PICTURE && !need_picture(call))
        return false;
    return command->handler(call) && (!has_more(call) || fail_too_many(call));
}
