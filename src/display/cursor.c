/*
 * The cursor. Without one in hardware, the picture moves to a shadow for as long as the cursor
 * shows, and the arrow is painted only on the copy that is scanned out.
 */
#include "display/backend.h"

#include "base/log.h"

static const char arrow[CURSOR_SIDE][CURSOR_SIDE] = {
    "#",        "##",       "#.#",       "#..#",       "#...#",       "#....#",
    "#.....#",  "#......#", "#.......#", "#........#", "#.....#####", "#..#..#",
    "#.# #..#", "##  #..#", "#    #..#", "     ####",
};

void cursor_paint(const struct surface *surface, int32_t x, int32_t y, uint32_t fill,
                  uint32_t outline)
{
    for (int32_t row = 0; row < CURSOR_SIDE; row++) {
        for (int32_t column = 0; arrow[row][column]; column++) {
            char mark = arrow[row][column];
            if (mark != ' ' && box_contains(surface_bounds(surface), x + column, y + row))
                surface_put(surface, x + column, y + row, mark == '.' ? fill : outline);
        }
    }
}

static struct box cursor_box(const struct display *display)
{
    return (struct box){display->cursor_x, display->cursor_y, display->cursor_x + CURSOR_SIDE - 1,
                        display->cursor_y + CURSOR_SIDE - 1};
}

static void update_position(struct output *output)
{
    struct box box = cursor_box(output->display);
    if (output->draws_cursor) {
        output_expose(output, box);
        return;
    }
    box = surface_unrotate_box(&output->scanout.front.surface, output->state.rotation, box);
    output->display->backend->move_cursor(output, box.x0, box.y0);
}

static void hide(struct output *output)
{
    struct problem cannot_happen;
    output->display->cursor_output = NULL;
    if (output->draws_cursor) {
        output->draws_cursor = false;
        output_use_shadow(output, false, &cannot_happen);
        output_expose(output, BOX_EVERYWHERE);
    } else if (output->state.active) {
        output->display->backend->show_cursor(output, false);
    }
}

static bool show(struct output *output, struct problem *problem)
{
    if (!output->display->backend->show_cursor(output, true)) {
        if (!output_use_shadow(output, true, problem))
            return false;
        output->draws_cursor = true;
    }
    if (!output->display->cursor_has_moved) {
        output->display->cursor_x = output->picture.width / 2;
        output->display->cursor_y = output->picture.height / 2;
    }
    output->display->cursor_output = output;
    update_position(output);
    return true;
}

static bool place(struct display *display, struct problem *problem)
{
    struct output *output = display_first_connected(display);
    if (display->cursor_output)
        hide(display->cursor_output);
    return !display->cursor_is_visible || !output || !output->state.active || show(output, problem);
}

void display_restore_cursor(struct display *display)
{
    struct problem problem;
    if (!place(display, &problem))
        log_line("cannot show the cursor: %s", problem.message);
}

bool display_show_cursor(struct display *display, bool visible, struct problem *problem)
{
    if (visible == display->cursor_is_visible)
        return true;
    display->cursor_is_visible = visible;
    if (place(display, problem))
        return true;
    display->cursor_is_visible = false;
    return false;
}

void display_move_cursor(struct display *display, int32_t x, int32_t y)
{
    struct output *output = display->cursor_output;
    if (output && output->draws_cursor)
        output_expose(output, cursor_box(display));
    display->cursor_has_moved = true;
    display->cursor_x = x;
    display->cursor_y = y;
    if (output)
        update_position(output);
}
