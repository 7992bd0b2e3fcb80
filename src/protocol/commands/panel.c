/* Commands about a monitor and its modes. */
#include "commands.h"

#include <math.h>

#include "../arguments.h"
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

static bool handle_format(struct call *call)
{
    const char *names[FORMAT_COUNT];
    size_t format;
    for (size_t i = 0; i < FORMAT_COUNT; i++)
        names[i] = format_layouts[i].name;
    if (!need_one_output(call) || !handle_action(call) ||
        !take_choice(call, names, FORMAT_COUNT, &format))
        return false;
    call->request->panel.mode = (struct mode_request){
        .is_current = true, .has_format = true, .format = (enum pixel_format)format};
    return true;
}

static bool read_luminance(struct call *call, struct text key, struct text word, double steps,
                           uint16_t *luminance)
{
    double value;
    if (!number_parse(word, &value) || value < 0 || round(value * steps) > UINT16_MAX) {
        return problem_set(call->problem, "%s does not take '%s'; give 0 to %g cd/m²",
                           quote(key).string, quote(word).string, UINT16_MAX / steps);
    }
    *luminance = (uint16_t)lround(value * steps);
    return true;
}

static bool read_primaries(struct call *call, struct text word, enum primaries *primaries)
{
    for (*primaries = 0; *primaries < PRIMARIES_COUNT; ++*primaries) {
        if (word_is(word, primaries_names[*primaries]))
            return true;
    }
    return problem_set(call->problem, "primaries does not take '%s'; choose bt2020 or p3",
                       quote(word).string);
}

static bool take_metadata(struct call *call, struct video_signal *signal)
{
    const struct {
        const char *key;
        double steps;
        uint16_t *luminance;
    } luminances[] = {{"max", 1, &signal->max},
                      {"min", MIN_LUMINANCE_STEPS, &signal->min},
                      {"cll", 1, &signal->cll},
                      {"fall", 1, &signal->fall}};
    struct text word;
    if (!take_word(call, &word))
        return false;
    const char *equals = memchr(word.bytes, '=', word.length);
    if (equals && !signal_is_hdr(signal)) {
        return problem_set(call->problem, "%s has no metadata; leave out '%s', or use hdr10 or hlg",
                           signal_names[signal->kind], quote(word).string);
    }
    if (equals) {
        struct text key = {word.bytes, (size_t)(equals - word.bytes)};
        struct text value = {equals + 1, word.length - key.length - 1};
        if (word_is(key, "primaries"))
            return read_primaries(call, value, &signal->primaries);
        for (size_t i = 0; i < ARRAY_LENGTH(luminances); i++) {
            if (word_is(key, luminances[i].key))
                return read_luminance(call, key, value, luminances[i].steps,
                                      luminances[i].luminance);
        }
    }
    return problem_set(
        call->problem,
        "signal does not take '%s'; give max=, min=, cll=, fall=, primaries= or force",
        quote(word).string);
}

static bool handle_signal(struct call *call)
{
    size_t kind;
    if (!need_one_output(call) || !handle_action(call) ||
        !take_choice(call, signal_names, SIGNAL_KIND_COUNT, &kind))
        return false;
    struct video_signal signal = {.kind = (enum signal_kind)kind};
    while (has_more(call)) {
        if (take_if(call, "force"))
            signal.is_forced = true;
        else if (!take_metadata(call, &signal))
            return false;
    }
    call->request->panel.mode =
        (struct mode_request){.is_current = true, .has_signal = true, .signal = signal};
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
        "mode 1280x720@60", NEEDS_PICTURE | OUTSIDE_FRAME, handle_mode, PANEL_MODE},
    {"timings", "", "Give the current mode as a modeline",
        "timings", ANSWERS | NEEDS_PICTURE, handle_action, PANEL_TIMINGS},
    {"modeline", "[\"NAME\"] MHZ H... V... [FLAG...]", "Set custom timings, as cvt prints them",
        "modeline 47.5 1000 1040 1136 1272 600 603 613 624 -hsync +vsync",
        NEEDS_PICTURE | OUTSIDE_FRAME, handle_modeline, PANEL_MODE},
    {"format", "NAME", "Set the pixel format of the pen's output, and clear it",
        "format xrgb2101010", NEEDS_PICTURE | OUTSIDE_FRAME, handle_format, PANEL_MODE},
    {"signal", "sdr|bt2020|hdr10|hlg [KEY=VALUE...] [force]", "Tell the monitor what the pixels mean",
        "signal hdr10 max=1000 min=0.005 cll=1000 fall=400 primaries=p3",
        NEEDS_PICTURE | OUTSIDE_FRAME, handle_signal, PANEL_MODE},
    {"power", "on|off", "Wake the monitor, or put it to sleep; the picture stays",
        "power off", NEEDS_PICTURE, handle_power, PANEL_POWER},
    {"properties", "", "List the connector's properties, values and choices",
        "properties", ANSWERS | NEEDS_PICTURE, handle_action, PANEL_PROPERTIES},
    {"property", "NAME VALUE", "Set one of the connector's properties",
        "property broadcast_rgb full", NEEDS_PICTURE, handle_property, PANEL_PROPERTY},
};
/* clang-format on */

const struct command_group panel_commands = {commands, ARRAY_LENGTH(commands)};
