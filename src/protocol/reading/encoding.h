/* The characters of a line that is not plain ASCII. */
#pragma once

#include "base/reader.h"
#include "protocol/session.h"

/* A failure leaves the code page as it was. */
bool code_page_set(struct code_page *page, struct text name, struct problem *problem);
void code_page_release(struct code_page *page);

/*
 * Makes a raw line valid UTF-8. It is converted from the code page, unless it starts with a UTF-8
 * mark. With no code page, a letter that is cut short becomes U+FFFD, and other stray bytes are
 * read as Windows-1252. A leading mark is dropped, and no-break spaces and the minus sign become
 * ASCII. A line beyond ASCII is copied to `scratch`, with READER_SLACK after it. If its characters
 * are unlikely to be those that were meant, *misreading says why.
 */
bool line_normalise(struct text *line, const struct code_page *page, struct buffer *scratch,
                    const char **misreading, struct problem *problem);

/* Reads the text's first character as line_normalise() would, and returns its size. */
size_t character_read(struct text text, const struct code_page *page, uint32_t *character);

/* Windows-1252, in which bytes that are not UTF-8 are read. */
uint32_t western_character(uint8_t byte);
/* False if the line's stray bytes give what no Western language writes, as other code pages do. */
bool western_makes_sense(struct text line);
