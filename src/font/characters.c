#include "characters.h"

#include "base/utf8.h"

enum {
    LONGEST_WORD = 24,
    BELL = 0x07,
    SHIFT_OUT = 0x0e,
    SHIFT_IN = 0x0f,
    ESCAPE = 0x1b,
};

struct character_block {
    uint32_t first, last;
};

static bool is_among(const struct character_block *blocks, size_t count, uint32_t character)
{
    for (size_t i = 0; i < count && character >= blocks[i].first; i++) {
        if (character <= blocks[i].last)
            return true;
    }
    return false;
}

bool character_is_plain(uint32_t character)
{
    /* Latin, Greek, Cyrillic, Armenian, Georgian, punctuation and symbols. */
    static const struct character_block plain[] = {
        {0, 0xac},        {0xae, 0x2ff},    {0x370, 0x482},   {0x48a, 0x58f},
        {0x10a0, 0x10ff}, {0x1d00, 0x1dbf}, {0x1e00, 0x200a}, {0x2010, 0x2027},
        {0x202f, 0x205f}, {0x2070, 0x20cf}, {0x2100, 0x2bff}};
    return is_among(plain, ARRAY_LENGTH(plain), character);
}

bool character_is_invisible(uint32_t character)
{
    /* The property Default_Ignorable_Code_Point. */
    static const struct character_block invisible[] = {
        {0xad, 0xad},      {0x34f, 0x34f},   {0x61c, 0x61c},     {0x115f, 0x1160},
        {0x17b4, 0x17b5},  {0x180b, 0x180f}, {0x200b, 0x200f},   {0x202a, 0x202e},
        {0x2060, 0x206f},  {0x3164, 0x3164}, {0xfe00, 0xfe0f},   {0xfeff, 0xfeff},
        {0xffa0, 0xffa0},  {0xfff0, 0xfff8}, {0x1bca0, 0x1bca3}, {0x1d173, 0x1d17a},
        {0xe0000, 0xe0fff}};
    return is_among(invisible, ARRAY_LENGTH(invisible), character);
}

bool character_is_ideographic(uint32_t character)
{
    static const struct character_block ideographic[] = {{0x2e80, 0x312f}, {0x3190, 0xa4cf},
                                                         {0xf900, 0xfaff}, {0xfe30, 0xfe4f},
                                                         {0xff00, 0xff9f}, {0x20000, 0x3ffff}};
    return is_among(ideographic, ARRAY_LENGTH(ideographic), character);
}

/* Takes what follows an ESC, by ECMA-48: a control sequence, a string such as a link, or a short
 * code. */
static const char *skip_code(const char *at, const char *end)
{
    if (at < end && *at == ']') {
        while (at < end && *at != BELL && *at != ESCAPE)
            at++;
        return at + (at < end && *at == BELL);
    }
    bool has_parameters = at < end && *at == '[';
    for (at += has_parameters; at < end && *at >= ' ' && *at <= (has_parameters ? '?' : '/');)
        at++;
    return at + (at < end && *at >= '0' && *at <= '~');
}

ALWAYS_INLINE uint32_t take(const char **at, const char *end)
{
    while (*at < end) {
        uint32_t character = (uint8_t) * *at;
        size_t size = character < 0x80 ? 1 : utf8_decode(*at, (size_t)(end - *at), &character);
        *at += size > 0 ? size : 1;
        /* `tput sgr0` ends with a shift on some terminals. */
        if (character > ESCAPE ||
            (character != ESCAPE && character != SHIFT_IN && character != SHIFT_OUT))
            return character;
        *at = character == ESCAPE ? skip_code(*at, end) : *at;
    }
    return 0;
}

uint32_t character_take(const char **at, const char *end)
{
    return take(at, end);
}

void characters_take(struct lettering *rest, struct characters *characters)
{
    const char *at = rest->text;
    const char *end = at + rest->length;
    size_t count = 0;
    uint32_t all_bits = 0;
    for (uint32_t character; count < RUN_CHARACTERS && (character = take(&at, end)) != 0;) {
        character = character == '\t' ? ' ' : character;
        all_bits |= character;
        characters->values[count++] = character;
        /* A long line is cut between words, so that none is shaped in two parts. */
        if (count > RUN_CHARACTERS - LONGEST_WORD && character == ' ')
            break;
    }
    characters->count = count;
    characters->all_bits = all_bits;
    *rest = (struct lettering){at, (size_t)(end - at), rest->height};
}
