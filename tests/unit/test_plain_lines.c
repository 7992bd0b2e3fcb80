#include "support.h"

#include <stdio.h>

#include "protocol/plain_lines.h"

struct padded {
    char bytes[128 + READER_SLACK];
};

static size_t parse(enum parser_path path, const struct session *session,
                    const struct padded *input, struct inked_line *line, size_t *taken)
{
    struct text text = text_of(input->bytes);
    size_t count = plain_lines_parse(path, session, FORMAT_XRGB8888, &text, line, 1);
    *taken = (size_t)(text.bytes - input->bytes);
    return count;
}

static int32_t number_of_any_length(uint64_t *seed, bool is_short)
{
    static const int32_t limits[] = {9, 99, 999, 9999, 99999, COORDINATE_LIMIT};
    int32_t limit = limits[random_between(seed, 0, is_short ? 3 : 5)];
    return random_between(seed, is_short ? 0 : -limit, limit);
}

static struct inked_line print_random_command(uint64_t *seed, struct padded *input)
{
    static const char *const endings[] = {"\n", "\n", "\r\n", " #123456\n", " 0x123456\r\n"};
    int32_t ending = random_between(seed, 0, ARRAY_LENGTH(endings) - 1);
    bool is_short = random_between(seed, 0, 3) > 0;
    int32_t ends[4];
    for (size_t i = 0; i < 4; i++)
        ends[i] = number_of_any_length(seed, is_short);
    snprintf(input->bytes, sizeof input->bytes, "line %d %d %d %d%s", ends[0], ends[1], ends[2],
             ends[3], endings[ending]);
    return (struct inked_line){{ends[0], ends[1], ends[2], ends[3]},
                               ending > 2 ? 0x123456 : 0xffffff};
}

static void both_paths_read_back_what_printf_wrote(void **state)
{
    uint64_t seed = 7;
    struct session session = session_start(NULL);
    (void)state;
    for (int round = 0; round < 200000; round++) {
        struct padded input = {{0}};
        struct inked_line expected = print_random_command(&seed, &input);
        struct inked_line line;
        size_t taken;
        assert_int_equal(
            parse(round % 2 ? PARSER_BEST : PARSER_PORTABLE, &session, &input, &line, &taken), 1);
        assert_memory_equal(&line, &expected, sizeof line);
        assert_int_equal(taken, strlen(input.bytes));
    }
}

static void expect_same_the_long_way(struct session session, const struct padded *input,
                                     size_t taken, const struct inked_line *line)
{
    struct surface picture = {.width = 1, .height = 1, .format = FORMAT_XRGB8888};
    struct scratch scratch = {0};
    struct problem problem;
    struct call call = {
        .session = &session, .scratch = &scratch, .picture = &picture, .problem = &problem};
    size_t length = strcspn(input->bytes, "\r\n");
    assert_int_equal(taken, length + (input->bytes[length] == '\r' ? 2 : 1));
    assert_true(session_run(&call, (struct text){input->bytes, length}));
    assert_int_equal(call.request.drawing.kind, DRAWING_LINES);
    assert_memory_equal(call.request.drawing.lines.items, line, sizeof *line);
    scratch_release(&scratch);
}

static void a_damaged_command_is_declined_or_means_the_same_the_long_way(void **state)
{
    static const char damage[] = "0019 ,.-+%#e/:\t\r\n\xb0";
    uint64_t seed = 8;
    size_t accepted = 0;
    (void)state;
    for (int round = 0; round < 200000; round++) {
        struct session session = session_start(NULL);
        struct padded input = {{0}};
        struct inked_line line;
        size_t taken;
        session.origin =
            (struct point){random_between(&seed, -8, 8) * FIXED_ONE / 2, round % 3 * FIXED_ONE};
        print_random_command(&seed, &input);
        /* The terminator counts as damage too: it cuts the command short. */
        input.bytes[random_between(&seed, 0, (int32_t)strlen(input.bytes) - 1)] =
            damage[random_between(&seed, 0, sizeof damage - 1)];
        if (parse(round % 2 ? PARSER_BEST : PARSER_PORTABLE, &session, &input, &line, &taken) ==
            1) {
            expect_same_the_long_way(session, &input, taken, &line);
            accepted++;
        }
    }
    assert_true(accepted > 10000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_paths_read_back_what_printf_wrote),
        cmocka_unit_test(a_damaged_command_is_declined_or_means_the_same_the_long_way),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
