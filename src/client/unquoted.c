#include "unquoted.h"

#include <ctype.h>

#include "memory.h"
#include "parser.h"
#include "protocol/session.h"

bool unquoted_needs_more(const char *word)
{
    return usage_after(word) && !parser_accepts(word);
}

static char *join(char **words, struct buffer *line)
{
    buffer_truncate(line, 0);
    for (; *words; words++) {
        append_or_exit(line, *words, strlen(*words));
        append_or_exit(line, words[1] ? " " : "", 1);
    }
    return buffer_data(line);
}

/* For words that are wrong either way: `clear rde` is a bad colour, but `clear szie crc` is not. */
static bool second_is_an_argument(char **words, struct buffer *line)
{
    if (!*usage_after(words[0]) || usage_after(words[1]) || strpbrk(words[1], " \t"))
        return false;
    return !words[2] || !isalpha((unsigned char)*words[1]) ||
           parser_accepts(join((char *[]){words[0], words[1], NULL}, line));
}

static bool is_one_command(char **words, struct buffer *line)
{
    if (!words[0] || !words[1] || !usage_after(words[0]))
        return false;
    if (unquoted_needs_more(words[0]))
        return true;
    /* A last #rrggbb would pass as a comment. */
    if (parser_accepts(words[1]))
        return *words[1] == '#' && !words[2] && parser_accepts(join(words, line));
    return parser_accepts(join(words, line)) || second_is_an_argument(words, line);
}

char *unquoted_command(char **words, struct buffer *line)
{
    return is_one_command(words, line) ? join(words, line) : NULL;
}
