/*
 * Plays another program on a card, inside a guest. Its arguments are the card, and steps to take in
 * order. It prints "ready" after the last, and then waits for a signal.
 */
#include <drm_fourcc.h>
#include <fcntl.h>
#include <linux/kd.h>
#include <linux/vt.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

enum {
    TABLE_SIZE = 256,
    OVERLAY_SIDE = 100,
    GREEN = 0x00ff00,
};

static int card, console;
static uint32_t crtc, connector, primary, overlay;

static void must(bool succeeded, const char *what)
{
    if (!succeeded) {
        perror(what);
        _exit(1);
    }
}

/* 0 if there is no such property. */
static uint32_t find_property(uint32_t object, const char *name, uint64_t *value)
{
    uint32_t found = 0;
    drmModeObjectProperties *list = drmModeObjectGetProperties(card, object, DRM_MODE_OBJECT_ANY);
    for (uint32_t i = 0; i < list->count_props && !found; i++) {
        drmModePropertyRes *property = drmModeGetProperty(card, list->props[i]);
        found = strcmp(property->name, name) == 0 ? property->prop_id : 0;
        *value = list->prop_values[i];
        drmModeFreeProperty(property);
    }
    drmModeFreeObjectProperties(list);
    return found;
}

static void set_property(uint32_t object, const char *name, uint64_t value)
{
    uint64_t old;
    uint32_t property = find_property(object, name, &old);
    must(drmModeObjectSetProperty(card, object, DRM_MODE_OBJECT_ANY, property, value) == 0, name);
}

static void set_blob(const char *name, const void *data, size_t size)
{
    uint32_t blob;
    must(drmModeCreatePropertyBlob(card, data, size, &blob) == 0, name);
    set_property(crtc, name, blob);
}

static uint32_t green_framebuffer(uint32_t width, uint32_t height)
{
    struct drm_mode_create_dumb buffer = {.width = width, .height = height, .bpp = 32};
    must(drmIoctl(card, DRM_IOCTL_MODE_CREATE_DUMB, &buffer) == 0, "buffer");
    struct drm_mode_map_dumb map = {.handle = buffer.handle};
    must(drmIoctl(card, DRM_IOCTL_MODE_MAP_DUMB, &map) == 0, "map");
    uint32_t *pixels = mmap(NULL, buffer.size, PROT_WRITE, MAP_SHARED, card, (off_t)map.offset);
    for (size_t i = 0; i < buffer.size / sizeof *pixels; i++)
        pixels[i] = GREEN;
    uint32_t framebuffer, handles[4] = {buffer.handle}, pitches[4] = {buffer.pitch},
                          offsets[4] = {0};
    must(drmModeAddFB2(card, width, height, DRM_FORMAT_XRGB8888, handles, pitches, offsets,
                       &framebuffer, 0) == 0,
         "framebuffer");
    return framebuffer;
}

static void show_splash(void)
{
    drmModeCrtc *now = drmModeGetCrtc(card, crtc);
    uint32_t framebuffer = green_framebuffer(now->mode.hdisplay, now->mode.vdisplay);
    must(drmModeSetCrtc(card, crtc, framebuffer, 0, 0, &connector, 1, &now->mode) == 0, "splash");
    drmModeFreeCrtc(now);
}

static void show_overlay(void)
{
    const uint32_t side = OVERLAY_SIDE;
    must(drmModeSetPlane(card, overlay, crtc, green_framebuffer(side, side), 0, 10, 10, side, side,
                         0, 0, side << 16, side << 16) == 0,
         "overlay");
}

static void set_night_light(void)
{
    uint16_t red[TABLE_SIZE], green[TABLE_SIZE], blue[TABLE_SIZE];
    for (int i = 0; i < TABLE_SIZE; i++) {
        red[i] = (uint16_t)(i * 257);
        green[i] = (uint16_t)(i * 200);
        blue[i] = (uint16_t)(i * 128);
    }
    must(drmModeCrtcSetGamma(card, crtc, TABLE_SIZE, red, green, blue) == 0, "gamma");
}

