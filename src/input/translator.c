#include "translator.h"

#include <math.h>
#include <stdio.h>

enum {
    NO_FINGER = -1,
    KEY_REPEATED = 2,
};

static bool has(const struct libevdev *device, unsigned type, unsigned code)
{
    return libevdev_has_event_code(device, type, code);
}

static bool is_button(unsigned code)
{
    return (code >= BTN_MOUSE && code <= BTN_TASK) || code == BTN_TOUCH || code == BTN_STYLUS ||
           code == BTN_STYLUS2;
}

/* Codes such as BTN_TOOL_PEN tell what is near a tablet, not what is pressed. */
static bool is_key(unsigned code)
{
    return code < KEY_CNT && !is_button(code) && (code < BTN_DIGI || code >= BTN_WHEEL);
}

static enum pointing pointing_of(const struct libevdev *device)
{
    bool absolute = has(device, EV_ABS, ABS_X) && has(device, EV_ABS, ABS_Y);
    bool direct = libevdev_has_property(device, INPUT_PROP_DIRECT);
    if (absolute && !direct && has(device, EV_KEY, BTN_TOOL_FINGER) &&
        !has(device, EV_KEY, BTN_TOOL_PEN))
        return POINTING_TOUCHPAD;
    if (libevdev_get_num_slots(device) > 0 && has(device, EV_ABS, ABS_MT_POSITION_X) &&
        has(device, EV_ABS, ABS_MT_POSITION_Y))
        return POINTING_MULTITOUCH;
    if (absolute && (has(device, EV_KEY, BTN_TOUCH) || has(device, EV_KEY, BTN_LEFT)))
        return POINTING_ABSOLUTE;
    return POINTING_RELATIVE;
}

bool translator_init(struct translator *translator, const struct libevdev *device,
                     struct pointer *pointer)
{
    *translator = (struct translator){
        .pointer = pointer, .device = device, .pointing = pointing_of(device), .finger = NO_FINGER};
    return translator->pointing != POINTING_RELATIVE || has(device, EV_REL, REL_X) ||
           libevdev_has_event_type(device, EV_KEY);
}

/* Reports only changes, so a key that was pressed on another console is not released here. */
static void report(struct translator *translator, unsigned code, bool down)
{
    const struct pointer *pointer = translator->pointer;
    const struct input_listener *listener = &pointer->listener;
    if (translator->reported[code] == down)
        return;
    translator->reported[code] = down;
    char unnamed[16];
    snprintf(unnamed, sizeof unnamed, "KEY_%u", code);
    const char *name = libevdev_event_code_get_name(EV_KEY, code);
    if (is_button(code))
        listener->button(listener->data, pointer->x, pointer->y, name, down);
    else
        listener->key(listener->data, name ? name : unnamed, down);
}

static int32_t nearest_pixel(double position, int32_t size)
{
    return (int32_t)lround(fmin(fmax(position, 0), size - 1));
}

static void move_to(struct pointer *pointer, struct input_screen screen, double x, double y)
{
    int32_t column = nearest_pixel(x, screen.width);
    int32_t row = nearest_pixel(y, screen.height);
    if (column == pointer->x && row == pointer->y)
        return;
    pointer->x = column;
    pointer->y = row;
    pointer->listener.moved(pointer->listener.data, column, row);
}

/* From 0 to 1 along an axis, or outside that if the device strays from its stated range. */
static double share(const struct translator *translator, unsigned axis)
{
    const struct input_absinfo *range = libevdev_get_abs_info(translator->device, axis);
    double value = axis >= ABS_MT_SLOT ? libevdev_get_slot_value(translator->device,
                                                                 (unsigned)translator->finger, axis)
                                       : range->value;
    return (value - range->minimum) / fmax((double)range->maximum - range->minimum, 1);
}

/* A touchscreen is fixed to the panel, so it turns with it. */
static void follow_position(struct translator *translator, struct input_screen screen,
                            unsigned axis_x, unsigned axis_y)
{
    double x = share(translator, axis_x);
    double y = share(translator, axis_y);
    for (unsigned turn = 0; turn < screen.quarter_turns; turn++) {
        double across = x;
        x = y;
        y = 1 - across;
    }
    move_to(translator->pointer, screen, x * (screen.width - 1), y * (screen.height - 1));
}

