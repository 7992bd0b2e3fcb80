/* kmsdraw: opens what the command line names, and does what it asks. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "base/log.h"
#include "bench/bench.h"
#include "invocation.h"
#include "lab/lab.h"
#include "options.h"
#include "probe.h"
#include "raster/simd_level.h"

static int fail(const struct problem *problem)
{
    log_line("%s", problem->message);
    return EXIT_USAGE_OR_NO_DAEMON;
}

static bool has_no_commands(const struct invocation *invocation)
{
    return !invocation->script_name && !invocation->arguments->line;
}

static bool open_script(struct invocation *invocation, struct problem *problem)
{
    if (has_no_commands(invocation) && !(invocation->picture_path && isatty(STDIN_FILENO)))
        invocation->script_name = "-";
    if (!invocation->script_name)
        return true;
    if (strcmp(invocation->script_name, "-") == 0) {
        invocation->script_name = "stdin";
        invocation->script_fd = STDIN_FILENO;
        return true;
    }
    return (invocation->script_fd = open(invocation->script_name, O_RDONLY | O_CLOEXEC)) >= 0 ||
           problem_set(problem, "cannot read %s: %s; check the path after -f",
                       invocation->script_name, strerror(errno));
}

static bool reach_daemon(struct connection *connection, const struct options *options,
                         struct problem *problem)
{
    const char *socket = options->socket;
    const char *tool = options->action == ACTION_BENCH ? "bench" : "lab";
    return (!options->waits || probe_wait(socket, options->wait_seconds, problem)) &&
           (!options->invocation.stops_on_error ||
            probe_command(socket, "onerror", "-e", problem)) &&
           (!options->invocation.shows || probe_command(socket, "image", "show", problem)) &&
           (options->action == ACTION_RUN || probe_command(socket, "steps", tool, problem)) &&
           connection_open(connection, socket, problem);
}

static int use_daemon(struct connection *connection, const struct options *options)
{
    if (options->action == ACTION_LAB)
        return lab_main(connection, options->socket);
    if (options->action == ACTION_BENCH)
        return bench_main(connection);
    int status =
        options->action == ACTION_SLIDE ? slide_main(connection, options->slide) : EXIT_SUCCESS;
    /* After a slide, all that the invocation has left to do is any -o. */
    return status == EXIT_SUCCESS ? run_invocation(connection, &options->invocation) : status;
}

static int act(struct options *options)
{
    struct invocation *invocation = &options->invocation;
    struct connection connection;
    struct problem problem;
    bool takes_script = options->action == ACTION_RUN || options->action == ACTION_CHECK;
    bool may_surprise =
        has_no_commands(invocation) && !invocation->picture_path && isatty(STDIN_FILENO);
    if ((takes_script && !open_script(invocation, &problem)) ||
        (options->action != ACTION_CHECK && !reach_daemon(&connection, options, &problem)))
        return fail(&problem);
    if (takes_script && may_surprise)
        log_line("reading commands from the terminal; Ctrl-D ends them%s",
                 options->action == ACTION_CHECK ? "" : ", and 'help' lists them");
    if (options->action == ACTION_CHECK)
        return check_invocation(invocation);
    int status = use_daemon(&connection, options);
    connection_close(&connection);
    return status;
}

int main(int argc, char **argv)
{
    struct options options;
    struct problem problem;
    int status = EXIT_SUCCESS;
    standard_streams_reserve();
    const char *refusal = simd_follow_environment();
    if (!options_parse(&options, argc, argv, &problem) ||
        (refusal && !problem_set(&problem, "%s", refusal)))
        status = fail(&problem);
    else if (options.action == ACTION_PRINT)
        fputs(options.text_to_print, stdout);
    else
        status = act(&options);
    options_release(&options);
    return status;
}
