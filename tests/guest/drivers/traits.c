/*
 * A card with two CRTCs and two ports of a dock, which plays traits of real drivers over the real
 * DRM core. Its parameters are in /sys/module/traits/parameters, and `ports` tells what each
 * monitor shows. Like a panel that refreshes itself, a monitor sees only what a commit sends it.
 */
#include <linux/backlight.h>
#include <linux/module.h>
#include <linux/platform_device.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_edid.h>
#include <drm/drm_fbdev_shmem.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_simple_kms_helper.h>

#define TRAIT(name, value)   \
    static int name = value; \
    module_param(name, int, 0644)

enum {
    PORT_COUNT = 2,
};

/* These can change at any time. A mask has a bit for each port or CRTC. */
TRAIT(plugged, 1);     /* the mask of ports that have a monitor */
TRAIT(width, 1280);    /* of the monitors' preferred mode */
TRAIT(height, 720);    /* likewise */
TRAIT(serial, 0);      /* added to the port's number in each EDID, or -1 for equal EDIDs */
TRAIT(socket, 1);      /* where the dock is plugged in, for the PATH of new connectors */
TRAIT(no_edid, 0);     /* the monitors stay connected with fallback modes, as on ast */
TRAIT(override, 0);    /* the EDID and the modes come from edid_override in debugfs */
TRAIT(headset, 0);     /* the mask of ports that are non-desktop */
TRAIT(no_dirty, 0);    /* new framebuffers answer DirtyFB with ENOSYS, as amdgpu's do */
TRAIT(small_width, 0); /* CRTC 0 refuses wider modes, as one of an RK3399's two does */
TRAIT(link_khz, 0);    /* the clocks of all lit modes must fit in this, as on a dock's link */
TRAIT(sdr_only, 0);    /* the mask of ports whose new connectors lack HDR's properties */
/* These are read when the module loads. */
TRAIT(second_crtcs, 3); /* the mask of CRTCs that can drive port 1 */
TRAIT(console, 0);      /* the kernel's console uses the card */
TRAIT(built_in, 0);     /* port 0 is a laptop's panel */
TRAIT(backlight, 0);    /* from 0 to 255: 1 puts it under port 0's connector, and 2 elsewhere */

static struct platform_device *parent;
static struct drm_device *card;
static struct backlight_device *lamp;
static struct drm_plane planes[PORT_COUNT];
static struct drm_crtc crtcs[PORT_COUNT];
static struct drm_encoder encoders[PORT_COUNT];
static struct drm_connector *connectors[PORT_COUNT];
static u32 corners[PORT_COUNT][2]; /* each CRTC's first and last pixel, as last sent */
static unsigned connector_commits;

static void publish_edid(struct drm_connector *connector)
{
    u8 edid[EDID_LENGTH] = {0, 255, 255, 255, 255, 255, 255, 0, 0x2d, 0xb3, [18] = 1, 4, 0x80};
    edid[12] = serial < 0 ? 0 : serial + connector->possible_encoders;
    memset(edid + 38, 1, 16); /* no standard timings */
    for (int i = 0; i < EDID_LENGTH - 1; i++)
        edid[EDID_LENGTH - 1] -= edid[i];
    drm_connector_update_edid_property(connector, no_edid ? NULL : (struct edid *)edid);
}

/* An encoder's bit is its port's. */
static int get_modes(struct drm_connector *connector)
{
    if (override)
        return 0;
    publish_edid(connector);
    drm_object_property_set_value(&connector->base, card->mode_config.non_desktop_property,
                                  (headset & connector->possible_encoders) != 0);
    int count = drm_add_modes_noedid(connector, min(width, 1024), min(height, 768));
    if (no_edid) {
        drm_set_preferred_mode(connector, 1024, 768);
        return count;
    }
    struct drm_display_mode *mode = drm_cvt_mode(card, width, height, 60, true, false, false);
    mode->type = DRM_MODE_TYPE_DRIVER | DRM_MODE_TYPE_PREFERRED;
    drm_mode_probed_add(connector, mode);
    return count + 1;
}

static enum drm_connector_status detect(struct drm_connector *connector, bool force)
{
    return !drm_connector_is_unregistered(connector) && plugged & connector->possible_encoders
               ? connector_status_connected
               : connector_status_disconnected;
}

static void destroy_connector(struct drm_connector *connector)
{
    drm_connector_cleanup(connector);
    kfree(connector);
}

