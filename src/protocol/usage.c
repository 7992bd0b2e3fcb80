#include "protocol/usage.h"

#include "commands.h"

const char *usage_after(const char *word)
{
    /* The table reads past the end of a word. */
    char padded[READER_SLACK] = {0};
    size_t length = strlen(word);
    if (length == 0 || length >= sizeof padded)
        return NULL;
    memcpy(padded, word, length + 1);
    const struct command *command = command_starting_with((struct text){padded, length});
    return command ? command->arguments : NULL;
}
