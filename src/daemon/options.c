#include "options.h"

#include <getopt.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/socket_path.h"
#include "protocol/numbers.h"

enum flag {
    FLAG_SOCKET,
    FLAG_GROUP,
    FLAG_HEADLESS,
    FLAG_CARD,
    FLAG_OUTPUT,
    FLAG_MODE,
    FLAG_FORMAT,
    FLAG_ROTATE,
    FLAG_VT,
    FLAG_NO_SEAT,
    FLAG_LOCK_CONSOLE,
    FLAG_SHADOW,
    FLAG_NO_SHADOW,
    FLAG_FONT,
    FLAG_SCRIPT,
    FLAG_SNAPSHOT,
    FLAG_LIST,
    FLAG_HELP,
    FLAG_VERSION,
    FLAG_COUNT,
};

enum {
    LAST_CONSOLE = 63,
};

static const struct {
    const char *name, *value, *summary;
} flags[FLAG_COUNT] = {
    [FLAG_SOCKET] = {"socket", "PATH", "where clients connect"},
    [FLAG_GROUP] = {"group", "NAME", "let this group use the socket"},
    [FLAG_HEADLESS] = {"headless", "WxH", "draw in memory, with no display"},
    [FLAG_CARD] = {"card", "PATH", "default: the first with a connected display"},
    [FLAG_OUTPUT] = {"output", "NAME", "default: every connected output"},
    [FLAG_MODE] = {"mode", "WxH[i][@HZ]", "or current; default: each output's preferred mode"},
    [FLAG_FORMAT] = {"format", "NAME", "such as xrgb8888 or rgb565; default: the panel's own"},
    [FLAG_ROTATE] = {"rotate", "0|90|180|270", "clockwise; default: the panel's orientation"},
    [FLAG_VT] = {"vt", "N", "switch to this console first, and back on exit"},
    [FLAG_NO_SEAT] = {"no-seat", "", "open devices directly and leave consoles alone"},
    [FLAG_LOCK_CONSOLE] = {"lock-console", "", "ignore Ctrl-Alt-F1 to F12, and Ctrl-C"},
    [FLAG_SHADOW] = {"shadow", "", "keep a copy in ordinary memory, even when headless"},
    [FLAG_NO_SHADOW] = {"no-shadow", "", "keep no copy, which saves memory but is slower"},
    [FLAG_FONT] = {"font", "FILE", "the font for text"},
    [FLAG_SCRIPT] = {"script", "FILE", "run these commands at start"},
    [FLAG_SNAPSHOT] = {"snapshot", "FILE", "after the script, write a PNG and exit"},
    [FLAG_LIST] = {"list", "", "print cards, outputs, monitors, modes and formats"},
    [FLAG_HELP] = {"help", "", "print this"},
    [FLAG_VERSION] = {"version", "", "print the version"},
};

void options_print_help(FILE *stream)
{
    fputs("Usage: kmsdrawd [OPTION...]\n"
          "Draw on a KMS display, from text commands on a Unix socket.\n\n",
          stream);
    for (enum flag flag = 0; flag < FLAG_COUNT; flag++) {
        fprintf(stream, "  --%s %-*s %s\n", flags[flag].name, 19 - (int)strlen(flags[flag].name),
                flags[flag].value, flags[flag].summary);
    }
    fputs("\nThen try: kmsdraw 'line 0 0 100% 100% red' help\n", stream);
}

static bool set_format(struct display_options *display, const char *value, struct problem *problem)
{
    display->has_format = true;
    if (format_from_name(value, &display->format))
        return true;
    problem_set(problem, "'%s' is not a format; choose from", value);
    for (enum pixel_format format = 0; format < FORMAT_COUNT; format++)
        problem_append(problem, " %s", format_layouts[format].name);
    return false;
}

static bool set_rotation(struct display_options *display, const char *value,
                         struct problem *problem)
{
    static const char *const names[] = {"0", "90", "180", "270"};
    display->has_rotation = true;
    for (display->rotation = ROTATE_0; display->rotation <= ROTATE_270; display->rotation++) {
        if (strcmp(value, names[display->rotation]) == 0)
            return true;
    }
    return problem_set(problem, "'%s' is not a rotation; choose 0, 90, 180 or 270", value);
}

static bool set_console(struct options *options, const char *value, struct problem *problem)
{
    char *end;
    long number = strtol(value, &end, 10);
    if (*end != '\0' || number < 1 || number > LAST_CONSOLE)
        return problem_set(problem, "'%s' is not a console; give --vt a number from 1 to %d", value,
                           LAST_CONSOLE);
    options->vt = (int)number;
    return true;
}

