/*
 * Long scripts repeat a command, line after line. A line that starts with the same bytes as the one
 * before has the same command, and needs no look in the table.
 */
#pragma once

#include "reading/words.h"

/* A line's first bytes, up to the one after its command's name. */
struct opening {
    uint64_t bytes[2], mask[2];
    uint32_t words; /* in the name */
};

/* No line has so many words. */
#define NO_OPENING ((struct opening){.words = UINT32_MAX})

/* The byte after the end of the line before. */
ALWAYS_INLINE const char *line_start(const char *text, const struct line_end *line)
{
    return text + (uint32_t)(line[-1].at + 1);
}

/* For a line whose name has just been taken from its words. */
ALWAYS_INLINE struct opening opening_of(const struct words *words, const struct line_end *line)
{
    static const uint64_t ones[] = {UINT64_MAX, UINT64_MAX, 0, 0};
    struct opening opening = {.words = words->next - words->first};
    const char *start = line_start(words->text, line);
    size_t length = (size_t)(words->text + words->ends[words->next - 1] + 1 - start);
    if (length > sizeof opening.bytes)
        return NO_OPENING;
    memcpy(opening.bytes, start, sizeof opening.bytes);
    memcpy(opening.mask, (const char *)ones + sizeof opening.mask - length, sizeof opening.mask);
    return opening;
}

/* The bytes may run on past a short line, so the caller also counts the line's words. */
ALWAYS_INLINE bool opening_starts(const struct opening *opening, const char *start)
{
    uint64_t bytes[2];
    memcpy(bytes, start, sizeof bytes);
    return (((bytes[0] ^ opening->bytes[0]) & opening->mask[0]) |
            ((bytes[1] ^ opening->bytes[1]) & opening->mask[1])) == 0;
}
