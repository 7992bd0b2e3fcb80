#include "commands_panel.h"

#include "arguments.h"
#include "protocol/modeline.h"

/* The command's variant is the action. */
static bool handle_action(struct call *call)
{
    call->request->kind = REQUEST_PANEL;
    call->request->panel =
        (struct panel_request){.action = (enum panel_action)call->command->variant};
    return true;
}

/* Monitors differ in what they take, and a refusal by the second could not undo the first. */
static bool need_one_output(struct call *call)
{
    return !call->session->all_outputs ||
           problem_set(call->problem,
                       "%s sets one output, and the pen is on all; send output NAME first",
                       call->command->name);
}

static bool handle_mode(struct call *call)
{
    struct text word;
    return need_one_output(call) && handle_action(call) && take_word(call, &word) &&
           mode_request_parse(word, &call->request->panel.mode, call->problem);
}

static bool handle_modeline(struct call *call)
{
    struct timings timings;
    if (!need_one_output(call) || !handle_action(call) || !modeline_take(call, &timings))
        return false;
    call->request->panel.mode = (struct mode_request){.width = timings.horizontal.visible,
                                                      .height = timings.vertical.visible,
                                                      .timings = timings};
    return true;
}

static bool handle_power(struct call *call)
{
    return handle_action(call) && take_on_off(call, &call->request->panel.on);
}

static bool handle_property(struct call *call)
{
    struct panel_request *panel = &call->request->panel;
    return need_one_output(call) && handle_action(call) && take_word(call, &panel->name) &&
           take_word(call, &panel->value);
}

/* clang-format off */
static const struct command commands[] = {
    {"monitor", "", "List the monitor's name, maker, serial, date and size",
        "monitor", ANSWERS | NEEDS_PICTURE, handle_action, PANEL_MONITOR},
    {"edid", "", "Give the monitor's EDID in hexadecimal",
        "edid", ANSWERS | NEEDS_PICTURE, handle_action, PANEL_EDID},
    {"modes", "", "List the modes of the pen's output",
        "modes", ANSWERS | NEEDS_PICTURE, handle_action, PANEL_MODES},
    {"mode", "WxH[i][@HZ][#N]", "Set the pen's output to a mode, and clear it",
        "mode 1280x720@60", NEEDS_PICTURE, handle_mode, PANEL_MODE},
    {"timings", "", "Give the current mode as a modeline",
        "timings", ANSWERS | NEEDS_PICTURE, handle_action, PANEL_TIMINGS},
    {"modeline", "[\"NAME\"] MHZ H... V... [FLAG...]", "Set custom timings, as cvt prints them",
        "modeline 47.5 1000 1040 1136 1272 600 603 613 624 -hsync +vsync",
        NEEDS_PICTURE, handle_modeline, PANEL_MODE},
    {"power", "on|off", "Wake the monitor, or put it to sleep; the picture stays",
        "power off", NEEDS_PICTURE, handle_power, PANEL_POWER},
    {"properties", "", "List the connector's properties, values and choices",
        "properties", ANSWERS | NEEDS_PICTURE, handle_action, PANEL_PROPERTIES},
    {"property", "NAME VALUE", "Set one of the connector's properties",
        "property broadcast_rgb full", NEEDS_PICTURE, handle_property, PANEL_PROPERTY},
};
/* clang-format on */

const struct command_group panel_commands = {commands, ARRAY_LENGTH(commands)};
