#include "input/input.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "translator.h"

struct device {
    struct input *input;
    struct device *next;
    char path[32];
    struct seat_device node;
    struct watch watch;
    struct libevdev *evdev;
    struct translator translator;
};

struct input {
    struct loop *loop;
    struct seat *seat;
    struct seat_observer observer;
    struct pointer pointer;
    void (*interrupted)(void *data);
    struct device *devices;
    bool has_complained;
};

static void free_device(struct device *device)
{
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
        if (libevdev_get_event_value(device->evdev, EV_KEY, left) ||
            libevdev_get_event_value(device->evdev, EV_KEY, right))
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
    if (event->type != EV_KEY || event->value != 1 || !seat_owns_keyboard(input->seat) ||
        !either_is_held(input, KEY_LEFTCTRL, KEY_RIGHTCTRL))
        return false;
    if (console_of_key(event->code) && either_is_held(input, KEY_LEFTALT, KEY_RIGHTALT)) {
        seat_switch_console(input->seat, console_of_key(event->code));
        return true;
    }
    if (event->code == KEY_C && seat_covers_own_terminal(input->seat)) {
        input->interrupted(input->pointer.listener.data);
        return true;
    }
    return false;
}

/* After the kernel drops events, libevdev makes up those that lead to the present state. */
static int read_events(struct device *device)
{
    unsigned flag = LIBEVDEV_READ_FLAG_NORMAL;
    for (;;) {
        struct input_event event;
        int status = libevdev_next_event(device->evdev, flag, &event);
        if (status < 0 && (status != -EAGAIN || flag == LIBEVDEV_READ_FLAG_NORMAL))
            return status;
        if (status >= 0 && !act_as_console(device->input, &event))
            translator_feed(&device->translator, &event);
        flag = status == LIBEVDEV_READ_STATUS_SYNC ? LIBEVDEV_READ_FLAG_SYNC
                                                   : LIBEVDEV_READ_FLAG_NORMAL;
    }
}

static void device_ready(void *data, uint32_t events)
{
    if (read_events(data) != -EAGAIN || (events & (EPOLLHUP | EPOLLERR)))
        lose_device(data);
}

static struct device *find_device(const struct input *input, const char *path)
{
    struct device *device = input->devices;
    while (device && strcmp(device->path, path) != 0)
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

static void add_device(struct input *input, const char *path)
{
    struct device *device = find_device(input, path) ? NULL : calloc(1, sizeof *device);
    if (!device)
        return;
    if (!seat_open_device(input->seat, path, &device->node)) {
        complain(input, path);
        free(device);
        return;
    }
    device->input = input;
    device->watch = (struct watch){device->node.fd, device_ready, device};
    snprintf(device->path, sizeof device->path, "%s", path);
    if (libevdev_new_from_fd(device->node.fd, &device->evdev) != 0 ||
        !translator_init(&device->translator, device->evdev, &input->pointer) ||
        !loop_watch(input->loop, &device->watch, EPOLLIN)) {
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

/* A removed device needs no news: its descriptor hangs up. */
static void device_changed(void *data, const struct hotplug_event *event)
{
    struct input *input = data;
    if (event->kind == DEVICE_INPUT && !event->removed && seat_is_active(input->seat))
        add_device(input, event->path);
}

struct input *input_create(struct loop *loop, struct seat *seat,
                           const struct input_listener *listener, void (*interrupted)(void *data))
{
    struct input *input = malloc(sizeof *input);
    if (!input)
        return NULL;
    *input = (struct input){.loop = loop,
                            .seat = seat,
                            .observer = {activity_changed, device_changed, input, NULL},
                            .pointer = {.listener = *listener},
                            .interrupted = interrupted};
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
    free(input);
}
