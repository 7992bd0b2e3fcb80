#include "breaks.h"

#include "base/utf8.h"
#include "shaper.h"

enum {
    /* In characters. characters_take() never cuts a text this short. */
    LONGEST_WINDOW = 1000,
    SHORTEST_WINDOW = 32,
    /* Few letters are narrower than this share of a line's height. */
    NARROW_LETTERS_PER_HEIGHT = 6,
    MARK_LIMIT = 30,
    ZERO_WIDTH_SPACE = 0x200b,
};

/* The places where a text can be cut: between its letters, each of which keeps its accents. */
struct cuts {
    size_t count; /* of letters; cut 0 is the start, and cut `count` the end */
    uint32_t offsets[LONGEST_WINDOW + 1];
    bool is_break[LONGEST_WINDOW + 1];
};

struct lettering break_window(struct lettering text, int32_t room)
{
    int32_t left =
        min32(SHORTEST_WINDOW + NARROW_LETTERS_PER_HEIGHT * room / text.height, LONGEST_WINDOW);
    size_t length = 0;
    /* A byte of the form 10xxxxxx continues a character. */
    while (length < text.length && ((text.text[length] & 0xc0) == 0x80 || left-- > 0))
        left = text.text[length++] == '\t' ? 0 : left;
    return (struct lettering){text.text, length, text.height};
}

static bool is_one_of(const uint16_t *characters, uint32_t character)
{
    while (*characters && *characters != character)
        characters++;
    return *characters != 0;
}

static bool may_break_between(uint32_t before, uint32_t after)
{
    static const uint16_t opening[] = u"([{‘“〈《「『【〔〖（［｛";
    static const uint16_t closing[] =
        u")]},.:;!?%"
        u"’”…、。々〉》」』】〕〗・ー！％），．：；？］｝ぁぃぅぇぉっゃゅょァィゥェォッャュョ";
    if (after == ' ' || before == ' ' || before == ZERO_WIDTH_SPACE)
        return after != ' ';
    return (character_is_ideographic(before) || character_is_ideographic(after)) &&
           !is_one_of(opening, before) && !is_one_of(closing, after);
}

static bool clings(uint32_t character)
{
    return !character_is_plain(character) && character != ZERO_WIDTH_SPACE &&
           (shaper_is_mark(character) || character_is_invisible(character));
}

/* Takes a character with its accents, and any terminal codes before it. 0 if only codes are left.
 */
static uint32_t take_letter(const char **at, const char *end)
{
    uint32_t letter = character_take(at, end);
    for (size_t marks = 0; marks < MARK_LIMIT && *at < end && **at & 0x80; marks++) {
        const char *after = *at;
        if (!clings(character_take(&after, end)))
            break;
        *at = after;
    }
    return letter;
}

/* Returns whether the cuts reach a tab or the end of the text. */
static bool find_cuts(struct lettering text, size_t window, struct cuts *cuts)
{
    const char *at = text.text;
    const char *end = at + text.length;
    cuts->count = cuts->offsets[0] = 0;
    for (uint32_t before = 0, letter;; before = letter) {
        letter = take_letter(&at, end);
        if (letter == 0 || letter == '\t') {
            /* Terminal codes take no room, so those at the end go with the last letter. */
            cuts->count += cuts->count == 0;
            cuts->offsets[cuts->count] = (uint32_t)(at - text.text) - (letter == '\t');
            cuts->is_break[cuts->count] = true;
            return true;
        }
        cuts->is_break[cuts->count] = may_break_between(before, letter);
        if (cuts->count > 0 && at > text.text + window)
            return false;
        cuts->offsets[++cuts->count] = (uint32_t)(at - text.text);
    }
}

static int32_t width_up_to(struct font *font, struct lettering text, size_t length)
{
    return font_text_width(font, text.height, text.text, length);
}

/* How many letters fit, given that not all do. Each try is shaped whole, as it would be drawn. */
static size_t count_fitting(struct font *font, struct lettering text, const struct cuts *cuts,
                            int32_t room)
{
    size_t fitting = 0;
    for (size_t too_many = cuts->count; too_many - fitting > 1;) {
        size_t middle = (fitting + too_many) / 2;
        if (width_up_to(font, text, cuts->offsets[middle]) <= room)
            fitting = middle;
        else
            too_many = middle;
    }
    return fitting;
}

/* 0 if there is none. */
static size_t last_break(const struct cuts *cuts, size_t cut)
{
    while (cut > 0 && !cuts->is_break[cut])
        cut--;
    return cut;
}

static bool is_blank(char byte)
{
    return byte == ' ' || byte == '\t';
}

static size_t without_end_blanks(struct lettering text, size_t length)
{
    while (length > 0 && is_blank(text.text[length - 1]))
        length--;
    return length;
}

/* Ends the line at this offset, and drops the blanks on both sides of it. */
static struct fit break_at(struct font *font, struct lettering text, size_t offset)
{
    size_t length = without_end_blanks(text, offset);
    while (offset < text.length && is_blank(text.text[offset]))
        offset++;
    return (struct fit){length, offset - length, width_up_to(font, text, length), true};
}

struct fit break_fit(struct font *font, struct lettering text, size_t window, int32_t room,
                     bool starts_line)
{
    struct cuts cuts;
    bool is_whole = find_cuts(text, window, &cuts);
    size_t length = cuts.offsets[cuts.count];
    int32_t width = width_up_to(font, text, length);
    if (width <= room) {
        /* A word that the window has cut is left for the next piece, with the blanks before it. */
        size_t words =
            is_whole ? 0 : without_end_blanks(text, cuts.offsets[last_break(&cuts, cuts.count)]);
        return words > 0 ? (struct fit){words, 0, width_up_to(font, text, words), false}
                         : (struct fit){length, 0, width, false};
    }
    size_t fitting = count_fitting(font, text, &cuts, room);
    size_t cut = text.text[cuts.offsets[fitting]] == ' ' ? fitting : last_break(&cuts, fitting);
    if (cut == 0 && starts_line)
        cut = fitting > 0 ? fitting : 1;
    return break_at(font, text, cuts.offsets[cut]);
}