/* A mouse lies before the user, who sees the picture upright, so it does not turn. */
static void follow_shift(struct translator *translator, struct input_screen screen)
{
    struct pointer *pointer = translator->pointer;
    double x = trunc(translator->shift_x);
    double y = trunc(translator->shift_y);
    translator->shift_x -= x;
    translator->shift_y -= y;
    move_to(pointer, screen, pointer->x + x, pointer->y + y);
}

/* A stroke across the pad crosses the picture. */
static void follow_touchpad(struct translator *translator, struct input_screen screen)
{
    double x = share(translator, ABS_X) * screen.width;
    double y = share(translator, ABS_Y) * screen.height;
    bool one_finger = libevdev_get_event_value(translator->device, EV_KEY, BTN_TOOL_FINGER);
    if (one_finger && translator->is_stroking) {
        translator->shift_x += x - translator->pad_x;
        translator->shift_y += y - translator->pad_y;
    }
    translator->is_stroking = one_finger;
    translator->pad_x = x;
    translator->pad_y = y;
}

static void move_pointer(struct translator *translator)
{
    struct pointer *pointer = translator->pointer;
    struct input_screen screen = pointer->listener.screen(pointer->listener.data);
    if (!screen.width) {
        translator->shift_x = translator->shift_y = 0;
        return;
    }
    if (!pointer->placed)
        *pointer = (struct pointer){pointer->listener, true, screen.width / 2, screen.height / 2};
    if (translator->pointing == POINTING_TOUCHPAD)
        follow_touchpad(translator, screen);
    else if (translator->finger != NO_FINGER)
        follow_position(translator, screen, ABS_MT_POSITION_X, ABS_MT_POSITION_Y);
    else if (translator->pointing == POINTING_ABSOLUTE)
        follow_position(translator, screen, ABS_X, ABS_Y);
    follow_shift(translator, screen);
}

/* The pointer moves first, so that a press is reported where it happened. */
static void end_report(struct translator *translator)
{
    if (translator->position_changed || translator->buttons_changed)
        move_pointer(translator);
    for (unsigned code = BTN_MOUSE; translator->buttons_changed && code < BTN_WHEEL; code++) {
        if (is_button(code))
            report(translator, code, translator->held[code]);
    }
    translator->position_changed = translator->buttons_changed = false;
}

static void set_button(struct translator *translator, unsigned code, bool down)
{
    translator->held[code] = down;
    translator->buttons_changed = true;
}

/* The pointer follows one finger from landing to lifting, and ignores the others meanwhile. */
static void track_finger(struct translator *translator, bool landed)
{
    int slot = libevdev_get_current_slot(translator->device);
    if (slot == translator->finger) {
        translator->finger = NO_FINGER;
        translator->held[BTN_TOUCH] = false;
        report(translator, BTN_TOUCH, false);
    }
    if (landed && translator->finger == NO_FINGER) {
        translator->finger = slot;
        set_button(translator, BTN_TOUCH, true);
    }
}

static void feed_key(struct translator *translator, unsigned code, bool down)
{
    bool touch_is_press =
        translator->pointing == POINTING_ABSOLUTE || translator->pointing == POINTING_RELATIVE;
    if (is_key(code))
        report(translator, code, down);
    else if (is_button(code) && (code != BTN_TOUCH || touch_is_press))
        set_button(translator, code, down);
    else
        translator->position_changed = true;
}

void translator_feed(struct translator *translator, const struct input_event *event)
{
    if (event->type == EV_KEY && event->value != KEY_REPEATED) {
        feed_key(translator, event->code, event->value);
    } else if (event->type == EV_REL && (event->code == REL_X || event->code == REL_Y)) {
        *(event->code == REL_X ? &translator->shift_x : &translator->shift_y) += event->value;
        translator->position_changed = true;
    } else if (event->type == EV_ABS) {
        if (event->code == ABS_MT_TRACKING_ID && translator->pointing == POINTING_MULTITOUCH)
            track_finger(translator, event->value >= 0);
        translator->position_changed = true;
    } else if (event->type == EV_SYN && event->code == SYN_REPORT) {
        end_report(translator);
    }
}

void translator_release_all(struct translator *translator)
{
    for (unsigned code = 0; code < KEY_CNT; code++)
        report(translator, code, false);
}
