#include "contacts.h"

#include <math.h>

static double share(const struct contacts *contacts, unsigned axis, int value)
{
    const struct input_absinfo *range = &contacts->axes[axis];
    return ((double)value - range->minimum) / fmax((double)range->maximum - range->minimum, 1);
}

static void feed_slot(struct contacts *contacts, unsigned axis, int value)
{
    if (axis == ABS_MT_SLOT)
        contacts->slot = (size_t)value;
    if (contacts->slot >= CONTACT_LIMIT)
        return;
    struct contact *contact = &contacts->slots[contacts->slot];
    if (axis == ABS_MT_POSITION_X) {
        contact->position.x = share(contacts, axis, value);
    } else if (axis == ABS_MT_POSITION_Y) {
        contact->position.y = share(contacts, axis, value);
    } else if (axis == ABS_MT_DISTANCE) {
        contact->is_hovering = value > 0;
    } else if (axis == ABS_MT_TRACKING_ID) {
        contact->is_present = value >= 0;
        contact->arrivals += value >= 0;
    }
}

void contacts_init(struct contacts *contacts, const struct libevdev *device, bool multitouch)
{
    static const unsigned kept_axes[] = {ABS_MT_POSITION_X, ABS_MT_POSITION_Y, ABS_MT_DISTANCE};
    *contacts =
        (struct contacts){.reads_multitouch = multitouch,
                          .has_slots = multitouch && libevdev_get_num_slots(device) > 0,
                          .has_button = libevdev_has_event_code(device, EV_KEY, BTN_TOUCH) ||
                                        libevdev_has_event_code(device, EV_KEY, BTN_LEFT),
                          .has_pressure = libevdev_has_event_code(device, EV_ABS, ABS_PRESSURE)};
    contacts->sends_packets = multitouch && !contacts->has_button && !contacts->has_pressure;
    for (unsigned axis = 0; axis < ABS_CNT; axis++) {
        if (libevdev_has_event_code(device, EV_ABS, axis))
            contacts->axes[axis] = *libevdev_get_abs_info(device, axis);
    }
    /* The kernel sends only values that change, so a touch may rely on those from before. */
    contacts->packet.contact.position =
        (struct shares){share(contacts, ABS_X, contacts->axes[ABS_X].value),
                        share(contacts, ABS_Y, contacts->axes[ABS_Y].value)};
    if (!contacts->has_slots)
        return;
    for (int slot = 0; slot < libevdev_get_num_slots(device); slot++) {
        feed_slot(contacts, ABS_MT_SLOT, slot);
        for (size_t i = 0; i < sizeof kept_axes / sizeof *kept_axes; i++)
            feed_slot(contacts, kept_axes[i],
                      libevdev_get_slot_value(device, (unsigned)slot, kept_axes[i]));
    }
    feed_slot(contacts, ABS_MT_SLOT, libevdev_get_current_slot(device));
}

/* Many drivers list a lifted finger once more, with 0 here. Others never give anything but 0. */
static bool has_fallen_to_zero(bool *has_been_more, int value)
{
    *has_been_more |= value > 0;
    return *has_been_more && value <= 0;
}

static void feed_packet(struct contacts *contacts, unsigned axis, int value)
{
    struct packet *packet = &contacts->packet;
    bool is_x = axis == ABS_MT_POSITION_X || axis == ABS_X;
    bool is_y = axis == ABS_MT_POSITION_Y || axis == ABS_Y;
    bool is_multitouch = axis > ABS_MT_SLOT;
    if (is_multitouch && !contacts->reads_multitouch)
        return;
    /* Beside multitouch positions, ABS_X and ABS_Y only repeat one of the contacts. */
    contacts->sends_multitouch |= is_multitouch && (is_x || is_y);
    if ((is_x || is_y) && is_multitouch == contacts->sends_multitouch) {
        *(is_x ? &packet->contact.position.x : &packet->contact.position.y) =
            share(contacts, axis, value);
        packet->has_position = true;
    } else if (axis == ABS_MT_TRACKING_ID) {
        packet->contact.tracking_id = value;
        packet->says_lifted |= value < 0;
    } else if (axis == ABS_MT_TOUCH_MAJOR) {
        packet->says_lifted |= has_fallen_to_zero(&contacts->sends_sizes, value);
    } else if (axis == ABS_MT_PRESSURE) {
        packet->says_lifted |= has_fallen_to_zero(&contacts->sends_pressures, value);
    } else if (axis == ABS_MT_DISTANCE) {
        packet->says_lifted |= value > 0;
    }
    packet->has_events |= is_multitouch;
}

