#include "input/input.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "base/buffer.h"
#include "base/log.h"
#include "relay.h"
#include "translator.h"
#include "typing.h"

enum {
    EVENTS_PER_READ = 256,
};

struct device {
    struct input *input;
    struct device *next;
    char path[32];
    struct seat_device node;
    struct libevdev *evdev;
    struct relay relay;
    struct watch watch;
    bool held[KEY_CNT]; /* even since before it was opened */
    struct translator translator;
    struct typing *typing; /* NULL if it has no Enter key */
};

struct input {
    struct loop *loop;
    struct seat *seat;
    struct seat_observer observer;
    struct desk desk;
    struct layout layout;
    bool locks_console;
    struct device *devices;
    bool has_complained;
    struct buffer unreadable; /* the names of the touchscreens that have been logged */
};

static void free_device(struct device *device)
{
    typing_destroy(device->typing);
    libevdev_free(device->evdev);
    seat_close_device(device->input->seat, &device->node);
    free(device);
}

static void remove_device(struct device *device)
{
    struct device **link = &device->input->devices;
    while (*link != device)
        link = &(*link)->next;
    *link = device->next;
    loop_unwatch(device->input->loop, &device->watch);
    relay_stop(&device->relay);
    free_device(device);
}

static void lose_device(struct device *device)
{
    translator_release_all(&device->translator);
    remove_device(device);
}

static bool either_is_held(const struct input *input, unsigned left, unsigned right)
{
    for (const struct device *device = input->devices; device; device = device->next) {
        if (device->held[left] || device->held[right])
            return true;
    }
    return false;
}

static int console_of_key(unsigned code)
{
    if (code >= KEY_F1 && code <= KEY_F10)
        return (int)code - KEY_F1 + 1;
    return code == KEY_F11 ? 11 : code == KEY_F12 ? 12 : 0;
}

/* Does what the kernel would, were the console's keyboard not off. True if the key is used up. */
static bool act_as_console(struct input *input, const struct input_event *event)
{
    if (event->type != EV_KEY || event->value != 1 || input->locks_console ||
        !seat_owns_keyboard(input->seat) || !either_is_held(input, KEY_LEFTCTRL, KEY_RIGHTCTRL))
        return false;
    if (console_of_key(event->code) && either_is_held(input, KEY_LEFTALT, KEY_RIGHTALT)) {
        seat_switch_console(input->seat, console_of_key(event->code));
        return true;
    }
    if (event->code == KEY_C && seat_covers_own_terminal(input->seat)) {
        input->desk.listener.interrupted(input->desk.listener.data);
        return true;
    }
    return false;
}

static void feed(struct device *device, const struct input_event *event)
{
    const struct input_listener *listener = &device->input->desk.listener;
    if (event->type == EV_KEY && event->code < KEY_CNT)
        device->held[event->code] = event->value;
    if (event->type == EV_SYN && event->code == SYN_DROPPED)
        listener->dropped(listener->data);
    if (act_as_console(device->input, event))
        return;
    translator_feed(&device->translator, event);
    if (device->typing)
        typing_feed(device->typing, event);
}

static void device_ready(void *data, uint32_t epoll_events)
{
    struct device *device = data;
    struct input_event events[EVENTS_PER_READ];
    ssize_t size;
    (void)epoll_events;
    while ((size = read(device->relay.read_end, events, sizeof events)) > 0) {
        for (size_t i = 0; i < (size_t)size / sizeof *events; i++)
            feed(device, &events[i]);
    }
    if (size == 0) {
        seat_report_failure(device->input->seat, &device->node);
        lose_device(device);
    }
}

/* A new device can take the path of one that has gone, before the old one's relay has ended. */
static bool is_at(const struct device *device, const char *path)
{
    struct pollfd node = {.fd = device->node.fd};
    return strcmp(device->path, path) == 0 && poll(&node, 1, 0) <= 0;
}

static struct device *find_device(const struct input *input, const char *path)
{
    struct device *device = input->devices;
    while (device && !is_at(device, path))
        device = device->next;
    return device;
}

static void complain(struct input *input, const char *path)
{
    if (errno == EACCES && !input->has_complained) {
        log_line("no permission to read %s; join the input group for keys and pointers", path);
        input->has_complained = true;
    }
}

