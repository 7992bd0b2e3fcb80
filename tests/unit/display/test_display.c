/* The generic layer, over the memory backend and over a slow panel that shows only what it is sent.
 */
#include "../support.h"

#include "../../../src/display/arrow.h"
#include "../../../src/display/backend.h"
#include "../../../src/display/mode.h"
#include "../../../src/display/picture.h"
#include "../../../src/display/update.h"
#include "display/memory.h"

enum {
    WIDTH = 37,
    HEIGHT = 23,
};

static struct {
    struct loop *loop;
    struct display *display;
    struct output *output;
    struct display_backend backend;
    struct page glass;   /* what the panel shows */
    struct page scanned; /* the page that it was last given */
    struct page sending;
    struct damage sending_damage;
    int jobs;
} rig;

static bool send_box(struct output *output, const struct page *page, const struct damage *damage)
{
    (void)output;
    assert_int_equal(rig.sending.size, 0);
    rig.sending = *page;
    rig.sending_damage = *damage;
    rig.jobs++;
    return true;
}

static bool no_cursor(struct output *output, bool visible)
{
    (void)output, (void)visible;
    return false;
}

static void stop_loop(void *loop)
{
    loop_stop(loop);
}

/* Streaming takes turns of the event loop. */
static void finish_streaming(void)
{
    struct timer timer = {.fire = stop_loop, .data = rig.loop};
    while (rig.output->updates.is_streaming) {
        loop_arm(rig.loop, &timer, 0);
        loop_run(rig.loop);
    }
}

static void finish_sending(void)
{
    finish_streaming();
    if (!rig.sending.size)
        return;
    for (size_t i = 0; i < rig.sending_damage.count; i++)
        surface_copy(&rig.glass.surface, &rig.sending.surface, rig.sending_damage.boxes[i]);
    rig.scanned = rig.sending;
    rig.sending.size = 0;
    update_finished(rig.output, NULL);
}

static void sync_panel(void)
{
    uint64_t serial = display_sync(rig.display);
    for (int i = 0; i < 2 && !display_is_synced(rig.display, serial); i++)
        finish_sending();
    assert_true(display_is_synced(rig.display, serial));
}

static void open_memory(enum pixel_format format, enum rotation rotation, bool shadow)
{
    struct problem problem;
    struct display_options options = {.mode = {.width = WIDTH, .height = HEIGHT},
                                      .has_format = true,
                                      .format = format,
                                      .has_rotation = true,
                                      .rotation = rotation,
                                      .shadow = shadow};
    memset(&rig, 0, sizeof rig);
    rig.loop = loop_create();
    rig.display = display_create_memory(rig.loop, &options, &problem);
    assert_non_null(rig.display);
    rig.output = display_output(rig.display, 0);
}

static void open_panel(enum pixel_format format, enum rotation rotation, bool shadow)
{
    struct problem problem;
    open_memory(format, rotation, shadow);
    rig.backend = *rig.display->backend;
    rig.backend.flush = send_box;
    rig.backend.flip = send_box;
    rig.backend.show_cursor = no_cursor;
    rig.display->backend = &rig.backend;
    rig.output->needs_flush = true;
    assert_true(page_create_in_memory(&rig.output->scanout.front.surface, &rig.glass, &problem));
}

static void close_rig(void)
{
    page_unmap(&rig.glass);
    display_destroy(rig.display);
    loop_destroy(rig.loop);
}

static void present(struct box box)
{
    struct damage damage = damage_of(box);
    output_present_frame(rig.output, &damage);
}

/* An odd pixel goes straight to the card too. */
static void fill(struct box box, uint32_t pixel)
{
    const struct surface *scanout = pixel % 2 ? output_scanout(rig.output) : NULL;
    struct damage damage =
        damage_of(box_intersect(box, surface_bounds(output_picture(rig.output))));
    if (scanout)
        surface_fill(scanout, box, pixel);
    surface_fill(output_picture(rig.output), box, pixel);
    if (output_frame(rig.output))
        surface_fill(output_frame(rig.output), box, pixel);
    output_damage(rig.output, &damage, scanout != NULL);
}

