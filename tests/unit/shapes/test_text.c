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

/* The job renders each glyph afresh. There are enough sizes to fill the cache several times. */
static void cached_glyphs_give_the_pixels_of_fresh_ones(void **state)
{
    (void)state;
    static const char text[] = "W_@\xe2\x96\x88\xe2\x96\x88jM&%";
    struct font *font = font_create(NULL);
    struct guarded banded = canvas_create(300, 60);
    struct guarded whole = canvas_create(300, 60);
    bool loaded = font_load(font, &(struct problem){0});
    int prepared = 0;
    int declined = 0;
    for (int32_t size = 1; size < 330 && loaded; size++) {
        struct pen pen = PEN_DEFAULT;
        struct point corner = at(-size % 7, 20 - size / 2.0);
        struct shape shape = {SHAPE_TEXT, &corner, 1, text, .text_length = sizeof text - 1};
        struct box damage;
        pen.font = font;
        pen.text_size = size;
        pen.antialias = size % 5 != 0;
        pen.color.alpha = size % 3 ? CHANNEL_MAX : CHANNEL_MAX / 2;
        guarded_clear(&banded);
        guarded_clear(&whole);
        bool is_prepared = draw_by_bands(&banded, &pen, shape, 71, 13, &damage);
        draw_by_job(&whole, &pen, shape);
        for (int32_t i = 0; i < 300 * 60 && is_prepared; i++)
            assert_int_equal(surface_get(&banded.surface, i % 300, i / 300),
                             surface_get(&whole.surface, i % 300, i / 300));
        prepared += is_prepared;
        declined += !is_prepared;
    }
    guarded_destroy(&banded);
    guarded_destroy(&whole);
    font_destroy(font);
    if (!loaded)
        skip();
    assert_true(declined > 0 && prepared > 10 * declined);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_font_that_is_absent_has_no_ink_and_no_width),
        cmocka_unit_test(ink_fills_the_measured_width_and_keeps_to_the_height),
        cmocka_unit_test(cached_glyphs_give_the_pixels_of_fresh_ones),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