static bool apply(struct options *options, enum flag flag, const char *value,
                  struct problem *problem)
{
    const char **const names[FLAG_COUNT] = {
        [FLAG_SOCKET] = &options->socket,     [FLAG_GROUP] = &options->group,
        [FLAG_CARD] = &options->display.card, [FLAG_OUTPUT] = &options->display.output,
        [FLAG_FONT] = &options->font,         [FLAG_SCRIPT] = &options->script,
        [FLAG_SNAPSHOT] = &options->snapshot,
    };
    switch (flag) {
    case FLAG_HEADLESS:
    case FLAG_MODE:
        options->display.mode = (struct mode_request){.is_current = true};
        return (flag == FLAG_MODE && word_is(text_of(value), "current")) ||
               mode_request_parse(text_of(value), &options->display.mode, problem);
    case FLAG_FORMAT:
        return set_format(&options->display, value, problem);
    case FLAG_ROTATE:
        return set_rotation(&options->display, value, problem);
    case FLAG_VT:
        return set_console(options, value, problem);
    default:
        if (names[flag])
            *names[flag] = value;
        return true;
    }
}

static bool check_conflicts(const bool given[FLAG_COUNT], struct problem *problem)
{
    static const enum flag conflicts[][2] = {
        {FLAG_HEADLESS, FLAG_CARD},        {FLAG_HEADLESS, FLAG_OUTPUT},
        {FLAG_HEADLESS, FLAG_MODE},        {FLAG_HEADLESS, FLAG_VT},
        {FLAG_NO_SEAT, FLAG_VT},           {FLAG_SHADOW, FLAG_NO_SHADOW},
        {FLAG_NO_SEAT, FLAG_LOCK_CONSOLE},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(conflicts); i++) {
        if (given[conflicts[i][0]] && given[conflicts[i][1]]) {
            return problem_set(problem, "--%s cannot go with --%s; drop one of them",
                               flags[conflicts[i][0]].name, flags[conflicts[i][1]].name);
        }
    }
    return true;
}

bool options_parse(struct options *options, int argc, char **argv, struct problem *problem)
{
    struct option known[FLAG_COUNT + 1] = {{0}};
    bool given[FLAG_COUNT] = {false};
    for (int flag = 0; flag < FLAG_COUNT; flag++)
        known[flag] = (struct option){
            flags[flag].name, *flags[flag].value ? required_argument : no_argument, NULL, flag};

    *options = (struct options){0};
    for (int flag, at = optind; (flag = getopt_long(argc, argv, "+:h", known, NULL)) != -1;
         at = optind) {
        flag = flag == 'h' ? FLAG_HELP : flag;
        if (flag >= FLAG_COUNT)
            return problem_set(problem, "'%s' %s; see --help", argv[at],
                               flag == ':' ? "needs a value" : "is not an option");
        given[flag] = true;
        if (!apply(options, (enum flag)flag, optarg, problem))
            return false;
    }
    if (optind < argc)
        return problem_set(problem,
                           "'%s' is not an option; commands go to kmsdraw, or in a --script",
                           argv[optind]);
    options->headless = given[FLAG_HEADLESS];
    options->no_seat = given[FLAG_NO_SEAT];
    options->locks_console = given[FLAG_LOCK_CONSOLE];
    options->display.shadow = options->headless ? given[FLAG_SHADOW] : !given[FLAG_NO_SHADOW];
    options->display.keeps_screen = options->script && !options->snapshot;
    const char *no_atomic = getenv("KMSDRAW_NO_ATOMIC");
    options->display.legacy_kms = no_atomic && *no_atomic && strcmp(no_atomic, "0") != 0;
    options->action = given[FLAG_HELP]      ? ACTION_HELP
                      : given[FLAG_VERSION] ? ACTION_VERSION
                      : given[FLAG_LIST]    ? ACTION_LIST
                                            : ACTION_SERVE;
    return check_conflicts(given, problem);
}

const char *options_socket_path(const struct options *options, struct problem *problem)
{
    const char *path = options->socket ? options->socket : socket_path_from_environment();
    if (!path)
        path = geteuid() == 0 ? SYSTEM_SOCKET_PATH : socket_path_of_user();
    if (!path)
        problem_set(problem,
                    "XDG_RUNTIME_DIR is not set, so the socket has no home; give --socket PATH");
    return path;
}
