#include "commands_panel.h"

#include "arguments.h"

/* The command's variant is the action. */
static bool handle_action(struct call *call)
{
    call->request->kind = REQUEST_PANEL;
    call->request->panel =
        (struct panel_request){.action = (enum panel_action)call->command->variant};
    return true;
}

static bool handle_mode(struct call *call)
{
    struct text word;
    return handle_action(call) && take_word(call, &word) &&
           size_and_rate_parse(word, &call->request->panel.mode, call->problem);
}

/* clang-format off */
static const struct command commands[] = {
    {"modes", "", "List the modes of the pen's output",
        "modes", ANSWERS | NEEDS_PICTURE, handle_action, PANEL_MODES},
    {"mode", "WxH[@HZ]", "Set the pen's output to a mode, and clear it",
        "mode 1280x720@60", NEEDS_PICTURE, handle_mode, PANEL_MODE},
};
/* clang-format on */

const struct command_group panel_commands = {commands, ARRAY_LENGTH(commands)};
