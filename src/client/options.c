#include "options.h"

#include <getopt.h>
#include <string.h>

#include "arguments.h"
#include "lab/lab.h"
#include "protocol/numbers.h"
#include "unquoted.h"

enum {
    WAIT_LIMIT = 1000000,
};

static const char help[] =
    "Usage: kmsdraw [OPTION...] [COMMAND...]\n"
    "       kmsdraw [OPTION...] [COMMAND...] show FILE [X0 Y0 X1 Y1] [nearest]\n"
    "       kmsdraw [OPTION...] lab [X0 Y0 X1 Y1 [ALGORITHM]]\n"
    "       kmsdraw [OPTION...] bench\n"
    "Send commands to kmsdrawd: one as plain words, several with each in quotes,\n"
    "or any number from standard input.\n"
    "'show' fits a PNG, JPEG, BMP, PPM, PGM or PBM to the screen or a box, or plays\n"
    "a stream of them; - is standard input.\n"
    "'lab' shows the line algorithms on a magnified grid; given a line, it draws\n"
    "that line's steps and ends. 'bench' times the algorithms.\n"
    "\n"
    "  -s, --socket SOCKET  default: $KMSDRAW_SOCKET, the user's, then the system's\n"
    "  -o, --output FILE    save a PNG of the result\n"
    "  -f, --file SCRIPT    run this script before any COMMAND; - is standard input\n"
    "  -e, --exit-on-error  run nothing after the first error\n"
    "  -n, --check          only look for errors, with no daemon\n"
    "      --wait SECONDS   wait so long for the daemon to answer\n"
    "  -h, --help           print this\n"
    "      --version        print the version\n"
    "\n"
    "Examples: kmsdraw clear navy\n"
    "          kmsdraw 'line 0 0 100% 100% red' 'get 0 0'\n"
    "          kmsdraw frame clear 'show slide.png' present\n"
    "'kmsdraw help' lists the commands, and kmsdraw 'help COMMAND' explains one.\n";

static bool take_wait(struct options *options, const char *value, struct problem *problem)
{
    options->waits = true;
    return (number_parse(text_of(value), &options->wait_seconds) && options->wait_seconds >= 0 &&
            options->wait_seconds <= WAIT_LIMIT) ||
           problem_set(problem, "--wait takes 0 to %d seconds, like 5 or 0.5, not '%s'", WAIT_LIMIT,
                       value);
}

static bool take_option(struct options *options, int flag, const char *word,
                        struct problem *problem)
{
    switch (flag) {
    case 's':
        options->socket = optarg;
        return true;
    case 'o':
        options->invocation.picture_path = optarg;
        return true;
    case 'f':
        if (options->invocation.script_name)
            return problem_set(problem, "-f takes one script; for more, use cat A B | kmsdraw");
        options->invocation.script_name = optarg;
        return true;
    case 'e':
        options->invocation.stops_on_error = true;
        return true;
    case 'n':
        options->action = ACTION_CHECK;
        return true;
    case 'w':
        return take_wait(options, optarg, problem);
    case 'h':
    case 'V':
        options->text_to_print = flag == 'h' ? help : "kmsdraw " PACKAGE_VERSION "\n";
        return true;
    case ':':
        return problem_set(problem, "'%s' needs a value; see --help", word);
    default:
        return problem_set(problem, "'%s' is not an option; see --help", word);
    }
}

/* A negative number is not an option, and nor is a lone dash. */
static bool is_option(const char *word)
{
    return word[0] == '-' && !strchr(".0123456789", word[1]);
}

/* In `kmsdraw text 0 0 "$name"`, a name of -fFILE must stay text, so options end at `text`. */
static bool take_words(struct options *options, int argc, char **argv, struct problem *problem)
{
    static const struct option known[] = {
        {"socket", required_argument, NULL, 's'},
        {"output", required_argument, NULL, 'o'},
        {"file", required_argument, NULL, 'f'},
        {"exit-on-error", no_argument, NULL, 'e'},
        {"check", no_argument, NULL, 'n'},
        {"wait", required_argument, NULL, 'w'},
        {"help", no_argument, NULL, 'h'},
        {"version", no_argument, NULL, 'V'},
        {0},
    };
    char **next = options->words = argv + (argc > 0);
    bool takes_options = true;
    while (optind < argc) {
        char *word = argv[optind];
        if (!takes_options || !is_option(word)) {
            *next++ = word;
            takes_options &=
                !unquoted_ends_options(options->words, (size_t)(next - options->words));
            optind++;
        } else if (strcmp(word, "--") == 0) {
            takes_options = false;
            optind++;
        } else if (!take_option(options, getopt_long(argc, argv, "+:s:o:f:enh", known, NULL), word,
                                problem)) {
            return false;
        }
    }
    *next = NULL;
    return true;
}

static bool take_tool(struct options *options, enum action tool, struct problem *problem)
{
    const struct invocation *invocation = &options->invocation;
    if (options->words[1] || invocation->script_name || invocation->picture_path ||
        invocation->stops_on_error || options->action == ACTION_CHECK)
        return problem_set(problem,
                           "%s takes only -s and --wait; run other commands before or after it",
                           *options->words);
    options->action = tool;
    return true;
}

static bool take_slide(struct options *options, struct problem *problem)
{
    struct invocation *invocation = &options->invocation;
    if (invocation->script_name || invocation->stops_on_error || options->action == ACTION_CHECK)
        return problem_set(
            problem, "lab takes only -s, -o and --wait; run other commands before or after it");
    options->action = ACTION_SLIDE;
    return slide_parse(&options->slide, options->words + 1, problem);
}

static bool take_commands(struct options *options, struct problem *problem)
{
    char **commands = options->words;
    if (!*commands)
        return true;
    if (strcmp(*commands, "lab") == 0 && !commands[1] && options->invocation.picture_path)
        return problem_set(problem, "-o needs the lab to end by itself; give it a line, like "
                                    "lab 2 1 13 5");
    if (strcmp(*commands, "lab") == 0)
        return commands[1] ? take_slide(options, problem) : take_tool(options, ACTION_LAB, problem);
    if (strcmp(*commands, "bench") == 0)
        return take_tool(options, ACTION_BENCH, problem);
    return arguments_parse(&options->invocation, commands, problem) &&
           (options->action != ACTION_CHECK || !options->invocation.shows ||
            problem_set(problem, "-n cannot check a picture; leave out show"));
}

bool options_parse(struct options *options, int argc, char **argv, struct problem *problem)
{
    *options = (struct options){.invocation.arguments = arguments_create((size_t)argc)};
    if (!take_words(options, argc, argv, problem))
        return false;
    if (!options->text_to_print)
        return take_commands(options, problem);
    options->action = ACTION_PRINT;
    return true;
}

void options_release(struct options *options)
{
    arguments_destroy(options->invocation.arguments);
}
