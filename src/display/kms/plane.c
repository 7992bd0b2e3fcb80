#include "plane.h"

#include <ctype.h>
#include <drm_fourcc.h>

const uint32_t format_codes[FORMAT_COUNT] = {
    [FORMAT_XRGB8888] = DRM_FORMAT_XRGB8888,       [FORMAT_XBGR8888] = DRM_FORMAT_XBGR8888,
    [FORMAT_RGB888] = DRM_FORMAT_RGB888,           [FORMAT_RGB565] = DRM_FORMAT_RGB565,
    [FORMAT_XRGB2101010] = DRM_FORMAT_XRGB2101010, [FORMAT_ARGB8888] = DRM_FORMAT_ARGB8888,
    [FORMAT_ABGR8888] = DRM_FORMAT_ABGR8888,       [FORMAT_ARGB2101010] = DRM_FORMAT_ARGB2101010,
};

static const enum pixel_format best_first[FORMAT_COUNT] = {
    FORMAT_XRGB8888, FORMAT_XBGR8888,    FORMAT_RGB888,      FORMAT_ARGB8888,
    FORMAT_ABGR8888, FORMAT_XRGB2101010, FORMAT_ARGB2101010, FORMAT_RGB565,
};

/*
 * No property says that XRGB8888 is emulated. A driver that emulates it lists it last, but so do
 * some that really show it, such as cirrus. So it counts as emulated only for the drivers that are
 * known to add it to the device's own formats, and for 16-bit panels that list one other format.
 */
static bool emulates_xrgb8888(const struct plane *plane, int fd, const char *driver)
{
    static const char *const adders[] = {"gud",    "simpledrm", "ofdrm",
                                         "efidrm", "vesadrm",   "panel-mipi-dbi"};
    uint64_t depth = 0;
    if (plane->code_count < 2 || plane->codes[plane->code_count - 1] != DRM_FORMAT_XRGB8888)
        return false;
    for (size_t i = 0; i < ARRAY_LENGTH(adders); i++) {
        if (strcmp(driver, adders[i]) == 0)
            return true;
    }
    drmGetCap(fd, DRM_CAP_DUMB_PREFERRED_DEPTH, &depth);
    return plane->code_count == 2 && depth == 16;
}

static void describe(struct plane *plane, const drmModePlane *drm,
                     const struct properties *properties)
{
    *plane = (struct plane){
        .id = drm->plane_id,
        .framebuffer_property = property_id(properties_find(properties, "FB_ID")),
        .damage_property = property_id(properties_find(properties, "FB_DAMAGE_CLIPS")),
        .code_count = (size_t)min32((int32_t)drm->count_formats, PLANE_FORMAT_LIMIT)};
    memcpy(plane->codes, drm->formats, plane->code_count * sizeof *plane->codes);
}

/* Where primary planes fit several CRTCs, the nth still belongs to the nth CRTC. */
void plane_find_primary(struct plane *plane, int fd, const char *driver, uint32_t crtcs)
{
    *plane = (struct plane){.code_count = FORMAT_COUNT};
    memcpy(plane->codes, format_codes, sizeof format_codes);
    uint32_t first_crtc = crtcs & (0U - crtcs);
    uint32_t own_crtc = 1;
    drmModePlaneRes *list = drmModeGetPlaneResources(fd);
    for (uint32_t i = 0; list && i < list->count_planes; i++) {
        struct properties properties;
        drmModePlane *drm = drmModeGetPlane(fd, list->planes[i]);
        properties_read(&properties, fd, list->planes[i], DRM_MODE_OBJECT_PLANE);
        if (drm && property_value(properties_find(&properties, "type")) == DRM_PLANE_TYPE_PRIMARY) {
            if ((drm->possible_crtcs & first_crtc) && (!plane->id || own_crtc == first_crtc))
                describe(plane, drm, &properties);
            own_crtc <<= 1;
        }
        properties_free(&properties);
        drmModeFreePlane(drm);
    }
    drmModeFreePlaneResources(list);
    plane->emulates_xrgb8888 = emulates_xrgb8888(plane, fd, driver);
}

static bool offers(const struct plane *plane, enum pixel_format format)
{
    for (size_t i = 0; i < plane->code_count; i++) {
        if (plane->codes[i] == format_codes[format])
            return true;
    }
    return false;
}

struct format_list plane_formats(const struct plane *plane)
{
    struct format_list list = {0};
    for (size_t i = 0; i < FORMAT_COUNT; i++) {
        /* Starting at the second format puts an emulated XRGB8888 last. */
        enum pixel_format format = best_first[(i + plane->emulates_xrgb8888) % FORMAT_COUNT];
        if (offers(plane, format))
            list.items[list.count++] = format;
    }
    return list;
}

static void append_code(struct problem *problem, uint32_t code)
{
    for (enum pixel_format format = 0; format < FORMAT_COUNT; format++) {
        if (format_codes[format] == code) {
            problem_append(problem, " %s", format_layouts[format].name);
            return;
        }
    }
    problem_append(problem, " ");
    for (; isgraph((int)(code & 0x7f)); code >>= 8)
        problem_append(problem, "%c", (char)(code & 0x7f));
}

struct format_list plane_choose_formats(const struct plane *plane, const enum pixel_format *wanted,
                                        const char *output, struct problem *problem)
{
    struct format_list list = plane_formats(plane);
    if (wanted)
        list = (struct format_list){offers(plane, *wanted), {*wanted}};
    if (list.count == 0) {
        problem_set(problem, "%s cannot show %s; its formats are:", output,
                    wanted ? format_layouts[*wanted].name : "any format that kmsdraw draws in");
        for (size_t i = 0; i < plane->code_count; i++)
            append_code(problem, plane->codes[i]);
    }
    return list;
}
