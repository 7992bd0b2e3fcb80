/* The parser's wide steps, against loops that take a byte at a time and against strtod(). */
#include "../support.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "../../../src/protocol/reading/scan.h"
#include "../../../src/protocol/reading/words.h"
#include "protocol/numbers.h"
#include "raster/simd_level.h"

enum {
    LONGEST = 2000,
};

static char random_of(uint64_t *seed, const char *choices)
{
    return choices[random_between(seed, 0, (int32_t)strlen(choices) - 1)];
}

/* What a scan of the lines up to `length` must say, worked out with the C library. */
static void expect_scan(const struct scan *scan, const char *text, size_t length)
{
    struct words words = {.text = text, .ends = scan->ends, .values = scan->values};
    size_t lines = 0;
    for (size_t at = 0, end; (end = at + strcspn(text + at, "\r\n")) < length; lines++) {
        for (size_t i = at; i < end; i++) {
            if ((int8_t)text[i] < ' ' && text[i] != '\t')
                end = length;
        }
        if (end == length)
            break;
        assert_true(lines < scan->line_count);
        assert_int_equal(scan->lines[lines].at, end);
        words.last = scan->lines[lines].words;
        for (size_t size; (at += strspn(text + at, " \t,")) < end; at += size) {
            struct text word = words_take(&words);
            char *stop = NULL;
            double number = strtod(text + at, &stop);
            size = strcspn(text + at, " \t,\r\n");
            assert_ptr_equal(word.bytes, text + at);
            assert_int_equal(word.length, size);
            bool is_plain = stop == text + at + size && strspn(text + at, "-.0123456789") == size;
            if (scan->values[words.next - 1] == NO_VALUE)
                assert_false(is_plain &&
                             size <= (memchr(text + at, '.', size) ? 7U : 4U + (text[at] == '-')));
            else
                assert_true(stop == text + at + size && fabs(number) < COORDINATE_LIMIT &&
                            scan->values[words.next - 1] == floor(number * 256 + 0.5));
        }
        assert_true(words_are_used_up(&words));
        at = end + 1 + (text[end] == '\r' && text[end + 1] == '\n');
    }
    assert_int_equal(scan->line_count, lines);
}

static void write_random_text(uint64_t *seed, char *text, size_t size)
{
    static const char *const letters[] = {"0123456789", "01234567890123456789-", "0123456789..-",
                                          "0123456789/:.-+e#a\x7f"};
    static const char *const gaps[] = {" ", "     \n", " \t,\n\r", "\r\n"};
    const char *letter = letters[random_between(seed, 0, 3)];
    const char *gap = gaps[random_between(seed, 0, 3)];
    int32_t word_size = 1 << random_between(seed, 0, 6);
    bool in_word = false;
    for (size_t i = 0; i < size; i++) {
        in_word ^= random_between(seed, 0, in_word ? word_size : random_between(seed, 0, 2)) == 0;
        text[i] = random_of(seed, in_word ? letter : gap);
    }
    if (random_between(seed, 0, 3) == 0)
        text[random_between(seed, 0, (int32_t)size - 1)] = (char)random_between(seed, 1, 255);
}

static void every_level_finds_the_same_lines_words_and_values(void **state)
{
    uint64_t seed = 1;
    (void)state;
    for (int round = 0; round < 6000; round++) {
        size_t length = (size_t)random_between(&seed, 0, round % 2 ? 140 : LONGEST);
        char *text = calloc(1, length + READER_SLACK + 1);
        struct buffer memory = {0};
        struct scan scan;
        write_random_text(&seed, text, length + READER_SLACK);
        assert_true(scan_reserve(&scan, &memory, length));
        for (enum simd_level level = SIMD_PLAIN; level < SIMD_LEVEL_COUNT; level++) {
            if (!simd_force(level))
                continue;
            scan_ascii_lines(&scan, (struct text){text, length});
            expect_scan(&scan, text, length);
        }
        buffer_release(&memory);
        free(text);
    }
}

/* Returns whether the quick way took it. */
static bool expect_as_strtod(const char *number)
{
    char padded[96] = {0};
    struct text word = {padded, (size_t)snprintf(padded, sizeof padded, "%s 12.5", number) - 5};
    char *end = NULL;
    double expected = strtod(padded, &end);
    double value = 0;
    fixed quick = 0;
    bool is_number = end == padded + word.length && word.length > 0;
    assert_int_equal(number_parse(word, &value), is_number);
    assert_true(!is_number || value == expected);
    if (!decimal_parse(word, &quick))
        return false;
    if (!is_number || fabs(expected) > COORDINATE_LIMIT || quick != floor(expected * 256 + 0.5))
        fail_msg("%s was read as %d/256", number, quick);
    return true;
}

static void any_string_of_a_numbers_bytes(void **state)
{
    uint64_t seed = 2;
    (void)state;
    for (int round = 0; round < 500000; round++) {
        char number[32] = {0};
        for (int32_t i = random_between(&seed, 0, round % 3 ? 8 : 24); i > 0; i--)
            number[i - 1] = random_of(&seed, round % 2 ? "0123456789." : "0123456789099..-+eE/:%");
        expect_as_strtod(number);
    }
}

static void ties_and_their_neighbours(void **state)
{
    static const char *const formats[] = {"%.9f", "%.8f", "%.17g", "%.20f", "%+.12f"};
    uint64_t seed = 3;
    char number[64];
    (void)state;
    for (int round = 0; round < 100000; round++) {
        int32_t reach = round % 2 ? 2000 : 256 * COORDINATE_LIMIT;
        double tie = (random_between(&seed, -reach, reach) + 0.5) / 256;
        double nudge = random_between(&seed, -1, 1) * pow(10, -random_between(&seed, 6, 17));
#pragma GCC diagnostic ignored "-Wformat-nonliteral"
        snprintf(number, sizeof number, formats[round % 5], tie + nudge);
        expect_as_strtod(number);
    }
}

static void what_programs_print_takes_the_quick_way(void **state)
{
    static const char *const numbers[] = {"0",
                                          "1919",
                                          "-12",
                                          "+7",
                                          "012",
                                          "16383",
                                          ".5",
                                          "1234.56",
                                          "-0.0001",
                                          "5.",
                                          "959.4999999999999"};
    (void)state;
    for (size_t i = 0; i < ARRAY_LENGTH(numbers); i++)
        assert_true(expect_as_strtod(numbers[i]));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_level_finds_the_same_lines_words_and_values),
        cmocka_unit_test(any_string_of_a_numbers_bytes),
        cmocka_unit_test(ties_and_their_neighbours),
        cmocka_unit_test(what_programs_print_takes_the_quick_way),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