static void end_packet(struct contacts *contacts)
{
    struct packet *packet = &contacts->packet;
    if (packet->has_position && !packet->says_lifted && contacts->listed_count < CONTACT_LIMIT)
        contacts->listed[contacts->listed_count++] = packet->contact;
    contacts->has_list = true;
    *packet = (struct packet){.contact.position = packet->contact.position};
}

/* Finds the nearest pair of an unmatched slot and a listed contact, and moves the slot there. */
static bool match_nearest(struct contacts *contacts, bool *is_unmatched)
{
    struct contact *slot = NULL, *match = NULL;
    double nearest = INFINITY;
    for (size_t i = 0; i < CONTACT_LIMIT; i++) {
        for (size_t j = 0; is_unmatched[i] && j < contacts->listed_count; j++) {
            struct contact *old = &contacts->slots[i], *new = &contacts->listed[j];
            double distance =
                hypot(new->position.x - old->position.x, new->position.y - old->position.y);
            if (new->tracking_id == old->tracking_id && distance < nearest) {
                nearest = distance;
                slot = old;
                match = new;
            }
        }
    }
    if (!slot)
        return false;
    slot->position = match->position;
    is_unmatched[slot - contacts->slots] = false;
    *match = contacts->listed[--contacts->listed_count];
    return true;
}

/* Packets come in any order, and may have no tracking IDs. */
static void fill_slots_from_list(struct contacts *contacts)
{
    bool is_unmatched[CONTACT_LIMIT];
    for (size_t i = 0; i < CONTACT_LIMIT; i++)
        is_unmatched[i] = contacts->slots[i].is_present;
    while (match_nearest(contacts, is_unmatched))
        continue;
    for (size_t i = 0, next = 0; i < CONTACT_LIMIT; i++) {
        struct contact *slot = &contacts->slots[i];
        slot->is_present &= !is_unmatched[i];
        if (!slot->is_present && next < contacts->listed_count) {
            const struct contact *new = &contacts->listed[next++];
            *slot =
                (struct contact){true, false, slot->arrivals + 1, new->tracking_id, new->position};
        }
    }
}

static void end_report(struct contacts *contacts)
{
    if (contacts->packet.has_events || contacts->packet.has_position)
        end_packet(contacts);
    if (!contacts->sends_packets) {
        contacts->slots[0].is_present = contacts->is_pressed;
        contacts->slots[0].position = contacts->packet.contact.position;
    } else if (contacts->sends_presses && !contacts->is_pressed) {
        contacts->listed_count = 0;
        fill_slots_from_list(contacts);
    } else if (contacts->has_list) {
        fill_slots_from_list(contacts);
    }
    contacts->listed_count = 0;
    contacts->has_list = false;
}

static void set_pressed(struct contacts *contacts, bool is_pressed)
{
    contacts->is_pressed = is_pressed;
    contacts->sends_presses = true;
}

void contacts_feed(struct contacts *contacts, const struct input_event *event)
{
    unsigned code = event->code;
    if (contacts->has_slots) {
        if (event->type == EV_ABS)
            feed_slot(contacts, code, event->value);
    } else if (event->type == EV_KEY && (code == BTN_TOUCH || code == BTN_LEFT)) {
        *(code == BTN_TOUCH ? &contacts->touch_is_down : &contacts->left_is_down) = event->value;
        set_pressed(contacts, contacts->touch_is_down || contacts->left_is_down);
    } else if (event->type == EV_ABS && code == ABS_PRESSURE && !contacts->has_button) {
        set_pressed(contacts, event->value > contacts->axes[code].minimum);
    } else if (event->type == EV_ABS) {
        feed_packet(contacts, code, event->value);
    } else if (event->type == EV_SYN && code == SYN_MT_REPORT) {
        contacts->sends_packets |= contacts->sends_multitouch;
        end_packet(contacts);
    } else if (event->type == EV_SYN && code == SYN_DROPPED) {
        /* The kernel keeps no state for packets, so all count as lifted until the next list. */
        end_packet(contacts);
        contacts->listed_count = 0;
    } else if (event->type == EV_SYN && code == SYN_REPORT) {
        end_report(contacts);
    }
}
