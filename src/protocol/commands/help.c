/* The lines that `help` gives for a command. */
#include "commands.h"

#include "raster/algorithms.h"

enum {
    SUMMARY_COLUMN = 38,
};

/* A command's help has each note whose word is among the command's arguments. */
static const struct {
    const char *word, *note;
} notes[] = {
    {"X", "X and Y: pixels from the top left, like 10 or 2.5, or a share of the screen, like 50%"},
    {"COLOR", "COLOR: a CSS name, #rgb, #rrggbb, #rrggbbaa, #rrrrggggbbbb or 0xrrggbb"},
    {"COLOR",
     "  or codes, like rgb10:940/64/64 (also rgb8, rgb12, rgb16); rgbf:0.25/1/0; or pq:100"},
};

/* Commands whose choices depend on the machine, and the query that lists those choices. */
static const struct {
    const char *command, *query;
} listed_by[] = {
    {"output", "outputs"},
    {"mode", "modes"},
    {"property", "properties"},
};

bool help_summarise(struct buffer *reply, const struct command *command)
{
    int padded = SUMMARY_COLUMN - (int)strlen(command->name);
    return buffer_printf(reply, "%s %-*s  %s\n", command->name, padded - 1, command->arguments,
                         command->summary);
}

/* Only whole words match, so TEXT does not hold X. A final 0 is allowed, so X0 does. */
static bool holds_word(const char *arguments, const char *word)
{
    for (const char *at = arguments; (at = strstr(at, word)); at++) {
        if ((at == arguments || strchr(" [", at[-1])) && strchr(" ]|0", at[strlen(word)]))
            return true;
    }
    return false;
}

static bool explain_algorithms(struct buffer *reply)
{
    for (size_t i = 0; i < ALGORITHM_COUNT; i++) {
        if (!buffer_printf(reply, "%s%s", i == 0 ? "  NAME: " : ", ", algorithm_names[i]))
            return false;
    }
    return buffer_printf(reply, "\n");
}

static bool explain_patterns(struct buffer *reply)
{
    for (enum pattern_kind kind = 0; kind < PATTERN_COUNT; kind++) {
        const struct pattern_info *info = pattern_info(kind);
        int padded = SUMMARY_COLUMN - (int)(strlen("  pattern ") + strlen(info->name));
        if (!buffer_printf(reply, "  pattern %s %-*s  %s\n", info->name, padded - 1,
                           info->arguments, info->summary))
            return false;
    }
    return true;
}

static bool explain_choices(struct buffer *reply, const char *name)
{
    if (strcmp(name, "algorithm") == 0)
        return explain_algorithms(reply);
    if (strcmp(name, "pattern") == 0)
        return explain_patterns(reply);
    for (size_t i = 0; i < ARRAY_LENGTH(listed_by); i++) {
        if (strcmp(name, listed_by[i].command) == 0)
            return buffer_printf(reply, "  '%s' lists the choices\n", listed_by[i].query);
    }
    return true;
}

bool help_explain(struct buffer *reply, const struct command *command)
{
    for (size_t i = 0; i < ARRAY_LENGTH(notes); i++) {
        if (holds_word(command->arguments, notes[i].word) &&
            !buffer_printf(reply, "  %s\n", notes[i].note))
            return false;
    }
    return explain_choices(reply, command->name) &&
           buffer_printf(reply, "  Example: %s\n", command->example);
}
