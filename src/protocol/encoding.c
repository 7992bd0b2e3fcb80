#include "encoding.h"

#include "base/utf8.h"

enum {
    BYTE_ORDER_MARK = 0xfeff,
};

static uint32_t from_windows_1252(uint8_t byte)
{
    /* The rest of the code page is Latin-1. */
    static const uint16_t from_0x80[32] = {
        0x20ac, 0x0081, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008d, 0x017d, 0x008f, 0x0090, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0x009d, 0x017e, 0x0178,
    };
    return byte >= 0x80 && byte < 0xa0 ? from_0x80[byte - 0x80] : byte;
}

static uint32_t ascii_twin(uint32_t character)
{
    if (character == 0xa0 || character == 0x2007 || character == 0x202f)
        return ' ';
    return character == 0x2212 ? '-' : character;
}

static size_t rewrite(struct text line, char *clean)
{
    size_t length = 0;
    for (size_t at = 0; at < line.length;) {
        uint32_t character = from_windows_1252((uint8_t)line.bytes[at]);
        size_t taken = utf8_decode(line.bytes + at, line.length - at, &character);
        at += taken > 0 ? taken : 1;
        if (character != BYTE_ORDER_MARK || length > 0)
            length += utf8_encode(clean + length, ascii_twin(character));
    }
    clean[length] = '\0';
    return length;
}

bool line_normalise(struct text *line, struct buffer *scratch, struct problem *problem)
{
    if (memchr(line->bytes, 0, line->length)) {
        return problem_set(
            problem, "the line holds NUL bytes, as UTF-32 does, or UTF-16 with no mark at the "
                     "start of the stream; save the script as UTF-8");
    }
    uint8_t all_bits = 0;
    for (size_t i = 0; i < line->length; i++)
        all_bits |= (uint8_t)line->bytes[i];
    if (all_bits < 0x80)
        return true;
    char *clean = buffer_reserve(scratch, 3 * line->length + READER_SLACK);
    if (!clean)
        return problem_out_of_memory(problem);
    *line = (struct text){clean, rewrite(*line, clean)};
    return true;
}
