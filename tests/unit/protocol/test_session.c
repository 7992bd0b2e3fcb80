/* Lines to requests. The socket tests go further; these also run on other architectures. */
#include "../support.h"

#include <stdio.h>
#include <stdlib.h>

#include "protocol/session.h"
#include "raster/font.h"

struct outcome {
    bool succeeded;
    struct problem problem;
    struct point first_point;
    struct color color;
    char text[32];
};

/* The list must be a style and a shape. */
static void take_shape(const struct list *list, struct outcome *outcome)
{
    struct shape shape;
    struct item item;
    const char *second = list->items.memory + sizeof item + sizeof(struct style);
    memcpy(&item, second, sizeof item);
    assert_int_equal(item.kind, ITEM_SHAPE);
    outcome->color = list_read_shape(second + sizeof item, &shape).color;
    outcome->first_point = shape.points[0];
    memcpy(outcome->text, shape.text, shape.text_length);
}

static struct outcome run(const char *line)
{
    struct outcome outcome = {0};
    struct session session = session_start(NULL);
    struct scratch scratch = {0};
    struct list list = {0};
    struct reader reader = {0};
    struct run run = {.session = &session,
                      .scratch = &scratch,
                      .screen = &(struct screen){1366, 768, FORMAT_XRGB8888},
                      .list = &list,
                      .problem = &outcome.problem};
    size_t size = strlen(line) + 1;
    char *room = reader_reserve(&reader, &size);
    reader_commit(&reader, (size_t)snprintf(room, size, "%s\n", line));
    outcome.succeeded = session_run(&run, &reader) != RUN_FAILED;
    if (!list_is_empty(&list))
        take_shape(&list, &outcome);
    reader_finish(&reader);
    list_release(&list);
    scratch_release(&scratch);
    return outcome;
}

static void coordinates_are_kept_to_a_256th(void **state)
{
    static const struct {
        const char *line;
        struct point point;
    } cases[] = {
        {"flood 12 +012", {3072, 3072}},
        {"flood -3.25,.5", {-832, 128}},
        {"flood 6.1e-17 -1E6", {0, -256000000}},
        {"flood 0.001953125 -0.001953125", {1, 0}},
        {"flood 50% 100%", {683 * 256, 767 * 256}},
        {"flood -50% 12.5%", {-682 * 256, 96 * 256}},
        {"\xef\xbb\xbf"
         "FLOOD\xc2\xa0\xe2\x88\x92"
         "1\xa0"
         "2",
         {-256, 512}},
    };
    (void)state;
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        struct outcome outcome = run(cases[i].line);
        assert_true(outcome.succeeded);
        assert_memory_equal(&outcome.first_point, &cases[i].point, sizeof(struct point));
    }
}

static void colours_are_kept_to_16_bits(void **state)
{
    static const struct {
        const char *line;
        struct color color;
    } cases[] = {
        {"flood 0 0 #f80", {0xffff, 0x8888, 0, 0xffff}},
        {"flood 0 0 #01020380", {0x0101, 0x0202, 0x0303, 0x8080}},
        {"flood 0 0 #0123456789Ab", {0x0123, 0x4567, 0x89ab, 0xffff}},
        {"flood 0 0 RebeccaPurple", {0x6666, 0x3333, 0x9999, 0xffff}},
    };
    (void)state;
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        struct outcome outcome = run(cases[i].line);
        assert_memory_equal(&outcome.color, &cases[i].color, sizeof(struct color));
    }
}

static void text_is_literal_and_becomes_utf8(void **state)
{
    (void)state;
    assert_string_equal(run("text 1,2  # a,b").text, "# a,b");
    assert_string_equal(run("text 1 2 \x80\xe9 \xc3\xa9").text, "\u20ac\u00e9 \u00e9");
}

static void errors_name_their_cause(void **state)
{
    static const char *const cases[][2] = {
        {"cirlce 1 2 3", "nearest is 'circle'"},
        {"point 1 4294967297", "past the limit"},
        {"point 1 \xff", "'\u00ff' is not a number"},
        {"point 1,5 2,5", "decimal comma"},
        {"\x1b", "'\\x1b'"},
        {"rate 4294967297/1", "not a rate"},
        {"mode 4294967297x1", "past the limit"},
    };
    (void)state;
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        struct outcome outcome = run(cases[i][0]);
        assert_false(outcome.succeeded);
        assert_non_null(strstr(outcome.problem.message, cases[i][1]));
    }
}

/* Writes each box or point of the list as OUTPUT:X0,Y0,X1,Y1/CLIP'S RIGHT. */
static void describe(const struct list *list, char *text)
{
    struct style style = {0};
    struct item item;
    for (size_t at = 0; at < list->items.end; at += sizeof item + item.size) {
        const char *body = list->items.memory + at + sizeof item;
        memcpy(&item, body - sizeof item, sizeof item);
        if (item.kind == ITEM_STYLE)
            memcpy(&style, body, sizeof style);
        for (size_t done = 0; item.kind != ITEM_STYLE && done < item.size;
             done += sizeof(struct list_box)) {
            struct box box;
            int shift = item.kind == ITEM_LINES ? FIXED_SHIFT : 0;
            memcpy(&box, body + done, sizeof box);
            text += sprintf(text, "%zu:%d,%d,%d,%d/%d ", style.output, box.x0 >> shift,
                            box.y0 >> shift, box.x1 >> shift, box.y1 >> shift, style.pen.clip.x1);
        }
    }
}

