#include "encoding.h"

#include <stdio.h>

#include "base/utf8.h"
#include "protocol/text.h"

enum {
    BYTE_ORDER_MARK = 0xfeff,
    REPLACEMENT_CHARACTER = 0xfffd,
    NAME_SIZE = 48,
    /* The most bytes of UTF-8 that one of a code page may become. */
    GROWTH = 4,
    /* A wrong code page shows well within so many bytes. */
    JUDGED_BYTES = 4096,
};

void code_page_release(struct code_page *page)
{
    if (page->is_set)
        iconv_close(page->converter);
    page->is_set = false;
}

/* Returns the length. If it stops short, *is_whole is false. */
static size_t convert(iconv_t converter, struct text from, char *to, size_t room, bool *is_whole)
{
    char *in = (char *)from.bytes;
    char *out = to;
    iconv(converter, &in, &from.length, &out, &room);
    iconv(converter, NULL, NULL, &out, &room);
    *is_whole = from.length == 0;
    return (size_t)(out - to);
}

/* Commands are ASCII, and lines of it are not converted. Codes that shift the state fail too. */
static bool keeps_ascii(iconv_t converter)
{
    static const char sample[] = "text 09,+-%azAZ\x1b$B!!\x0e!!";
    char result[GROWTH * sizeof sample];
    bool is_whole;
    size_t length = convert(converter, text_of(sample), result, sizeof result, &is_whole);
    return length == strlen(sample) && memcmp(result, sample, length) == 0;
}

/* False for what cannot be a name. iconv would read a slash as the start of options. */
static bool spell_for_iconv(struct text name, char spelling[NAME_SIZE])
{
    if (name.length > NAME_SIZE - sizeof "CP" || memchr(name.bytes, '/', name.length))
        return false;
    /* What Windows saves as Shift-JIS has more characters, and keeps the backslash. */
    if (word_is(name, "shift-jis") || word_is(name, "shift_jis") || word_is(name, "sjis"))
        name = text_of("932");
    bool is_number = *name.bytes >= '0' && *name.bytes <= '9';
    snprintf(spelling, NAME_SIZE, "%s%.*s", is_number ? "CP" : "", (int)name.length, name.bytes);
    return (*spelling | 0x20) >= 'a' && (*spelling | 0x20) <= 'z';
}

bool code_page_set(struct code_page *page, struct text name, struct problem *problem)
{
    char spelling[NAME_SIZE];
    struct code_page opened = {0};
    if (spell_for_iconv(name, spelling)) {
        opened.converter = iconv_open("UTF-8", spelling);
        opened.is_set = (intptr_t)opened.converter != -1;
    }
    if (!opened.is_set)
        return problem_set(problem,
                           "there is no encoding '%s'; 'iconv -l' lists them, such as "
                           "windows-1251, shift-jis, gbk and utf-8",
                           quote(name).string);
    if (!keeps_ascii(opened.converter)) {
        code_page_release(&opened);
        return problem_set(problem,
                           "'%s' does not keep ASCII as it is, so commands cannot be read in it; "
                           "save the script as UTF-8",
                           quote(name).string);
    }
    code_page_release(page);
    *page = opened;
    return true;
}

static uint32_t ascii_twin(uint32_t character)
{
    if (character == 0xa0 || character == 0x2007 || character == 0x202f)
        return ' ';
    return character == 0x2212 ? '-' : character;
}

/* Valid UTF-8 does not grow, so it can be rewritten where it lies. */
static size_t rewrite(struct text line, char *clean, bool *has_strays)
{
    size_t length = 0;
    for (size_t at = 0; at < line.length;) {
        uint32_t character = western_character((uint8_t)line.bytes[at]);
        size_t taken = utf8_decode(line.bytes + at, line.length - at, &character);
        at += taken > 0 ? taken : 1;
        *has_strays |= taken == 0;
        if (character != BYTE_ORDER_MARK || length > 0)
            length += utf8_encode(clean + length, ascii_twin(character));
    }
    clean[length] = '\0';
    return length;
}

/* The line ends at a byte that the code page lacks, which does no harm in a comment. */
static struct text from_code_page(iconv_t converter, struct text line, char *clean,
                                  const char **misreading)
{
    bool is_whole;
    size_t length = convert(converter, line, clean, GROWTH * line.length, &is_whole);
    size_t valid = 0;
    /* iconv lets UTF-8 go beyond Unicode. */
    for (size_t size = 1; valid < length && size > 0; valid += size)
        size = utf8_decode(clean + valid, length - valid, &(uint32_t){0});
    if (is_whole && valid == length)
        return (struct text){clean, length};
    *misreading = "the text has bytes that this connection's encoding lacks; name the right one "
                  "with 'encoding'";
    return (struct text){clean, valid + utf8_encode(clean + valid, REPLACEMENT_CHARACTER)};
}

bool line_normalise(struct text *line, const struct code_page *page, struct buffer *scratch,
                    const char **misreading, struct problem *problem)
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
    char *clean = buffer_reserve(scratch, GROWTH * line->length + UTF8_LONGEST + READER_SLACK);
    if (!clean)
        return problem_out_of_memory(problem);
    struct text raw =
        page->is_set ? from_code_page(page->converter, *line, clean, misreading) : *line;
    bool has_strays = false;
    *line = (struct text){clean, rewrite(raw, clean, &has_strays)};
    raw.length = raw.length < JUDGED_BYTES ? raw.length : JUDGED_BYTES;
    if (has_strays && !western_makes_sense(raw))
        *misreading = "the text is not UTF-8, and makes no sense as Windows-1252; name its code "
                      "page first, as in 'encoding windows-1251', or save the script as UTF-8";
    return true;
}
