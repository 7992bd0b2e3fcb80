#include "commands.h"

#include <strings.h>

#include "../arguments.h"

/* The one word that starts names of two. */
#define FILL "fill "

static bool handle_help(struct call *call);

/* clang-format off */
static const struct command help =
    {"help", "[COMMAND]", "List the commands, or describe one",
        "help fill rect", ANSWERS, handle_help, 0};
/* clang-format on */

static const struct command_group *const groups[] = {
    &draw_commands,       &pen_commands,   &time_commands,
    &query_commands,      &panel_commands, &(const struct command_group){&help, 1},
    &connection_commands, &input_commands,
};

/* In the order of `help`. NULL past the last. */
static const struct command *command_at(size_t index)
{
    for (size_t group = 0; group < ARRAY_LENGTH(groups); index -= groups[group++]->count) {
        if (index < groups[group]->count)
            return &groups[group]->commands[index];
    }
    return NULL;
}

#define FOR_EACH_COMMAND(command) for (size_t index = 0; ((command) = command_at(index)); index++)

/* What follows FILL in the command's name, or NULL. */
static const char *shape_filled_by(const struct command *command)
{
    return strncmp(command->name, FILL, strlen(FILL)) == 0 ? command->name + strlen(FILL) : NULL;
}

struct names command_names;
static struct names fill_shapes;
static const struct command fill = {.name = "fill", .arguments = "SHAPE ..."};

static void index_names(void)
{
    const struct command *command;
    FOR_EACH_COMMAND(command)
    {
        if (shape_filled_by(command))
            names_add(&fill_shapes, shape_filled_by(command), command);
        else
            names_add(&command_names, command->name, command);
        if (strcmp(command->name, "color") == 0)
            names_add(&command_names, "colour", command);
    }
    names_add(&command_names, fill.name, &fill);
}

static void explain_unknown(struct text word, struct problem *problem)
{
    const struct command *command;
    struct nearest nearest = {.word = word};
    if (memchr(word.bytes, '\x1b', word.length)) {
        problem_set(problem,
                    "'%s' holds a terminal's colour code; turn colour off in what printed it",
                    quote(word).string);
        return;
    }
    if (word_is(word, "show")) {
        problem_set(problem, "a script cannot open a file; give 'show FILE' to kmsdraw as an "
                             "argument, or send 'image'");
        return;
    }
    if (word_is(word, "lab") || word_is(word, "bench")) {
        problem_set(problem,
                    "%s belongs to the client; run kmsdraw %s, unquoted and with no other command",
                    quote(word).string, quote(word).string);
        return;
    }
    FOR_EACH_COMMAND(command)
    {
        nearest_consider(&nearest, command->name);
    }
    problem_set(problem, "unknown command '%s'; %s'help' lists them all", quote(word).string,
                nearest_suggestion(&nearest).string);
}

static void explain_fill(struct text first, struct problem *problem)
{
    const struct command *command;
    const char *separator = " ";
    problem_set(problem, "%s needs a shape; choose", quote(first).string);
    FOR_EACH_COMMAND(command)
    {
        if (shape_filled_by(command)) {
            problem_append(problem, "%s%s", separator, shape_filled_by(command));
            separator = ", ";
        }
    }
}

const struct command *command_find_further(struct text first, struct words *rest,
                                           struct problem *problem)
{
    struct text second;
    const struct command *command = command_starting_with(first);
    if (!command)
        explain_unknown(first, problem);
    if (command != &fill)
        return command;
    command = words_next(rest, &second) ? names_find(&fill_shapes, second) : NULL;
    if (!command)
        explain_fill(first, problem);
    return command;
}

const struct command *command_starting_with(struct text first)
{
    if (command_names.count == 0)
        index_names();
    return names_find(&command_names, first);
}

static bool handle_help(struct call *call)
{
    struct text topic;
    bool has_topic = words_next(&call->words, &topic);
    const struct command *only = NULL;
    const struct command *first = NULL;
    const struct command *command;
    call->request->kind = REQUEST_HELP;
    if (has_topic && (!word_is(topic, fill.name) || has_more(call))) {
        if (!(only = command_find(topic, &call->words, call->problem)))
            return false;
    }
    FOR_EACH_COMMAND(command)
    {
        if (only ? command != only : has_topic && !shape_filled_by(command))
            continue;
        first = first ? first : command;
        if (!help_summarise(call->reply, command))
            return problem_out_of_memory(call->problem);
    }
    return ((!has_topic || help_explain(call->reply, first)) &&
            buffer_printf(call->reply, "ok\n")) ||
           problem_out_of_memory(call->problem);
}

const char *usage_after(const char *word)
{
    /* names_find() reads past the end of a short word. */
    char padded[READER_SLACK] = {0};
    size_t length = strlen(word);
    if (length == 0 || length >= sizeof padded)
        return NULL;
    memcpy(padded, word, length + 1);
    const struct command *command = command_starting_with((struct text){padded, length});
    return command ? command->arguments : NULL;
}
