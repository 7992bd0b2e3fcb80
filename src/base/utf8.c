#include "base/utf8.h"

#include <stdbool.h>
#include <stdio.h>

enum {
    LINE_SEPARATOR = 0x2028,
};

/* Of the character that starts with this byte, or 0 if none does. */
static size_t size_from_lead(uint8_t lead)
{
    return lead < 0x80 ? 1 : lead < 0xc2 || lead > 0xf4 ? 0 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

size_t utf8_decode(const char *bytes, size_t length, uint32_t *character)
{
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    uint8_t lead = (uint8_t)bytes[0];
    size_t size = size_from_lead(lead);
    if (size == 0 || size > length)
        return 0;
    uint32_t value = size == 1 ? lead : lead & (0x7fU >> size);
    for (size_t i = 1; i < size; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        value = value << 6 | (uint32_t)(bytes[i] & 0x3f);
    }
    if (value < smallest[size] || value > 0x10ffff || (value >= 0xd800 && value <= 0xdfff))
        return 0;
    *character = value;
    return size;
}

size_t utf8_encode(char *bytes, uint32_t character)
{
    static const uint8_t leads[] = {0, 0, 0xc0, 0xe0, 0xf0};
    size_t size = character < 0x80 ? 1 : character < 0x800 ? 2 : character < 0x10000 ? 3 : 4;
    for (size_t i = size - 1; i > 0; i--, character >>= 6)
        bytes[i] = (char)(0x80 | (character & 0x3f));
    bytes[0] = (char)(leads[size] | character);
    return size;
}

size_t utf8_cut_size(const char *bytes, size_t length)
{
    size_t whole = size_from_lead((uint8_t)bytes[0]);
    size_t size = 1;
    while (size < whole && size < length && (bytes[size] & 0xc0) == 0x80)
        size++;
    return size < whole ? size : 0;
}

/* U+2028 ends a line too. */
static bool only_blanks_end_line(const char *text, const char *end)
{
    uint32_t character = 0;
    while (text < end && (*text == ' ' || *text == '\t'))
        text++;
    return text == end ||
           (utf8_decode(text, (size_t)(end - text), &character) && character == LINE_SEPARATOR);
}

enum utf8_verdict utf8_judge(const char *text, size_t length)
{
    enum utf8_verdict verdict = UTF8_ASCII;
    unsigned letter_sizes = 0; /* a bit for each size of whole letter so far */
    bool after_letter = false;
    for (const char *end = text + length; text < end;) {
        uint32_t character = 0;
        size_t size = utf8_decode(text, (size_t)(end - text), &character);
        enum utf8_verdict found = size > 1 ? UTF8_VALID : UTF8_ASCII;
        if (size == 0) {
            size = utf8_cut_size(text, (size_t)(end - text));
            bool is_last = only_blanks_end_line(text + size, end);
            bool is_like_others = size > 1 || letter_sizes >> size_from_lead((uint8_t)*text) & 1;
            /* Most letters of a code page look like a cut, but few of them follow valid UTF-8. */
            if (size == 0 || (!is_last && !after_letter))
                return UTF8_INVALID;
            found = is_last && is_like_others ? UTF8_CUT : UTF8_PERHAPS_CUT;
        }
        after_letter =
            found == UTF8_VALID && character != BYTE_ORDER_MARK && character != LINE_SEPARATOR;
        letter_sizes |= (unsigned)after_letter << size;
        verdict = found > verdict ? found : verdict;
        text += size;
    }
    return verdict > UTF8_VALID && letter_sizes == 0 ? UTF8_INVALID : verdict;
}

/* Controls, zero-width marks, line separators, and the marks that reverse the text's direction. */
static bool is_hidden(uint32_t character)
{
    return character < 0x20 || (character >= 0x7f && character < 0xa0) || character == 0xad ||
           (character >= 0x200b && character <= 0x200f) ||
           (character >= 0x2028 && character <= 0x202e) ||
           (character >= 0x2060 && character <= 0x2069) || character == BYTE_ORDER_MARK;
}

void utf8_escape(char *escaped, size_t size, const char *text, size_t length)
{
    size_t used = 0;
    while (length > 0 && used + sizeof "\\uNNNN..." <= size) {
        uint32_t character = (uint8_t)*text;
        size_t taken = utf8_decode(text, length, &character);
        if (taken > 0 && !is_hidden(character))
            used += utf8_encode(escaped + used, character);
        else
            used += (size_t)sprintf(escaped + used, taken > 1 ? "\\u%04x" : "\\x%02x", character);
        taken = taken > 0 ? taken : 1;
        text += taken;
        length -= taken;
    }
    snprintf(escaped + used, size - used, "%s", length > 0 ? "..." : "");
}
