#include "cursor.h"

#include "base/log.h"
#include "picture.h"
#include "update.h"

static void update_position(struct output *output)
{
    struct box box = cursor_box(&output->display->cursor);
    if (output->draws_cursor) {
        update_expose(output, box);
        return;
    }
    box = surface_unrotate_box(&output->scanout.front.surface, output->state.rotation, box);
    output->display->backend->move_cursor(output, box.x0, box.y0);
}

static void hide(struct output *output)
{
    struct problem cannot_happen;
    output->display->cursor.output = NULL;
    if (output->draws_cursor) {
        output->draws_cursor = false;
        picture_use_shadow(output, false, &cannot_happen);
        update_expose(output, cursor_box(&output->display->cursor));
    } else if (output->state.active) {
        output->display->backend->show_cursor(output, false);
    }
}

static bool show(struct output *output, struct problem *problem)
{
    struct cursor *cursor = &output->display->cursor;
    if (!output->display->backend->show_cursor(output, true)) {
        if (!picture_use_shadow(output, true, problem))
            return false;
        output->draws_cursor = true;
    }
    if (!cursor->has_moved) {
        cursor->x = output->picture.width / 2;
        cursor->y = output->picture.height / 2;
    }
    cursor->output = output;
    update_position(output);
    return true;
}

static bool place(struct display *display, struct problem *problem)
{
    struct output *output = first_connected(display);
    if (display->cursor.output)
        hide(display->cursor.output);
    return !display->cursor.is_visible || display->handover.is_pending || !output ||
           !output->state.active || output->state.is_asleep || show(output, problem);
}

void cursor_restore(struct display *display)
{
    struct problem problem;
    if (!place(display, &problem))
        log_line("cannot show the cursor: %s", problem.message);
}

bool cursor_show(struct display *display, bool visible, struct problem *problem)
{
    if (visible == display->cursor.is_visible)
        return true;
    display->cursor.is_visible = visible;
    if (place(display, problem))
        return true;
    display->cursor.is_visible = false;
    return false;
}

void cursor_move(struct display *display, int32_t x, int32_t y)
{
    struct cursor *cursor = &display->cursor;
    if (cursor->output && cursor->output->draws_cursor)
        update_expose(cursor->output, cursor_box(cursor));
    cursor->has_moved = true;
    cursor->x = x;
    cursor->y = y;
    if (cursor->output)
        update_position(cursor->output);
}