static void fill_black(const struct surface *surface)
{
    surface_fill(surface, BOX_EVERYWHERE, pixel_pack(surface->format, color_from_rgb(0)));
}

static void assert_same(const struct surface *actual, const struct surface *expected)
{
    for (int32_t y = 0; y < expected->height; y++) {
        for (int32_t x = 0; x < expected->width; x++)
            assert_int_equal(surface_get(actual, x, y), surface_get(expected, x, y));
    }
}

/* The rule's line on the glass, turned by this test's own arithmetic. */
static void check_line(enum pixel_format format, enum rotation rotation, bool shadow)
{
    open_panel(format, rotation, shadow);
    const struct surface *picture = output_picture(rig.output);
    struct inked_line inked = {{1, 2, 20, 9}, pixel_pack(format, color_from_rgb(0xff8040))};
    struct guarded expected = guarded_create(WIDTH, HEIGHT, format, ROTATE_0);
    fill_black(&expected.surface);
    line_draw_all(picture, surface_bounds(picture), &inked, 1);
    struct damage damage = damage_of(line_bounds(inked.line));
    output_damage(rig.output, &damage, false);
    sync_panel();
    for (int32_t i = 0, x, y; i <= 19; i++) {
        rule_pixel(inked.line, i, &x, &y);
        int32_t across[] = {x, WIDTH - 1 - y, WIDTH - 1 - x, y};
        int32_t down[] = {y, x, HEIGHT - 1 - y, HEIGHT - 1 - x};
        surface_put(&expected.surface, across[rotation], down[rotation], inked.pixel);
    }
    assert_same(&rig.glass.surface, &expected.surface);
    guarded_destroy(&expected);
    close_rig();
}

static void for_every_config(void (*check)(enum pixel_format, enum rotation, bool))
{
    for (enum pixel_format format = 0; format < FORMAT_COUNT; format++) {
        for (enum rotation rotation = ROTATE_0; rotation <= ROTATE_270; rotation++) {
            check(format, rotation, false);
            check(format, rotation, true);
        }
    }
}

static void every_format_and_rotation_matches_the_rule(void **state)
{
    (void)state;
    for_every_config(check_line);
}

/* What the picture and the open frame should hold. */
struct model {
    struct guarded picture, frame;
    struct box frame_damage;
};

static void begin_frame(void)
{
    struct problem problem;
    assert_true(output_begin_frame(rig.output, false, &problem));
    while (!output_prepare_frame(rig.output))
        continue;
}

static void step_frame(struct model *model, uint64_t *seed, struct box box, uint32_t pixel)
{
    if (output_can_begin_frame(rig.output)) {
        begin_frame();
        assert_ptr_not_equal(picture_pages(rig.output)->back.surface.origin,
                             rig.scanned.surface.origin);
        surface_copy(&model->frame.surface, &model->picture.surface, BOX_EVERYWHERE);
        model->frame_damage = BOX_EMPTY;
    }
    if (!output_frame(rig.output))
        return;
    surface_fill(output_frame(rig.output), box, pixel);
    surface_fill(&model->frame.surface, box, pixel);
    model->frame_damage = box_union(model->frame_damage, box);
    int32_t fate = random_between(seed, 0, 5);
    if (fate == 0) {
        output_drop_frame(rig.output);
    } else if (fate < 4) {
        present(model->frame_damage);
        surface_copy(&model->picture.surface, &model->frame.surface, BOX_EVERYWHERE);
    }
}

static void check_glass(const struct model *model)
{
    struct surface glass = surface_rotated(&rig.glass.surface, rig.output->state.rotation);
    struct guarded expected = guarded_create(glass.width, glass.height, glass.format, ROTATE_0);
    surface_copy(&expected.surface, &model->picture.surface, BOX_EVERYWHERE);
    if (rig.display->cursor.is_visible)
        arrow_paint(&expected.surface, rig.display->cursor.x, rig.display->cursor.y);
    sync_panel();
    assert_same(&glass, &expected.surface);
    guarded_destroy(&expected);
}

