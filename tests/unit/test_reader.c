#include "support.h"

#include <stdlib.h>

#include "base/reader.h"

#define BYTES(literal) ((struct text){literal, sizeof(literal) - 1})

static void collect_lines(struct reader *reader, struct buffer *lines)
{
    struct text line;
    for (enum line_status status; (status = reader_peek(reader, &line)) != LINE_NONE;
         reader_take(reader)) {
        if (status != LINE_READY)
            buffer_printf(lines, "(skipped)");
        else if (line.length > 100)
            buffer_printf(lines, "(%zu bytes)", line.length);
        else
            buffer_append(lines, line.bytes, line.length);
        buffer_append(lines, "|", 1);
    }
}

static void expect_lines(struct text stream, uint64_t seed, int32_t longest_read,
                         const char *expected)
{
    struct reader reader = {0};
    struct buffer lines = {0};
    while (!reader.ended) {
        size_t size = (size_t)random_between(&seed, 1, longest_read);
        size_t room_size = size;
        char *room = reader_reserve(&reader, &room_size);
        size = size < room_size ? size : room_size;
        size = size < stream.length ? size : stream.length;
        memcpy(room, stream.bytes, size);
        stream = (struct text){stream.bytes + size, stream.length - size};
        reader_commit(&reader, size);
        collect_lines(&reader, &lines);
        assert_true(reader.text.capacity < (size_t)2 * LINE_LIMIT);
        reader_shrink(&reader);
    }
    buffer_append(&lines, "", 1);
    assert_string_equal(buffer_data(&lines), expected);
    buffer_release(&lines);
    reader_finish(&reader);
}

static void lines_do_not_depend_on_where_reads_split(void **state)
{
    const struct {
        struct text stream;
        const char *lines;
    } cases[] = {
        {BYTES(""), ""},
        {BYTES("\xff"), "\xff|"},
        {BYTES("\xffz\n"), "\xffz|"},
        {BYTES("a\nb\r\nc\rd\n\re\r\r\nf"), "a|b|c|d||e||f|"},
        {BYTES("a\r\n"), "a|"},
        {BYTES("\xff\xfex\0\r\0\n\0\x12\x22\x3d\xd8\0\xde\n\0"), "x|\u2212\U0001f600|"},
        {BYTES("\xfe\xff\0x\0\r\x0a\x0a\xd8\x3d\xde\0"), "x|\u0a0a\U0001f600|"},
        {BYTES("\xfe\xff\xd8\x3d\0x\xde\0\0\n\xd8\x3dz"), "\ufffdx\ufffd|\ufffd\ufffd|"},
    };
    (void)state;
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        for (uint64_t seed = 0; seed < 300; seed++)
            expect_lines(cases[i].stream, seed, (int32_t)(1 + seed % 20), cases[i].lines);
    }
}

static void a_line_past_the_limit_is_skipped_to_its_end(void **state)
{
    static const size_t lengths[] = {LINE_LIMIT, LINE_LIMIT + 1, 1, (size_t)5 * LINE_LIMIT,
                                     LINE_LIMIT + 1};
    struct buffer stream = {0};
    (void)state;
    for (size_t i = 0; i < ARRAY_LENGTH(lengths); i++) {
        buffer_append(&stream, "\r\n", i > 0 ? 2 : 0);
        memset(buffer_reserve(&stream, lengths[i]), 'x', lengths[i]);
        buffer_commit(&stream, lengths[i]);
    }
    for (uint64_t seed = 0; seed < 4; seed++) {
        expect_lines((struct text){buffer_data(&stream), buffer_length(&stream)}, seed,
                     16 << 4 * seed, "(1048576 bytes)|(skipped)|x|(skipped)|(skipped)|");
    }
    buffer_release(&stream);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lines_do_not_depend_on_where_reads_split),
        cmocka_unit_test(a_line_past_the_limit_is_skipped_to_its_end),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
