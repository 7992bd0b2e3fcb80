/* The parser's wide steps, against loops that take a byte at a time and against strtod(). */
#include "../support.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "../../../src/protocol/decimal.h"
#include "../../../src/protocol/words.h"
#include "protocol/numbers.h"

enum {
    LONGEST = 300,
};

static char random_of(uint64_t *seed, const char *choices)
{
    return choices[random_between(seed, 0, (int32_t)strlen(choices) - 1)];
}

static void every_byte_has_its_class_on_both_paths(void **state)
{
    (void)state;
    for (unsigned code = 0; code < 256 * CLASS_WIDTH; code++) {
        char bytes[CLASS_WIDTH];
        unsigned byte = code / CLASS_WIDTH;
        uint32_t bit = 1U << code % CLASS_WIDTH;
        memset(bytes, 'a', sizeof bytes);
        bytes[code % CLASS_WIDTH] = (char)byte;
        assert_int_equal(classify(bytes).separators,
                         byte == ' ' || byte == '\t' || byte == ',' ? bit : 0);
        assert_int_equal(classify(bytes).stops,
                         byte >= 0x80 || (byte <= '\r' && byte != '\t') ? bit : 0);
    }
    for (uint32_t bits = 0; bits < 1U << CLASS_WIDTH; bits++) {
        signed_bytes flags;
        for (unsigned i = 0; i < CLASS_WIDTH; i++)
            flags[i] = bits >> i & 1 ? -1 : 0;
        assert_int_equal(bits_of(flags), bits);
        assert_int_equal(portable_bits_of(flags), bits);
    }
}

static void expect_words(struct words words, const char *line, size_t length)
{
    struct text word;
    for (size_t at = 0;; at += word.length) {
        at += strspn(line + at, " \t,");
        size_t size = strcspn(line + at, " \t,\n");
        if (at >= length || (size == 1 && line[at] == '#'))
            break;
        assert_true(words_next(&words, &word));
        assert_ptr_equal(word.bytes, line + at);
        assert_int_equal(word.length, size);
    }
    assert_false(words_next(&words, &word));
    assert_false(words_next(&words, &word));
}

static void words_and_gaps_of_any_length_cross_windows(void **state)
{
    uint64_t seed = 1;
    (void)state;
    for (int round = 0; round < 100000; round++) {
        char line[LONGEST + READER_SLACK + 1] = {0};
        size_t length = (size_t)random_between(&seed, 0, round % 2 ? 70 : LONGEST);
        int32_t steadiness = 1 << random_between(&seed, 0, 7);
        bool in_word = round % 4 < 2;
        for (size_t i = 0; i + 1 < sizeof line; i++) {
            in_word ^= random_between(&seed, 0, steadiness) == 0;
            line[i] = random_of(&seed, in_word ? "abcdefghijklm0123456789.-#" : " \t,");
        }
        line[length] = '\n';
        expect_words(words_of((struct text){line, length}), line, length);
        expect_words(words_up_to_stop(line), line, length);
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
        cmocka_unit_test(every_byte_has_its_class_on_both_paths),
        cmocka_unit_test(words_and_gaps_of_any_length_cross_windows),
        cmocka_unit_test(any_string_of_a_numbers_bytes),
        cmocka_unit_test(ties_and_their_neighbours),
        cmocka_unit_test(what_programs_print_takes_the_quick_way),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