static void step(struct model *model, uint64_t *seed)
{
    struct problem problem;
    const struct surface *picture = &model->picture.surface;
    struct box box = random_box(seed, surface_bounds(picture));
    uint32_t pixel = pixel_pack(picture->format, color_from_rgb((uint32_t)random_next(seed)));
    int32_t choice = random_between(seed, 0, 19);
    if (choice < 4) {
        fill(box, pixel);
        surface_fill(picture, box, pixel);
        surface_fill(&model->frame.surface, box, pixel);
    } else if (choice < 10) {
        step_frame(model, seed, box, pixel);
    } else if (choice < 13) {
        finish_sending();
    } else if (choice < 14) {
        display_sync(rig.display);
    } else if (choice < 16) {
        display_move_cursor(rig.display, box.x0, box.y0);
    } else if (choice < 17) {
        assert_true(display_show_cursor(rig.display, box.x0 % 2, &problem));
    } else {
        check_glass(model);
    }
}

static void check_random_work(enum pixel_format format, enum rotation rotation, bool shadow)
{
    uint64_t seed = 1 + format * 4 + rotation;
    open_panel(format, rotation, shadow);
    struct surface shape = *output_picture(rig.output);
    struct model model = {guarded_create(shape.width, shape.height, format, ROTATE_0),
                          guarded_create(shape.width, shape.height, format, ROTATE_0), BOX_EMPTY};
    fill_black(&model.picture.surface);
    for (int i = 0; i < 300; i++) {
        step(&model, &seed);
        assert_same(output_picture(rig.output), &model.picture.surface);
    }
    guarded_destroy(&model.picture);
    guarded_destroy(&model.frame);
    close_rig();
}

static void drawing_frames_and_the_cursor_mix_in_any_order(void **state)
{
    (void)state;
    for_every_config(check_random_work);
}

static void damage_merges_behind_a_slow_flush(void **state)
{
    (void)state;
    open_panel(FORMAT_XRGB8888, ROTATE_0, false);
    fill((struct box){0, 0, 0, 0}, 1);
    uint64_t first = display_sync(rig.display);
    for (int32_t x = 3; x < 9; x++)
        fill((struct box){x, 5, x, 6}, 2);
    uint64_t second = display_sync(rig.display);
    assert_false(display_is_synced(rig.display, first));
    finish_sending();
    assert_true(display_is_synced(rig.display, first));
    assert_false(display_is_synced(rig.display, second));
    assert_true(box_equals(damage_bounds(&rig.sending_damage), (struct box){3, 5, 8, 6}));
    finish_sending();
    assert_int_equal(rig.jobs, 2);
    assert_false(rig.output->updates.flush_timer.armed);
    close_rig();
}

static void a_failed_flip_goes_out_again_with_its_damage(void **state)
{
    struct problem refusal = {"refused"};
    (void)state;
    open_panel(FORMAT_XRGB8888, ROTATE_0, false);
    begin_frame();
    surface_put(output_frame(rig.output), 2, 3, 7);
    present((struct box){2, 3, 2, 3});
    uint64_t serial = display_sync(rig.display);
    rig.sending.size = 0;
    update_finished(rig.output, &refusal);
    assert_true(display_is_synced(rig.display, serial));
    assert_string_equal(display_failure(rig.display)->message, "refused");

    display_sync(rig.display);
    assert_false(output_can_begin_frame(rig.output));
    sync_panel();
    assert_null(display_failure(rig.display));
    assert_int_equal(surface_get(&rig.glass.surface, 2, 3), 7);
    close_rig();
}

