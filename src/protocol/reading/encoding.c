#include "encoding.h"

#include <errno.h>
#include <stdio.h>

#include "base/utf8.h"
#include "protocol/text.h"

enum {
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

/* Returns the length of the UTF-8. *is_whole is false if a byte could not be converted. */
static size_t convert(iconv_t converter, struct text from, char *to, size_t room, bool *is_whole)
{
    char *in = (char *)from.bytes;
    char *out = to;
    iconv(converter, &in, &from.length, &out, &room);
    iconv(converter, NULL, NULL, &out, &room);
    *is_whole = from.length == 0;
    return (size_t)(out - to);
}

/* Lines of plain ASCII are never converted, so a code page must keep them, and have no shift state.
 */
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
        if (!opened.is_set && errno != EINVAL)
            return problem_set(
                problem,
                "cannot load the encoding '%s': %s; free some memory or files, and try again",
                quote(name).string, strerror(errno));
    }
    /* glibc also gives EINVAL when it fails to load a converter that exists. */
    if (!opened.is_set)
        return problem_set(problem,
                           "there is no encoding '%s', or no memory or descriptor to load it with; "
                           "'iconv -l' lists them, such as windows-1251, shift-jis, gbk and utf-8",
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

static bool starts_with_mark(struct text text)
{
    uint32_t character;
    return utf8_decode(text.bytes, text.length, &character) && character == BYTE_ORDER_MARK;
}

size_t character_read(struct text text, const struct code_page *page, uint32_t *character)
{
    for (size_t size = 1; page->is_set && !starts_with_mark(text) && size <= text.length; size++) {
        char bytes[GROWTH * UTF8_LONGEST];
        bool is_whole;
        size_t length = convert(page->converter, (struct text){text.bytes, size}, bytes,
                                sizeof bytes, &is_whole);
        if (is_whole && length > 0 && utf8_decode(bytes, length, character)) {
            *character = ascii_twin(*character);
            return size;
        }
    }
    size_t size = utf8_decode(text.bytes, text.length, character);
    *character = ascii_twin(size > 0 ? *character : western_character((uint8_t)*text.bytes));
    return size > 0 ? size : 1;
}

/*
 * Stray bytes become replacement marks if the line is cut UTF-8, and are otherwise Windows-1252.
 * Valid UTF-8 does not grow, so it may be rewritten where it lies.
 */
static size_t rewrite(struct text line, bool is_cut, char *clean)
{
    size_t length = 0;
    for (size_t at = 0; at < line.length;) {
        uint32_t character =
            is_cut ? REPLACEMENT_CHARACTER : western_character((uint8_t)line.bytes[at]);
        size_t taken = utf8_decode(line.bytes + at, line.length - at, &character);
        at += taken > 0 ? taken : is_cut ? utf8_cut_size(line.bytes + at, line.length - at) : 1;
        if (character != BYTE_ORDER_MARK || length > 0)
            length += utf8_encode(clean + length, ascii_twin(character));
    }
    clean[length] = '\0';
    return length;
}

/* The result stops at the first byte that the code page lacks, which does no harm in a comment. */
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
    const enum utf8_verdict verdict = utf8_judge(line->bytes, line->length);
    if (verdict == UTF8_ASCII)
        return true;
    char *clean = buffer_reserve(scratch, GROWTH * line->length + UTF8_LONGEST + READER_SLACK);
    if (!clean)
        return problem_out_of_memory(problem);
    struct text raw = *line;
    bool is_cut = verdict == UTF8_CUT || verdict == UTF8_PERHAPS_CUT;
    if (page->is_set && !starts_with_mark(raw)) {
        const char *fault = NULL;
        struct text converted = from_code_page(page->converter, raw, clean, &fault);
        if (!fault || !is_cut) {
            raw = converted;
            *misreading = fault;
        }
    } else if (verdict == UTF8_PERHAPS_CUT || verdict == UTF8_INVALID) {
        size_t judged = raw.length < JUDGED_BYTES ? raw.length : JUDGED_BYTES;
        if (western_makes_sense((struct text){raw.bytes, judged}))
            is_cut = false;
        else if (!is_cut)
            *misreading =
                "the text is not UTF-8, and makes no sense as Windows-1252; name its code "
                "page first, as in 'encoding windows-1251', or save the script as UTF-8";
    }
    *line = (struct text){clean, rewrite(raw, is_cut, clean)};
    return true;
}
