/* kmsdraw: the command line. */
#include <errno.h>
#include <fcntl.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/log.h"
#include "bench/bench.h"
#include "lab/lab.h"
#include "run.h"

static const char help[] =
    "Usage: kmsdraw [-s SOCKET] [-o FILE] [-f SCRIPT] [COMMAND...]\n"
    "       kmsdraw [-s SOCKET] lab|bench\n"
    "Send commands to kmsdrawd, one an argument, or from standard input.\n"
    "'lab' shows the line algorithms on a magnified grid, and 'bench' times them.\n"
    "\n"
    "  -s, --socket SOCKET  default: $KMSDRAW_SOCKET, the user's, then the system's\n"
    "  -o, --output FILE    save a PNG of the result\n"
    "  -f, --file SCRIPT    run this script before any COMMAND; - is standard input\n"
    "  -h, --help           print this\n"
    "      --version        print the version\n"
    "\n"
    "Example: kmsdraw 'line 0 0 100% 100% red' 'get 0 0'\n"
    "'kmsdraw help' lists the commands.\n";

struct arguments {
    const char *socket;
    const char *text_to_print;
    struct job job;
};

static bool parse_options(struct arguments *arguments, int argc, char **argv,
                          struct problem *problem)
{
    static const struct option known[] = {
        {"socket", required_argument, NULL, 's'}, {"output", required_argument, NULL, 'o'},
        {"file", required_argument, NULL, 'f'},   {"help", no_argument, NULL, 'h'},
        {"version", no_argument, NULL, 'V'},      {0},
    };
    for (int flag; (flag = getopt_long(argc, argv, ":s:o:f:h", known, NULL)) != -1;) {
        if (flag == 's')
            arguments->socket = optarg;
        else if (flag == 'o')
            arguments->job.picture_path = optarg;
        else if (flag == 'f' && !arguments->job.script_name)
            arguments->job.script_name = optarg;
        else if (flag == 'f')
            return problem_set(problem, "-f takes one script; for more, use cat A B | kmsdraw");
        else if (flag == 'h' || flag == 'V')
            arguments->text_to_print = flag == 'h' ? help : "kmsdraw " PACKAGE_VERSION "\n";
        else if (flag == ':')
            return problem_set(problem, "'%s' needs a value; see --help", argv[optind - 1]);
        else if (optopt)
            return problem_set(
                problem, "'-%c' is not an option; quote each command whole, or see --help", optopt);
        else
            return problem_set(problem, "'%s' is not an option; see --help", argv[optind - 1]);
    }
    arguments->job.commands = argv + optind;
    return true;
}

/* Otherwise a variable's text could turn into further commands. */
static bool check_commands(char **commands, struct problem *problem)
{
    for (size_t i = 0; commands[i]; i++) {
        if (strpbrk(commands[i], "\r\n"))
            return problem_set(
                problem, "argument %zu holds a line end; give each command as its own argument",
                i + 1);
    }
    return true;
}

static bool starts_with_tool(const struct job *job, const char *name)
{
    return *job->commands && strcmp(*job->commands, name) == 0;
}

static bool check_tool(const struct job *job, struct problem *problem)
{
    if (!starts_with_tool(job, "lab") && !starts_with_tool(job, "bench"))
        return true;
    if (job->commands[1] || job->script_name || job->picture_path)
        return problem_set(problem, "%s takes only -s; run other commands before or after it",
                           *job->commands);
    return true;
}

static int run(struct connection *connection, const struct arguments *arguments)
{
    if (starts_with_tool(&arguments->job, "lab"))
        return lab_main(connection, arguments->socket);
    if (starts_with_tool(&arguments->job, "bench"))
        return bench_main(connection);
    return run_job(connection, &arguments->job);
}

static bool open_script(struct job *job, struct problem *problem)
{
    if (job->script_name ? strcmp(job->script_name, "-") == 0 : !*job->commands) {
        job->script_name = "stdin";
        job->script_fd = STDIN_FILENO;
    } else if (job->script_name &&
               (job->script_fd = open(job->script_name, O_RDONLY | O_CLOEXEC)) < 0) {
        return problem_set(problem, "cannot read %s: %s; check the path after -f", job->script_name,
                           strerror(errno));
    }
    return true;
}

int main(int argc, char **argv)
{
    struct arguments arguments = {.job.commands = argv + argc};
    struct connection connection;
    struct problem problem;
    bool parsed = parse_options(&arguments, argc, argv, &problem);
    if (parsed && arguments.text_to_print) {
        fputs(arguments.text_to_print, stdout);
        return EXIT_SUCCESS;
    }
    if (!parsed || !check_commands(arguments.job.commands, &problem) ||
        !check_tool(&arguments.job, &problem) || !open_script(&arguments.job, &problem) ||
        !connection_open(&connection, arguments.socket, &problem)) {
        log_line("%s", problem.message);
        return EXIT_USAGE_OR_NO_DAEMON;
    }
    int status = run(&connection, &arguments);
    connection_close(&connection);
    return status;
}
