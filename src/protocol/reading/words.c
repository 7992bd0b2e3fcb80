#include "words.h"

size_t words_left(struct words words)
{
    size_t count = 0;
    for (struct text word; words_next(&words, &word);)
        count++;
    return count;
}

struct text words_rest(struct words *words)
{
    const char *start = words->text + words->ends[words->next - 1];
    const char *end = words->text + words->end;
    if (start < end && *start == ',')
        start++;
    while (start < end && (*start == ' ' || *start == '\t'))
        start++;
    words->next = words->last;
    return (struct text){start, (size_t)(end - start)};
}

struct text words_line(const struct words *words)
{
    const char *start = words_at(words, words->first).bytes;
    return (struct text){start, (size_t)(words->text + words->end - start)};
}

void names_add(struct names *names, const char *name, const void *value)
{
    char padded[8] = {0};
    size_t length = strlen(name);
    memcpy(padded, name, length < sizeof padded ? length : sizeof padded);
    uint64_t key = name_key((struct text){padded, length});
    size_t at = name_first_slot(key);
    while (names->slots[at].key != 0)
        at = (at + 1) % NAME_SLOTS;
    names->slots[at] = (struct name_slot){key, name, value};
    names->count++;
}
