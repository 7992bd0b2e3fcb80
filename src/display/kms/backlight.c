#include "backlight.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#ifdef HAVE_SYSTEMD
#include <systemd/sd-bus.h>
#endif

#define FOLDER "/sys/class/backlight/"

/* How sure it is that a backlight is a connector's. The kernel's ABI gives the order of types. */
enum claim {
    CLAIM_NONE,
    CLAIM_RAW,
    CLAIM_RAW_ON_CARD,
    CLAIM_PLATFORM,
    CLAIM_FIRMWARE,
    CLAIM_ON_CONNECTOR,
};

struct attribute {
    char text[32]; /* empty if it cannot be read */
};

static int open_attribute(const char *backlight, const char *name, int flags)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, FOLDER "%s/%s", backlight, name);
    return open(path, flags | O_CLOEXEC);
}

static struct attribute read_attribute(const char *backlight, const char *name)
{
    struct attribute attribute = {0};
    int fd = open_attribute(backlight, name, O_RDONLY);
    if (fd < 0)
        return attribute;
    if (read(fd, attribute.text, sizeof attribute.text - 1) < 0)
        attribute.text[0] = '\0';
    close(fd);
    return attribute;
}

static bool is_under(const char *real_path, const char *folder, const char *step)
{
    char path[PATH_MAX], real_folder[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", folder, step);
    if (!realpath(path, real_folder))
        return false;
    size_t length = strlen(real_folder);
    return strncmp(real_path, real_folder, length) == 0 && real_path[length] == '/';
}

static bool is_built_in(const struct connector *connector)
{
    uint32_t type = connector->drm->connector_type;
    /* The firmware's framebuffer, and panels whose drivers give no type, are "Unknown". */
    return type == DRM_MODE_CONNECTOR_eDP || type == DRM_MODE_CONNECTOR_LVDS ||
           type == DRM_MODE_CONNECTOR_DSI || type == DRM_MODE_CONNECTOR_DPI ||
           type == DRM_MODE_CONNECTOR_SPI || type == DRM_MODE_CONNECTOR_Unknown;
}

static enum claim claim_on(const struct connector *connector, const char *path)
{
    char real_path[PATH_MAX];
    if (!realpath(path, real_path))
        return CLAIM_NONE;
    if (is_under(real_path, connector->folder, "."))
        return CLAIM_ON_CONNECTOR;
    if (!is_built_in(connector) || strstr(real_path, "/drm/card"))
        return CLAIM_NONE;
    struct attribute type = read_attribute(path + strlen(FOLDER), "type");
    if (strcmp(type.text, "firmware\n") == 0)
        return CLAIM_FIRMWARE;
    if (strcmp(type.text, "platform\n") == 0)
        return CLAIM_PLATFORM;
    return is_under(real_path, connector->folder, "../device") ? CLAIM_RAW_ON_CARD : CLAIM_RAW;
}

bool backlight_find(struct backlight *backlight, const struct connector *connector,
                    struct problem *problem)
{
    enum claim best = CLAIM_NONE;
    bool is_tied = false;
    glob_t found = {0};
    glob(FOLDER "*", 0, NULL, &found);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        enum claim claim = claim_on(connector, found.gl_pathv[i]);
        is_tied = claim == best || (is_tied && claim < best);
        if (claim > best) {
            best = claim;
            snprintf(backlight->name, sizeof backlight->name, "%s",
                     found.gl_pathv[i] + strlen(FOLDER));
        }
    }
    globfree(&found);
    backlight->highest_level =
        best ? (uint32_t)strtoul(read_attribute(backlight->name, "max_brightness").text, NULL, 10)
             : 0;
    if (!backlight->highest_level) {
        return problem_set(problem,
                           "%s has no backlight that the kernel knows of; use the monitor's own "
                           "menu, or load the panel's backlight driver",
                           connector->name.text);
    }
    /* Firmware often offers one backlight twice, but two raw ones are two lamps. */
    return !is_tied || best > CLAIM_RAW_ON_CARD ||
           problem_set(problem,
                       "the kernel does not say which backlight is %s's; write to the right one "
                       "in " FOLDER,
                       connector->name.text);
}

bool backlight_get(const struct backlight *backlight, uint32_t *level, struct problem *problem)
{
    struct attribute brightness = read_attribute(backlight->name, "brightness");
    *level = (uint32_t)strtoul(brightness.text, NULL, 10);
    return *brightness.text ||
           problem_set(problem, "cannot read the backlight %s; see dmesg", backlight->name);
}

/* logind does it for a session that is in front. */
static bool ask_logind(const struct backlight *backlight, uint32_t level, struct problem *problem)
{
#ifdef HAVE_SYSTEMD
    sd_bus *bus = NULL;
    sd_bus_error error = SD_BUS_ERROR_NULL;
    bool is_set =
        sd_bus_open_system(&bus) >= 0 &&
        sd_bus_call_method(bus, "org.freedesktop.login1", "/org/freedesktop/login1/session/auto",
                           "org.freedesktop.login1.Session", "SetBrightness", &error, NULL, "ssu",
                           "backlight", backlight->name, level) >= 0;
    if (error.message)
        problem_append(problem, " (logind: %s)", error.message);
    sd_bus_error_free(&error);
    sd_bus_flush_close_unref(bus);
    return is_set;
#else
    (void)backlight, (void)level, (void)problem;
    return false;
#endif
}

bool backlight_set(const struct backlight *backlight, uint32_t level, struct problem *problem)
{
    int fd = open_attribute(backlight->name, "brightness", O_WRONLY);
    if (fd < 0) {
        problem_set(problem, "cannot open the backlight %s: %s", backlight->name, strerror(errno));
        return ask_logind(backlight, level, problem) ||
               problem_append(problem,
                              "; run as root, or log in on a text console and start there");
    }
    /* With ENOENT the kernel has stored the level, and the driver needs no call to act on it. */
    bool is_set = dprintf(fd, "%u\n", level) > 0 || errno == ENOENT ||
                  problem_set(problem, "the backlight %s refuses level %u: %s; see dmesg",
                              backlight->name, level, strerror(errno));
    close(fd);
    return is_set;
}