static void output_all_works_each_share_out_for_each_screen(void **state)
{
    /* The two in the middle are past the limit only on the second screen, and draw on neither. */
    static const char script[] = "clip 0 0 50% 100%\norigin 10% 0\npoint 10% 100%\nmove 0 50%\n"
                                 "to 500000% 0\norigin 500000% 0\nto 20% 0\n";
    const struct screen screens[] = {{101, 11, FORMAT_XRGB8888}, {1001, 21, FORMAT_RGB565}};
    struct session session = session_start(NULL);
    struct scratch scratch = {0};
    struct list list = {0};
    struct reader reader = {0};
    struct problem problem;
    struct run run = {&session,           &scratch, screens, 2, &list, .list_is_held = true,
                      .problem = &problem};
    size_t size = sizeof script;
    size_t failures = 0;
    char drawn[256] = "";
    (void)state;
    session_choose_output(&session, ALL_OUTPUTS);
    memcpy(reader_reserve(&reader, &size), script, sizeof script);
    reader_commit(&reader, sizeof script - 1);
    for (enum run_end end; (end = session_run(&run, &reader)) != RUN_NEEDS_INPUT;)
        failures += end == RUN_FAILED;
    describe(&list, drawn);
    assert_int_equal(failures, 2);
    assert_string_equal(drawn, "0:20,10,20,10/50 1:200,20,200,20/500 0:10,5,30,0/50 "
                               "1:100,10,300,0/500 ");
    session_choose_output(&session, 1);
    assert_int_equal(session.origin.x, 100 * FIXED_ONE);
    session_release(&session);
    reader_finish(&reader);
    list_release(&list);
    scratch_release(&scratch);
}

/* Stands in for the server's wait: the box that was asked for gets all the text as one piece. */
static void wrap_whole(struct session *session, struct text text)
{
    struct buffer *boxes = &session->measured.textboxes;
    struct textbox *last =
        (struct textbox *)(void *)(buffer_data(boxes) + buffer_length(boxes)) - 1;
    last->pieces = malloc(sizeof *last->pieces);
    *last->pieces = (struct text_piece){0, (uint32_t)text.length, last->box.x1, last->text_size};
    last->piece_count = 1;
    last->is_wrapped = true;
}

static void output_all_gives_each_screen_its_own_sizes_and_textbox(void **state)
{
    static const char script[] = "width 10%\ntextsize 50%\ntextbox 0 0 50% 100%  a\n";
    const struct screen screens[] = {{101, 41, FORMAT_XRGB8888}, {201, 1001, FORMAT_RGB565}};
    struct session session = session_start(&(struct font){0});
    struct scratch scratch = {0};
    struct list list = {0};
    struct reader reader = {0};
    struct problem problem;
    struct run run = {&session, &scratch, screens, 2, &list, .problem = &problem};
    size_t size = sizeof script;
    char drawn[256] = "";
    char *end_of_drawn = drawn;
    (void)state;
    session_choose_output(&session, ALL_OUTPUTS);
    memcpy(reader_reserve(&reader, &size), script, sizeof script);
    reader_commit(&reader, sizeof script - 1);
    for (enum run_end end; (end = session_run(&run, &reader)) != RUN_NEEDS_INPUT;) {
        assert_int_not_equal(end, RUN_FAILED);
        if (end == RUN_NEEDS_FONTS)
            wrap_whole(&session, run.request.text);
    }
    struct item item;
    for (size_t at = 0; at < list.items.end; at += sizeof item + item.size) {
        const char *body = list.items.memory + at + sizeof item;
        struct style style;
        struct shape shape;
        memcpy(&item, body - sizeof item, sizeof item);
        if (item.kind == ITEM_STYLE) {
            memcpy(&style, body, sizeof style);
            end_of_drawn += sprintf(end_of_drawn, "%zu: width %d clip %d ", style.output,
                                    style.pen.width / FIXED_ONE, style.pen.clip.x1);
            continue;
        }
        list_read_shape(body, &shape);
        end_of_drawn += sprintf(end_of_drawn, "%d,%d '%.*s' ", shape.points->x / FIXED_ONE,
                                shape.points->y / FIXED_ONE, (int)shape.text_length, shape.text);
    }
    assert_string_equal(drawn, "0: width 4 clip 50 50,20 ' a' 1: width 20 clip 100 100,100 ' a' ");
    session_release(&session);
    reader_finish(&reader);
    list_release(&list);
    scratch_release(&scratch);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(coordinates_are_kept_to_a_256th),
        cmocka_unit_test(colours_are_kept_to_16_bits),
        cmocka_unit_test(text_is_literal_and_becomes_utf8),
        cmocka_unit_test(errors_name_their_cause),
        cmocka_unit_test(output_all_works_each_share_out_for_each_screen),
        cmocka_unit_test(output_all_gives_each_screen_its_own_sizes_and_textbox),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