/* Once for each name, although every return to our console opens the device again. */
static void log_unreadable(struct input *input, const struct device *device)
{
    const char *name = libevdev_get_name(device->evdev);
    struct buffer *logged = &input->unreadable;
    for (size_t at = 0; at < buffer_length(logged); at += strlen(buffer_data(logged) + at) + 1) {
        if (strcmp(buffer_data(logged) + at, name) == 0)
            return;
    }
    buffer_append(logged, name, strlen(name) + 1);
    log_line("cannot read touches from %s (%s): it needs X and Y axes that have a range, and "
             "BTN_TOUCH or a pressure; check its driver's settings with evtest",
             device->path, name);
}

static void read_mounting(struct device *device)
{
    if (translator_follows_panel(&device->translator))
        device->translator.mounting = mounting_read(device->node.fd, device->path);
}

/* False for a device that is of no use to us. */
static bool examine(struct input *input, struct device *device)
{
    if (libevdev_new_from_fd(device->node.fd, &device->evdev) != 0 ||
        !translator_init(&device->translator, device->evdev, &input->desk))
        return false;
    if (device->translator.pointing == POINTING_UNREADABLE)
        log_unreadable(input, device);
    for (unsigned code = 0; code < KEY_CNT; code++)
        device->held[code] = libevdev_get_event_value(device->evdev, EV_KEY, code);
    if (libevdev_has_event_code(device->evdev, EV_KEY, KEY_ENTER) ||
        libevdev_has_event_code(device->evdev, EV_KEY, KEY_KPENTER)) {
        libevdev_set_clock_id(device->evdev, CLOCK_MONOTONIC);
        device->typing = typing_create(&input->layout);
    }
    read_mounting(device);
    return true;
}

static bool start_reading(struct input *input, struct device *device)
{
    bool has_started = relay_start(&device->relay, device->evdev);
    device->watch = (struct watch){device->relay.read_end, device_ready, device};
    if (has_started && loop_watch(input->loop, &device->watch, EPOLLIN))
        return true;
    log_line("cannot read %s: %s", device->path, strerror(errno));
    if (has_started)
        relay_stop(&device->relay);
    return false;
}

static void add_device(struct input *input, const char *path)
{
    struct device *device = calloc(1, sizeof *device);
    if (!device)
        return;
    if (!seat_open_device(input->seat, path, &device->node)) {
        complain(input, path);
        free(device);
        return;
    }
    device->input = input;
    snprintf(device->path, sizeof device->path, "%s", path);
    if (!examine(input, device) || !start_reading(input, device)) {
        free_device(device);
        return;
    }
    device->next = input->devices;
    input->devices = device;
}

static void activity_changed(void *data, bool active)
{
    struct input *input = data;
    while (input->devices)
        lose_device(input->devices);
    if (!active)
        return;
    glob_t found;
    devices_find(DEVICE_INPUT, &found);
    for (size_t i = 0; i < found.gl_pathc; i++)
        add_device(input, found.gl_pathv[i]);
    globfree(&found);
}

/* A removed device needs no news: its relay ends. */
static void device_changed(void *data, const struct hotplug_event *event)
{
    struct input *input = data;
    if (event->kind != DEVICE_INPUT || event->removed || !seat_is_active(input->seat))
        return;
    struct device *device = find_device(input, event->path);
    if (device)
        read_mounting(device); /* udev may have run its rules since the device was opened */
    else
        add_device(input, event->path);
}

struct input *input_create(struct loop *loop, struct seat *seat,
                           const struct input_listener *listener, bool locks_console)
{
    struct input *input = malloc(sizeof *input);
    if (!input)
        return NULL;
    *input = (struct input){.loop = loop,
                            .seat = seat,
                            .observer = {activity_changed, device_changed, input, NULL},
                            .desk = {.listener = *listener},
                            .layout = {.loop = loop, .listener = &input->desk.listener},
                            .locks_console = locks_console};
    seat_observe(seat, &input->observer);
    activity_changed(input, seat_is_active(seat));
    return input;
}

void input_destroy(struct input *input)
{
    for (struct device *device = input->devices, *next; device; device = next) {
        next = device->next;
        remove_device(device);
    }
    layout_release(&input->layout);
    buffer_release(&input->unreadable);
    free(input);
}