static void add_connector(int port)
{
    static const struct drm_connector_helper_funcs helpers = {.get_modes = get_modes};
    static const struct drm_connector_funcs functions = {
        .detect = detect,
        .fill_modes = drm_helper_probe_single_connector_modes,
        .destroy = destroy_connector,
        .reset = drm_atomic_helper_connector_reset,
        .atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
        .atomic_destroy_state = drm_atomic_helper_connector_destroy_state};
    struct drm_connector *connector = kzalloc(sizeof *connector, GFP_KERNEL | __GFP_NOFAIL);
    char path[32];
    drm_connector_init(card, connector, &functions,
                       built_in && port == 0 ? DRM_MODE_CONNECTOR_eDP
                                             : DRM_MODE_CONNECTOR_DisplayPort);
    drm_connector_helper_add(connector, &helpers);
    drm_connector_attach_encoder(connector, &encoders[port]);
    functions.reset(connector);
    snprintf(path, sizeof path, "mst:%d-%d", socket, port + 1);
    drm_object_attach_property(&connector->base, card->mode_config.path_property, 0);
    drm_connector_set_path_property(connector, path);
    if (!(sdr_only & BIT(port))) {
        drm_connector_attach_hdr_output_metadata_property(connector);
        drm_connector_attach_max_bpc_property(connector, 8, 12);
        connector->state->max_requested_bpc = 8;
        drm_mode_create_hdmi_colorspace_property(connector, 0);
        drm_connector_attach_colorspace_property(connector);
    }
    connectors[port] = connector;
    drm_connector_register(connector);
}

/*
 * Takes steps such as "-0 +0", which destroy and make a port's connector as a dock does. The lock
 * keeps commits out meanwhile. One that met a half-made connector would oops, and one that let go
 * of an old connector would change the name that the new one gets.
 */
static int change_dock(const char *steps, const struct kernel_param *parameter)
{
    drm_modeset_lock(&card->mode_config.connection_mutex, NULL);
    for (; *steps; steps++) {
        unsigned port = steps[1] - '0';
        if (*steps == '+' && port < PORT_COUNT && !connectors[port]) {
            add_connector(port);
        } else if (*steps == '-' && port < PORT_COUNT && connectors[port]) {
            drm_connector_unregister(connectors[port]);
            drm_connector_put(connectors[port]);
            connectors[port] = NULL;
        }
    }
    drm_modeset_unlock(&card->mode_config.connection_mutex);
    drm_kms_helper_hotplug_event(card);
    return 0;
}

static int describe_port(char *text, const struct drm_connector_state *state)
{
    const struct drm_crtc *crtc = state ? state->crtc : NULL;
    if (!crtc || !crtc->state->active || !crtc->primary->state->fb)
        return sprintf(text, "mode=off\n");
    const struct drm_property_blob *blob = state->hdr_output_metadata;
    return sprintf(
        text,
        "mode=%s crtc=%u format=%.4s first=%x last=%x colorspace=%d bpc=%d metadata=%*phN "
        "blob=%u connector_commits=%u\n",
        crtc->state->mode.name, crtc->index,
        (const char *)&crtc->primary->state->fb->format->format, corners[crtc->index][0],
        corners[crtc->index][1], state->colorspace, state->max_requested_bpc,
        blob ? (int)blob->length : 0, blob ? blob->data : text, blob ? blob->base.id : 0,
        connector_commits);
}

static int describe_ports(char *text, const struct kernel_param *parameter)
{
    int length = 0;
    drm_modeset_lock_all(card);
    for (int port = 0; port < PORT_COUNT; port++)
        length += describe_port(text + length, connectors[port] ? connectors[port]->state : NULL);
    drm_modeset_unlock_all(card);
    return length;
}

static const struct kernel_param_ops port_calls = {.set = change_dock, .get = describe_ports};
module_param_cb(ports, &port_calls, NULL, 0644);

static int check_plane(struct drm_plane *plane, struct drm_atomic_state *commit)
{
    struct drm_plane_state *state = drm_atomic_get_new_plane_state(commit, plane);
    return drm_atomic_helper_check_plane_state(
        state, state->crtc ? drm_atomic_get_new_crtc_state(commit, state->crtc) : NULL,
        DRM_PLANE_NO_SCALING, DRM_PLANE_NO_SCALING, false, true);
}

static u32 read_pixel(struct drm_plane_state *state, int x, int y)
{
    const struct drm_format_info *format = state->fb->format;
    const u8 *pixels = to_drm_shadow_plane_state(state)->data[0].vaddr;
    u32 pixel = 0;
    memcpy(&pixel, pixels + y * state->fb->pitches[0] + x * format->cpp[0], format->cpp[0]);
    return pixel & GENMASK(format->depth - 1, 0);
}

static void update_plane(struct drm_plane *plane, struct drm_atomic_state *commit)
{
    struct drm_plane_state *state = drm_atomic_get_new_plane_state(commit, plane);
    struct drm_atomic_helper_damage_iter boxes;
    struct drm_rect box;
    drm_atomic_helper_damage_iter_init(&boxes, drm_atomic_get_old_plane_state(commit, plane),
                                       state);
    while (drm_atomic_helper_damage_iter_next(&boxes, &box)) {
        if (box.x1 == 0 && box.y1 == 0)
            corners[plane->index][0] = read_pixel(state, 0, 0);
        if (box.x2 == state->crtc_w && box.y2 == state->crtc_h)
            corners[plane->index][1] = read_pixel(state, box.x2 - 1, box.y2 - 1);
    }
}

static enum drm_mode_status check_mode(struct drm_crtc *crtc, const struct drm_display_mode *mode)
{
    return crtc->index == 0 && small_width && mode->hdisplay > small_width ? MODE_BAD_HVALUE
                                                                           : MODE_OK;
}

