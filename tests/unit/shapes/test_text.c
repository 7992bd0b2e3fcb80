#include "font/freetype.h"
#include "scene.h"

static struct box draw_text(const struct guarded *canvas, struct font *font, int32_t size,
                            const char *text)
{
    struct pen pen = PEN_DEFAULT;
    pen.font = font;
    pen.text_size = size;
    struct point corner = at(2, 3);
    guarded_clear(canvas);
    draw_shape(canvas, &pen,
               (struct shape){.kind = SHAPE_TEXT,
                              .points = &corner,
                              .point_count = 1,
                              .text = text,
                              .text_length = strlen(text)});
    struct box ink = BOX_EMPTY;
    for (int32_t y = 0; y < canvas->surface.height; y++) {
        for (int32_t x = 0; x < canvas->surface.width; x++) {
            if (surface_get(&canvas->surface, x, y) != 0)
                ink = box_union(ink, (struct box){x, y, x, y});
        }
    }
    return ink;
}

static void a_font_that_is_absent_has_no_ink_and_no_width(void **state)
{
    (void)state;
    struct guarded canvas = canvas_create(40, 20);
    struct font *fonts[] = {NULL, font_create("no such font.ttf"), font_create(".")};
    for (size_t i = 0; i < ARRAY_LENGTH(fonts); i++) {
        struct problem problem;
        assert_true(box_is_empty(draw_text(&canvas, fonts[i], 16, "A")));
        assert_int_equal(font_text_width(fonts[i], 16, "A", 1), 0);
        if (fonts[i]) {
            assert_false(font_load(fonts[i], &problem));
            assert_non_null(strstr(problem.message, "font"));
        }
        font_destroy(fonts[i]);
    }
    guarded_destroy(&canvas);
}

static void ink_fills_the_measured_width_and_keeps_to_the_height(void **state)
{
    (void)state;
    struct font *font = font_create(NULL);
    struct problem problem;
    bool loaded = font_load(font, &problem);
    struct guarded canvas = canvas_create(400, 120);
    for (int32_t size = 10; size <= 100 && loaded; size += 3) {
        struct box ink = draw_text(&canvas, font, size, "Hgy\xc3\xa9H");
        int32_t end = 2 + font_text_width(font, size, "Hgy\xc3\xa9H", 6);
        assert_in_range(ink.x0, 2, 2 + size / 4);
        assert_in_range(ink.x1, end - size / 3, end);
        assert_in_range(ink.y0, 3, 3 + size / 3);
        assert_in_range(ink.y1, 3 + size * 3 / 4, 3 + size);
    }
    guarded_destroy(&canvas);
    font_destroy(font);
    if (!loaded)
        skip();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_font_that_is_absent_has_no_ink_and_no_width),
        cmocka_unit_test(ink_fills_the_measured_width_and_keeps_to_the_height),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