static void set_other_color_stages(void)
{
    const uint64_t coverage = 1;
    struct drm_color_ctm matrix = {{[2] = UINT64_C(1) << 32}};
    struct drm_color_lut table[TABLE_SIZE] = {{.red = 1}};
    set_blob("CTM", &matrix, sizeof matrix);
    set_blob("DEGAMMA_LUT", table, sizeof table);
    set_property(primary, "alpha", 0x8000);
    set_property(primary, "pixel blend mode", coverage);
    set_property(primary, "rotation", DRM_MODE_ROTATE_0 | DRM_MODE_REFLECT_X);
}

static void sleep_monitor(void)
{
    set_property(connector, "DPMS", DRM_MODE_DPMS_OFF);
}

static void drop_card(void)
{
    drmDropMaster(card);
}

static void enter_graphics(void)
{
    must(ioctl(console, KDSETMODE, KD_GRAPHICS) == 0, "graphics");
}

static void leave_console(int number)
{
    (void)number;
    ioctl(card, DRM_IOCTL_DROP_MASTER, 0);
    ioctl(console, VT_RELDISP, 1);
}

/* As a compositor does. */
static void yield_at_switch(void)
{
    sigaction(SIGUSR1, &(struct sigaction){.sa_handler = leave_console}, NULL);
    enter_graphics();
    must(ioctl(console, VT_SETMODE,
               &(struct vt_mode){.mode = VT_PROCESS, .relsig = SIGUSR1, .acqsig = SIGURG}) == 0,
         "yield");
}

/* A blob is given as the sum of its bytes. */
static void report_property(uint32_t object, const char *name)
{
    uint64_t value;
    if (!find_property(object, name, &value))
        return;
    drmModePropertyBlobRes *blob =
        object == crtc ? drmModeGetPropertyBlob(card, (uint32_t)value) : NULL;
    if (blob)
        value = 0;
    for (uint32_t i = 0; blob && i < blob->length; i++)
        value += ((const uint8_t *)blob->data)[i];
    drmModeFreePropertyBlob(blob);
    printf("%s=%llu\n", name, (unsigned long long)value);
}

/* Needs no mastery, and exits. */
static void report(void)
{
    uint16_t red[TABLE_SIZE], green[TABLE_SIZE], blue[TABLE_SIZE];
    report_property(crtc, "GAMMA_LUT");
    report_property(crtc, "DEGAMMA_LUT");
    report_property(crtc, "CTM");
    report_property(primary, "alpha");
    report_property(primary, "pixel blend mode");
    report_property(primary, "rotation");
    if (drmModeCrtcGetGamma(card, crtc, TABLE_SIZE, red, green, blue) == 0)
        printf("ramp's brightest blue=%d\n", blue[TABLE_SIZE - 1]);
    exit(0);
}

static void find_objects(void)
{
    drmSetClientCap(card, DRM_CLIENT_CAP_UNIVERSAL_PLANES, 1);
    drmModeRes *resources = drmModeGetResources(card);
    drmModePlaneRes *planes = drmModeGetPlaneResources(card);
    must(resources && planes, "card");
    crtc = resources->crtcs[0];
    connector = resources->connectors[0];
    for (uint32_t i = 0; i < planes->count_planes; i++) {
        uint64_t type = DRM_PLANE_TYPE_CURSOR;
        find_property(planes->planes[i], "type", &type);
        primary = type == DRM_PLANE_TYPE_PRIMARY ? planes->planes[i] : primary;
        overlay = type == DRM_PLANE_TYPE_OVERLAY ? planes->planes[i] : overlay;
    }
    drmModeFreePlaneResources(planes);
    drmModeFreeResources(resources);
}

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        void (*take)(void);
    } steps[] = {
        {"splash", show_splash},           {"overlay", show_overlay}, {"gamma", set_night_light},
        {"color", set_other_color_stages}, {"dpms", sleep_monitor},   {"graphics", enter_graphics},
        {"yield", yield_at_switch},        {"drop", drop_card},       {"report", report},
    };
    must(argc > 1, "usage: previous_master CARD [STEP...]");
    card = open(argv[1], O_RDWR);
    console = open("/dev/tty0", O_RDWR | O_NOCTTY);
    find_objects();
    for (int i = 2; i < argc; i++) {
        size_t step = 0;
        while (strcmp(argv[i], steps[step].name) != 0)
            must(++step < sizeof steps / sizeof *steps, argv[i]);
        steps[step].take();
    }
    puts("ready");
    fflush(stdout);
    for (;;)
        pause();
}