static void add_pipeline(int index)
{
    static const u32 formats[] = {DRM_FORMAT_XRGB8888, DRM_FORMAT_RGB565, DRM_FORMAT_XRGB2101010};
    static const struct drm_plane_helper_funcs plane_helpers = {DRM_GEM_SHADOW_PLANE_HELPER_FUNCS,
                                                                .atomic_check = check_plane,
                                                                .atomic_update = update_plane};
    static const struct drm_plane_funcs plane_functions = {
        .update_plane = drm_atomic_helper_update_plane,
        .disable_plane = drm_atomic_helper_disable_plane,
        .destroy = drm_plane_cleanup,
        DRM_GEM_SHADOW_PLANE_FUNCS};
    static const struct drm_crtc_helper_funcs crtc_helpers = {.mode_valid = check_mode};
    static const struct drm_crtc_funcs crtc_functions = {
        .reset = drm_atomic_helper_crtc_reset,
        .destroy = drm_crtc_cleanup,
        .set_config = drm_atomic_helper_set_config,
        .page_flip = drm_atomic_helper_page_flip,
        .atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
        .atomic_destroy_state = drm_atomic_helper_crtc_destroy_state};
    drm_universal_plane_init(card, &planes[index], 0, &plane_functions, formats,
                             ARRAY_SIZE(formats), NULL, DRM_PLANE_TYPE_PRIMARY, NULL);
    drm_plane_helper_add(&planes[index], &plane_helpers);
    drm_plane_enable_fb_damage_clips(&planes[index]);
    drm_crtc_init_with_planes(card, &crtcs[index], &planes[index], NULL, &crtc_functions, NULL);
    drm_crtc_helper_add(&crtcs[index], &crtc_helpers);
    drm_simple_encoder_init(card, &encoders[index], DRM_MODE_ENCODER_DPMST);
    encoders[index].possible_crtcs = index == 1 ? second_crtcs : 3;
}

static int check_commit(struct drm_device *device, struct drm_atomic_state *commit)
{
    int khz = 0;
    for (int i = 0; i < PORT_COUNT; i++) {
        const struct drm_crtc_state *state =
            drm_atomic_get_new_crtc_state(commit, &crtcs[i]) ?: crtcs[i].state;
        khz += state->enable ? state->mode.clock : 0;
    }
    return link_khz && khz > link_khz ? -ENOSPC : drm_atomic_helper_check(device, commit);
}

static int count_commit(struct drm_device *device, struct drm_atomic_state *commit, bool nonblock)
{
    connector_commits += commit->num_connector > 0;
    return drm_atomic_helper_commit(device, commit, nonblock);
}

static struct drm_framebuffer *create_framebuffer(struct drm_device *device, struct drm_file *file,
                                                  const struct drm_mode_fb_cmd2 *request)
{
    return (no_dirty ? drm_gem_fb_create : drm_gem_fb_create_with_dirty)(device, file, request);
}

static int update_lamp(struct backlight_device *device)
{
    return 0;
}

DEFINE_DRM_GEM_FOPS(file_calls);

static int __init start(void)
{
    static const struct drm_driver driver = {.driver_features =
                                                 DRIVER_MODESET | DRIVER_ATOMIC | DRIVER_GEM,
                                             .fops = &file_calls,
                                             DRM_GEM_SHMEM_DRIVER_OPS,
                                             .name = "traits",
                                             .desc = "Traits of real drivers",
                                             .date = "0"};
    static const struct drm_mode_config_funcs config = {.fb_create = create_framebuffer,
                                                        .atomic_check = check_commit,
                                                        .atomic_commit = count_commit};
    static const struct backlight_ops lamp_calls[] = {{.update_status = update_lamp}, {0}};
    static const struct backlight_properties levels = {
        .type = BACKLIGHT_RAW, .max_brightness = 255, .brightness = 204};
    parent = platform_device_register_simple("traits", -1, NULL, 0);
    card = drm_dev_alloc(&driver, &parent->dev);
    if (IS_ERR(card) || drmm_mode_config_init(card))
        return -ENOMEM;
    card->mode_config.funcs = &config;
    card->mode_config.max_width = card->mode_config.max_height = 4096;
    for (int i = 0; i < PORT_COUNT; i++)
        add_pipeline(i);
    drm_mode_config_reset(card);
    for (int port = 0; port < PORT_COUNT; port++)
        add_connector(port);
    int status = drm_dev_register(card, 0);
    if (status == 0 && console)
        drm_fbdev_shmem_setup(card, 32);
    if (status == 0 && backlight)
        lamp = backlight_device_register("lamp", backlight == 1 ? connectors[0]->kdev : NULL, NULL,
                                         &lamp_calls[backlight != 1], &levels);
    return status;
}

static void __exit stop(void)
{
    backlight_device_unregister(lamp);
    drm_dev_unregister(card);
    drm_atomic_helper_shutdown(card);
    drm_dev_put(card);
    platform_device_unregister(parent);
}

module_init(start);
module_exit(stop);
MODULE_DESCRIPTION("Traits of real drivers, for tests");
MODULE_LICENSE("GPL");
