/*
 * Where a device is touched, as one table of slots, whichever way its driver reports that:
 *
 * - Slots, the kernel's type B. A tracking ID starts and ends the contact in a slot.
 * - Packets, type A. Each report lists all the contacts, with SYN_MT_REPORT after each.
 * - One position, as ABS_X or ABS_MT_POSITION_X, with BTN_TOUCH, BTN_LEFT or ABS_PRESSURE.
 *
 * The last two can declare the same axes, so only the first SYN_MT_REPORT tells them apart.
 */
#pragma once

#include <libevdev/libevdev.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    CONTACT_LIMIT = 64,
};

/* From 0 to 1 along each axis, or outside that if the device strays from its stated range. */
struct shares {
    double x, y;
};

struct contact {
    bool is_present;
    bool is_hovering;
    unsigned arrivals; /* in this slot, so that a new contact is not taken for the old one moving */
    int32_t tracking_id;
    struct shares position;
};

/* What has come of a packet so far. Only its position carries over to the next. */
struct packet {
    struct contact contact;
    bool has_events, has_position, says_lifted;
};

struct contacts {
    struct contact slots[CONTACT_LIMIT]; /* true at the end of each report */
    struct input_absinfo axes[ABS_CNT];
    bool reads_multitouch, has_slots;
    size_t slot;

    /* The rest is for devices without slots. */
    bool has_button, has_pressure;
    /* What the driver has been seen to send. Many declare more than they use. */
    bool sends_packets, sends_multitouch, sends_presses, sends_sizes, sends_pressures;
    bool touch_is_down, left_is_down, is_pressed;
    struct packet packet;
    struct contact listed[CONTACT_LIMIT]; /* in this report */
    size_t listed_count;
    bool has_list;
};

/* With `multitouch`, the ABS_MT axes are read as well as ABS_X and ABS_Y. */
void contacts_init(struct contacts *contacts, const struct libevdev *device, bool multitouch);
void contacts_feed(struct contacts *contacts, const struct input_event *event);
