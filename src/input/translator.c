#include "translator.h"

#include <math.h>
#include <stdio.h>

#include "base/log.h"

enum {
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

static bool has_range(const struct libevdev *device, unsigned axis)
{
    return libevdev_get_abs_maximum(device, axis) > libevdev_get_abs_minimum(device, axis);
}

static bool has_position(const struct libevdev *device)
{
    return has_range(device, ABS_X) && has_range(device, ABS_Y);
}

static bool is_multitouch(const struct libevdev *device)
{
    /* A joystick with very many axes runs on into the multitouch codes, and gets no slots. */
    bool is_fake = has(device, EV_ABS, ABS_MT_SLOT) && libevdev_get_num_slots(device) <= 0;
    /* The slots of such a device hold the corners of a box round the fingers. */
    bool is_box = libevdev_has_property(device, INPUT_PROP_SEMI_MT) && has_position(device);
    return has_range(device, ABS_MT_POSITION_X) && has_range(device, ABS_MT_POSITION_Y) &&
           !is_fake && !is_box;
}

static enum pointing pointing_of(const struct libevdev *device)
{
    bool direct = libevdev_has_property(device, INPUT_PROP_DIRECT);
    if (has_position(device) && !direct && has(device, EV_KEY, BTN_TOOL_FINGER) &&
        !has(device, EV_KEY, BTN_TOOL_PEN))
        return POINTING_TOUCHPAD;
    if (is_multitouch(device))
        return POINTING_FINGER;
    if (has_position(device) && (has(device, EV_KEY, BTN_TOUCH) || has(device, EV_KEY, BTN_LEFT)))
        return POINTING_ABSOLUTE;
    if (has_position(device) && has(device, EV_ABS, ABS_PRESSURE))
        return POINTING_FINGER;
    /* The button pad of a tablet with a screen is marked as direct too, and has BTN_STYLUS. */
    if ((direct || has(device, EV_KEY, BTN_TOUCH)) && !has(device, EV_REL, REL_X) &&
        !has(device, EV_KEY, BTN_STYLUS))
        return POINTING_UNREADABLE;
    return POINTING_RELATIVE;
}

bool translator_init(struct translator *translator, const struct libevdev *device,
                     struct desk *desk)
{
    *translator = (struct translator){
        .desk = desk, .pointing = pointing_of(device), .pointer = &desk->pointer};
    contacts_init(&translator->contacts, device,
                  translator->pointing == POINTING_FINGER && is_multitouch(device));
    return translator->pointing != POINTING_RELATIVE || has(device, EV_REL, REL_X) ||
           libevdev_has_event_type(device, EV_KEY);
}

bool translator_follows_panel(const struct translator *translator)
{
    return translator->pointing == POINTING_ABSOLUTE || translator->pointing == POINTING_FINGER;
}

/* Reports only changes, so a key that was pressed on another console is not released here. */
static void report(struct translator *translator, unsigned code, bool down)
{
    const struct pointer *pointer = translator->pointer;
    const struct input_listener *listener = &translator->desk->listener;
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

/* A touchscreen is fixed to the panel, so it turns with it. */
static void locate(const struct translator *translator, struct input_screen screen, size_t slot,
                   int32_t *x, int32_t *y)
{
    struct shares shares = mounting_apply(&translator->mounting, screen.quarter_turns,
                                          translator->contacts.slots[slot].position);
    *x = nearest_pixel(shares.x * (screen.width - 1), screen.width);
    *y = nearest_pixel(shares.y * (screen.height - 1), screen.height);
}

static void report_finger(const struct translator *translator, const struct finger *finger,
                          const char *change)
{
    const struct input_listener *listener = &translator->desk->listener;
    listener->touch(listener->data, finger->id, finger->x, finger->y, change);
}

static void lift(struct translator *translator, struct finger *finger)
{
    if (!finger->is_down)
        return;
    finger->is_down = translator->desk->id_is_taken[finger->id] = false;
    report_finger(translator, finger, "up");
    if (finger == translator->leader) {
        translator->leader = NULL;
        translator->held[BTN_TOUCH] = false;
        report(translator, BTN_TOUCH, false);
    }
}

static void set_button(struct translator *translator, unsigned code, bool down)
{
    translator->held[code] = down;
    translator->buttons_changed = true;
}

/* The pointer follows one finger from landing to lifting, and ignores the others meanwhile. */
static void land(struct translator *translator, struct finger *finger)
{
    bool *id_is_taken = translator->desk->id_is_taken;
    for (finger->id = 0; id_is_taken[finger->id]; finger->id++) {
        if (finger->id + 1 == CONTACT_LIMIT)
            return;
    }
    finger->is_down = id_is_taken[finger->id] = true;
    report_finger(translator, finger, "down");
    if (translator->pointing == POINTING_FINGER && !translator->leader) {
        translator->leader = finger;
        set_button(translator, BTN_TOUCH, true);
    }
}

static bool is_touching(const struct contact *contact)
{
    return contact->is_present && !contact->is_hovering;
}

static void follow_fingers(struct translator *translator, struct input_screen screen)
{
    const struct contact *slots = translator->contacts.slots;
    for (size_t i = 0; i < CONTACT_LIMIT; i++) {
        if (!screen.width || !is_touching(&slots[i]) ||
            slots[i].arrivals != translator->fingers[i].arrivals)
            lift(translator, &translator->fingers[i]);
    }
    for (size_t i = 0; screen.width && i < CONTACT_LIMIT; i++) {
        struct finger *finger = &translator->fingers[i];
        struct finger before = *finger;
        if (!is_touching(&slots[i]))
            continue;
        finger->arrivals = slots[i].arrivals;
        locate(translator, screen, i, &finger->x, &finger->y);
        if (!finger->is_down)
            land(translator, finger);
        else if (finger->x != before.x || finger->y != before.y)
            report_finger(translator, finger, "move");
    }
}

static void move_to(struct translator *translator, struct input_screen screen, double x, double y)
{
    const struct input_listener *listener = &translator->desk->listener;
    struct pointer *pointer = translator->pointer;
    int32_t column = nearest_pixel(x, screen.width);
    int32_t row = nearest_pixel(y, screen.height);
    if (column == pointer->x && row == pointer->y)
        return;
    pointer->x = column;
    pointer->y = row;
    listener->moved(listener->data, column, row, screen.has_cursor);
}

/* A mouse lies before the user, who sees the picture upright, so it does not turn. */
static void follow_shift(struct translator *translator, struct input_screen screen)
{
    double x = trunc(translator->shift_x);
    double y = trunc(translator->shift_y);
    translator->shift_x -= x;
    translator->shift_y -= y;
    move_to(translator, screen, translator->pointer->x + x, translator->pointer->y + y);
}

/* A stroke across the pad crosses the picture. */
static void follow_touchpad(struct translator *translator, struct input_screen screen)
{
    double x = translator->contacts.slots[0].position.x * screen.width;
    double y = translator->contacts.slots[0].position.y * screen.height;
    if (translator->one_finger_on_pad && translator->is_stroking) {
        translator->shift_x += x - translator->pad_x;
        translator->shift_y += y - translator->pad_y;
    }
    translator->is_stroking = translator->one_finger_on_pad;
    translator->pad_x = x;
    translator->pad_y = y;
}

static void move_pointer(struct translator *translator, struct input_screen screen)
{
    if (!screen.width) {
        translator->shift_x = translator->shift_y = 0;
        return;
    }
    translator->pointer = screen.has_cursor ? &translator->desk->pointer : &translator->own_pointer;
    if (!translator->pointer->placed)
        *translator->pointer = (struct pointer){true, screen.width / 2, screen.height / 2};
    if (translator->pointing == POINTING_TOUCHPAD) {
        follow_touchpad(translator, screen);
    } else if (translator->leader) {
        move_to(translator, screen, translator->leader->x, translator->leader->y);
    } else if (translator->pointing == POINTING_ABSOLUTE) {
        int32_t x, y;
        locate(translator, screen, 0, &x, &y);
        move_to(translator, screen, x, y);
    }
    follow_shift(translator, screen);
}

/* The pointer moves first, so that a press is reported where it happened. */
static void end_report(struct translator *translator)
{
    const struct input_listener *listener = &translator->desk->listener;
    const char *output = *translator->mounting.output ? translator->mounting.output : NULL;
    struct input_screen screen = listener->screen(listener->data, output);
    bool misses_output = output && !screen.width;
    if (misses_output && !translator->has_missed_output)
        log_line("ignoring touches for '%s', which is not a connected output; connect it, or set "
                 "WL_OUTPUT to a name that 'outputs' lists",
                 output);
    translator->has_missed_output = misses_output;
    if (translator_follows_panel(translator))
        follow_fingers(translator, screen);
    move_pointer(translator, screen);
    for (unsigned code = BTN_MOUSE; translator->buttons_changed && code < BTN_WHEEL; code++) {
        if (is_button(code))
            report(translator, code, translator->held[code] && !misses_output);
    }
    translator->position_changed = translator->buttons_changed = false;
}

static void feed_key(struct translator *translator, unsigned code, bool down)
{
    bool touch_is_press =
        translator->pointing == POINTING_ABSOLUTE || translator->pointing == POINTING_RELATIVE;
    if (code == BTN_TOOL_FINGER)
        translator->one_finger_on_pad = down;
    if (is_key(code))
        report(translator, code, down);
    else if (is_button(code) && (code != BTN_TOUCH || touch_is_press))
        set_button(translator, code, down);
    else
        translator->position_changed = true;
}

void translator_feed(struct translator *translator, const struct input_event *event)
{
    contacts_feed(&translator->contacts, event);
    if (event->type == EV_KEY && event->value != KEY_REPEATED) {
        feed_key(translator, event->code, event->value);
    } else if (event->type == EV_REL && (event->code == REL_X || event->code == REL_Y)) {
        *(event->code == REL_X ? &translator->shift_x : &translator->shift_y) += event->value;
        translator->position_changed = true;
    } else if (event->type == EV_ABS || (event->type == EV_SYN && event->code != SYN_REPORT)) {
        translator->position_changed = true;
    } else if (event->type == EV_SYN &&
               (translator->position_changed || translator->buttons_changed)) {
        end_report(translator);
    }
}

void translator_release_all(struct translator *translator)
{
    for (size_t i = 0; i < CONTACT_LIMIT; i++)
        lift(translator, &translator->fingers[i]);
    for (unsigned code = 0; code < KEY_CNT; code++)
        report(translator, code, false);
}
