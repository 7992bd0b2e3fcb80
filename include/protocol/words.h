/* A line as words, which spaces, tabs and commas split. A '#' that stands alone ends them. */
#pragma once

#include "base/reader.h"

struct words {
    const char *at, *end;
};

/*
 * Makes a raw line valid UTF-8: drops a leading mark, reads stray bytes as Windows-1252, and turns
 * no-break spaces and the minus sign into ASCII. Only a line that changes is copied, to `scratch`.
 */
bool line_normalise(struct text *line, struct buffer *scratch, struct problem *problem);

struct words words_of(struct text line);
bool words_next(struct words *words, struct text *word);
size_t words_left(struct words words);
/* All that follows the last word and its separator, with any '#' and commas. */
struct text words_rest(struct words *words);

struct text text_of(const char *string);
/* Ignores case. */
bool word_is(struct text word, const char *keyword);

/* A word made safe and short for a message. */
struct quoted {
    char string[64];
};

struct quoted quote(struct text word);

/* Finds which of some names a mistyped word is nearest to. Set `word`, and zero the rest. */
struct nearest {
    struct text word;
    const char *name;
    size_t distance;
};

void nearest_consider(struct nearest *nearest, const char *name);
