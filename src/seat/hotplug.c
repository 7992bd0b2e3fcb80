#include "seat/hotplug.h"

#include <fnmatch.h>
#include <libudev.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct hotplug {
    struct loop *loop;
    struct udev *udev;
    struct udev_monitor *monitor;
    struct watch watch;
    void (*changed)(void *data, const struct hotplug_event *event);
    void *data;
};

static const char *const patterns[] = {
    [DEVICE_CARD] = "/dev/dri/card[0-9]*",
    [DEVICE_INPUT] = "/dev/input/event[0-9]*",
};

static int compare_paths(const void *a, const void *b)
{
    return strverscmp(*(char *const *)a, *(char *const *)b);
}

void devices_find(enum device_kind kind, glob_t *found)
{
    *found = (glob_t){0};
    if (glob(patterns[kind], GLOB_NOSORT, NULL, found) == 0)
        qsort(found->gl_pathv, found->gl_pathc, sizeof *found->gl_pathv, compare_paths);
}

static void report(const struct hotplug *hotplug, const char *path, const char *action)
{
    for (enum device_kind kind = DEVICE_CARD; kind <= DEVICE_INPUT; kind++) {
        struct hotplug_event event = {kind, path, strcmp(action, "remove") == 0};
        if (fnmatch(patterns[kind], path, 0) == 0)
            hotplug->changed(hotplug->data, &event);
    }
}

static void receive(void *data, uint32_t events)
{
    struct hotplug *hotplug = data;
    struct udev_device *device = udev_monitor_receive_device(hotplug->monitor);
    (void)events;
    if (device && udev_device_get_devnode(device) && udev_device_get_action(device))
        report(hotplug, udev_device_get_devnode(device), udev_device_get_action(device));
    udev_device_unref(device);
}

static bool start_monitor(struct hotplug *hotplug)
{
    /* udevd's news comes once it has set permissions. Without it, the kernel's own will do. */
    const char *source = access("/run/udev/control", F_OK) == 0 ? "udev" : "kernel";
    hotplug->udev = udev_new();
    hotplug->monitor = udev_monitor_new_from_netlink(hotplug->udev, source);
    if (!hotplug->monitor ||
        udev_monitor_filter_add_match_subsystem_devtype(hotplug->monitor, "drm", NULL) < 0 ||
        udev_monitor_filter_add_match_subsystem_devtype(hotplug->monitor, "input", NULL) < 0 ||
        udev_monitor_enable_receiving(hotplug->monitor) < 0)
        return false;
    hotplug->watch = (struct watch){udev_monitor_get_fd(hotplug->monitor), receive, hotplug};
    return loop_watch(hotplug->loop, &hotplug->watch, EPOLLIN);
}

struct hotplug *hotplug_create(struct loop *loop,
                               void (*changed)(void *data, const struct hotplug_event *event),
                               void *data)
{
    struct hotplug *hotplug = malloc(sizeof *hotplug);
    if (!hotplug)
        return NULL;
    *hotplug = (struct hotplug){.loop = loop, .changed = changed, .data = data};
    if (start_monitor(hotplug))
        return hotplug;
    hotplug_destroy(hotplug);
    return NULL;
}

void hotplug_destroy(struct hotplug *hotplug)
{
    if (hotplug->watch.ready)
        loop_unwatch(hotplug->loop, &hotplug->watch);
    udev_monitor_unref(hotplug->monitor);
    udev_unref(hotplug->udev);
    free(hotplug);
}
