#include "display/connector.h"

#include <drm_fourcc.h>
#include <stdio.h>

const uint32_t format_codes[FORMAT_COUNT] = {
    [FORMAT_XRGB8888] = DRM_FORMAT_XRGB8888,       [FORMAT_XBGR8888] = DRM_FORMAT_XBGR8888,
    [FORMAT_RGB888] = DRM_FORMAT_RGB888,           [FORMAT_RGB565] = DRM_FORMAT_RGB565,
    [FORMAT_XRGB2101010] = DRM_FORMAT_XRGB2101010, [FORMAT_ARGB8888] = DRM_FORMAT_ARGB8888,
    [FORMAT_ABGR8888] = DRM_FORMAT_ABGR8888,       [FORMAT_ARGB2101010] = DRM_FORMAT_ARGB2101010,
};

static struct property describe_property(const drmModePropertyRes *definition, uint64_t value)
{
    struct property property = {.id = definition->prop_id, .value = value};
    for (int i = 0; i < definition->count_enums; i++) {
        if (definition->enums[i].value == value)
            memcpy(property.label.text, definition->enums[i].name, DRM_PROP_NAME_LEN - 1);
    }
    return property;
}

struct property property_find(int fd, uint32_t object, uint32_t object_type, const char *name)
{
    struct property found = {0};
    drmModeObjectProperties *list = drmModeObjectGetProperties(fd, object, object_type);
    for (uint32_t i = 0; list && i < list->count_props && !found.id; i++) {
        drmModePropertyRes *definition = drmModeGetProperty(fd, list->props[i]);
        if (definition && strcmp(definition->name, name) == 0)
            found = describe_property(definition, list->prop_values[i]);
        drmModeFreeProperty(definition);
    }
    drmModeFreeObjectProperties(list);
    return found;
}

struct short_name card_driver(int fd)
{
    struct short_name name;
    drmVersion *version = drmGetVersion(fd);
    snprintf(name.text, sizeof name.text, "%s", version ? version->name : "unknown");
    drmFreeVersion(version);
    return name;
}

static uint64_t common_divisor(uint64_t a, uint64_t b)
{
    while (b) {
        uint64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

struct mode mode_from_drm(const drmModeModeInfo *info)
{
    uint64_t pixels =
        (uint64_t)info->clock * 1000 * (info->flags & DRM_MODE_FLAG_INTERLACE ? 2 : 1);
    uint64_t each = (uint64_t)info->htotal * info->vtotal *
                    (info->flags & DRM_MODE_FLAG_DBLSCAN ? 2 : 1) * (info->vscan ? info->vscan : 1);
    /* Panels on SPI and the like have no timings, or a token pixel clock of 1 kHz. */
    if (!each || pixels < each) {
        pixels = 60;
        each = 1;
    }
    uint64_t divisor = common_divisor(pixels, each);
    while (pixels / divisor > UINT32_MAX)
        divisor *= 2;
    return (struct mode){info->hdisplay, info->vdisplay, (uint32_t)(pixels / divisor),
                         (uint32_t)((each + divisor - 1) / divisor),
                         (info->type & DRM_MODE_TYPE_PREFERRED) != 0};
}

struct short_name connector_name(const drmModeConnector *connector)
{
    struct short_name name;
    const char *type = drmModeGetConnectorTypeName(connector->connector_type);
    snprintf(name.text, sizeof name.text, "%s-%u", type ? type : "Unknown",
             connector->connector_type_id);
    return name;
}

bool connector_has_monitor(const drmModeConnector *connector)
{
    return connector && connector->connection == DRM_MODE_CONNECTED && connector->count_modes > 0;
}

struct property connector_property(int fd, const drmModeConnector *connector, const char *name)
{
    return property_find(fd, connector->connector_id, DRM_MODE_OBJECT_CONNECTOR, name);
}

enum rotation connector_rotation(int fd, const drmModeConnector *connector)
{
    static const char *const mountings[] = {
        [ROTATE_90] = "Right Side Up", [ROTATE_180] = "Upside Down", [ROTATE_270] = "Left Side Up"};
    struct property mounting = connector_property(fd, connector, "panel orientation");
    for (enum rotation rotation = ROTATE_90; rotation <= ROTATE_270; rotation++) {
        if (strcmp(mounting.label.text, mountings[rotation]) == 0)
            return rotation;
    }
    return ROTATE_0;
}

uint32_t connector_crtc(int fd, const drmModeConnector *connector)
{
    drmModeEncoder *encoder = drmModeGetEncoder(fd, connector->encoder_id);
    uint32_t crtc = encoder ? encoder->crtc_id : 0;
    drmModeFreeEncoder(encoder);
    return crtc;
}

static unsigned formats_of(const drmModePlane *plane)
{
    unsigned formats = 0;
    for (uint32_t i = 0; i < plane->count_formats; i++) {
        for (enum pixel_format format = 0; format < FORMAT_COUNT; format++)
            formats |= (unsigned)(plane->formats[i] == format_codes[format]) << format;
    }
    return formats;
}

struct primary_plane primary_plane_find(int fd, uint32_t crtcs)
{
    struct primary_plane found = {.formats = (1U << FORMAT_COUNT) - 1};
    drmSetClientCap(fd, DRM_CLIENT_CAP_UNIVERSAL_PLANES, 1);
    drmModePlaneRes *list = drmModeGetPlaneResources(fd);
    for (uint32_t i = 0; list && i < list->count_planes && !found.id; i++) {
        drmModePlane *plane = drmModeGetPlane(fd, list->planes[i]);
        if (plane && (plane->possible_crtcs & crtcs) &&
            property_find(fd, plane->plane_id, DRM_MODE_OBJECT_PLANE, "type").value ==
                DRM_PLANE_TYPE_PRIMARY)
            found = (struct primary_plane){plane->plane_id, formats_of(plane)};
        drmModeFreePlane(plane);
    }
    drmModeFreePlaneResources(list);
    return found;
}
