#include "unquoted.h"

#include <ctype.h>

#include "memory.h"
#include "parser.h"
#include "protocol/session.h"

/* Whether the word is the bare name of a command that ends in free text. */
static bool takes_text(const char *word)
{
    const char *usage = usage_after(word);
    return usage && strstr(usage, "TEXT");
}

/* Whether the word is the bare name of a command to which the next word must belong. */
static bool needs_more(const char *word)
{
    return usage_after(word) && (takes_text(word) || !parser_accepts(word));
}

bool unquoted_ends_options(char **words, size_t count)
{
    if (count == 1)
        return needs_more(words[0]);
    const char *before = words[count - 2];
    return takes_text(words[count - 1]) && !word_is(text_of(before), "help") &&
           !word_is(text_of(before), "show");
}

char *unquoted_join(char **words, struct buffer *line)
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
           parser_accepts(unquoted_join((char *[]){words[0], words[1], NULL}, line));
}

static bool is_one_command(char **words, struct buffer *line)
{
    if (!words[0] || !words[1] || !usage_after(words[0]))
        return false;
    if (needs_more(words[0]))
        return true;
    /* A last #rrggbb would pass as a comment. */
    if (parser_accepts(words[1]))
        return *words[1] == '#' && !words[2] && parser_accepts(unquoted_join(words, line));
    return parser_accepts(unquoted_join(words, line)) || second_is_an_argument(words, line);
}

size_t unquoted_start(char **words)
{
    struct buffer line = {0};
    bool is_one = is_one_command(words, &line);
    size_t start = 0;
    buffer_release(&line);
    while (!is_one && words[start] && !takes_text(words[start]) &&
           !word_is(text_of(words[start]), "show"))
        start++;
    return start;
}