static void a_lost_card_keeps_the_picture_and_holds_nobody_up(void **state)
{
    struct problem problem;
    (void)state;
    open_panel(FORMAT_RGB565, ROTATE_90, false);
    fill((struct box){2, 3, 2, 3}, 7);
    begin_frame();
    present(BOX_EMPTY);
    uint64_t serial = display_sync(rig.display);
    assert_false(output_can_begin_frame(rig.output));
    output_set_presence(rig.output, false, false);
    assert_true(picture_leave_card(rig.output, &problem));
    assert_true(display_is_synced(rig.display, serial));
    assert_true(output_can_begin_frame(rig.output));
    begin_frame();
    present(BOX_EMPTY);
    struct output_config other = {
        {.width = 50, .height = 40, .refresh_numerator = 60, .refresh_denominator = 1},
        FORMAT_RGB565,
        ROTATE_0};
    assert_true(output_rebuild(rig.output, &other, true, &problem));
    assert_false(output_state(rig.output)->shadow);
    assert_int_equal(surface_get(output_picture(rig.output), 2, 3), 7);
    close_rig();
}

static void a_bad_mode_keeps_the_picture_and_a_good_one_clears_it(void **state)
{
    static const struct mode_request bad[] = {{.width = 16385, .height = 1},
                                              {0},
                                              {.width = 8, .height = 8, .millihertz = 75000},
                                              {.width = 8, .height = 8, .interlaced = true}};
    static const struct mode_request good = {.width = 16384, .height = 2, .millihertz = 60000};
    struct problem problem;
    (void)state;
    open_memory(FORMAT_XRGB8888, ROTATE_270, false);
    fill(BOX_EVERYWHERE, 9);
    assert_false(rig.output->updates.flush_timer.armed);
    for (size_t i = 0; i < ARRAY_LENGTH(bad); i++)
        assert_false(output_set_mode(rig.output, bad[i], &problem));
    assert_int_equal(surface_get(output_picture(rig.output), HEIGHT - 1, WIDTH - 1), 9);
    assert_true(output_begin_frame(rig.output, true, &problem));
    assert_true(output_set_mode(rig.output, good, &problem));
    assert_null(output_frame(rig.output));
    assert_int_equal(output_picture(rig.output)->height, 16384);
    assert_int_equal(surface_get(output_picture(rig.output), 0, 0), 0);
    close_rig();
}

static void a_sleeping_panel_is_sent_nothing_until_it_wakes(void **state)
{
    struct problem problem;
    (void)state;
    open_panel(FORMAT_XRGB8888, ROTATE_0, true);
    assert_true(output_set_power(rig.output, false, &problem));
    fill(BOX_EVERYWHERE, 7);
    begin_frame();
    present(BOX_EMPTY);
    assert_true(display_is_synced(rig.display, display_sync(rig.display)));
    assert_int_equal(rig.jobs, 0);
    assert_true(output_set_power(rig.output, true, &problem));
    sync_panel();
    assert_int_equal(surface_get(&rig.glass.surface, WIDTH - 1, HEIGHT - 1), 7);
    close_rig();
}

static void flip_times_count_refreshes_despite_jitter(void **state)
{
    (void)state;
    open_memory(FORMAT_XRGB8888, ROTATE_0, false);
    uint64_t start = rig.output->state.refresh_time;
    mode_note_refresh(&rig.output->state, start + 49 * MILLISECOND);
    assert_int_equal(rig.output->state.refresh_count, 3);
    mode_note_refresh(&rig.output->state, start + 1002 * MILLISECOND);
    assert_int_equal(rig.output->state.refresh_count, 60);
    close_rig();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_format_and_rotation_matches_the_rule),
        cmocka_unit_test(drawing_frames_and_the_cursor_mix_in_any_order),
        cmocka_unit_test(damage_merges_behind_a_slow_flush),
        cmocka_unit_test(a_failed_flip_goes_out_again_with_its_damage),
        cmocka_unit_test(a_lost_card_keeps_the_picture_and_holds_nobody_up),
        cmocka_unit_test(a_bad_mode_keeps_the_picture_and_a_good_one_clears_it),
        cmocka_unit_test(a_sleeping_panel_is_sent_nothing_until_it_wakes),
        cmocka_unit_test(flip_times_count_refreshes_despite_jitter),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
