#include "display/kms.h"

#include <math.h>

#include "../mode.h"
#include "card.h"
#include "connector.h"
#include "display/edid.h"

static void list_formats(FILE *file, const struct card *card, const struct connector *connector)
{
    struct plane plane;
    plane_find_primary(&plane, card->node.fd, card->driver.text, connector->possible_crtcs);
    struct format_list formats = plane_formats(&plane);
    fputs("    formats", file);
    for (size_t i = 0; i < formats.count; i++)
        fprintf(file, " %s", format_layouts[formats.items[i]].name);
    fputc('\n', file);
}

static void list_monitor(FILE *file, const drmModePropertyBlobRes *edid)
{
    struct edid_identity identity;
    struct problem problem;
    if (!edid_read(edid->data, edid->length, &identity, &problem))
        fprintf(file, "    monitor unknown, as %s\n", problem.message);
    else if (*identity.name.string)
        fprintf(file, "    monitor %s\n", identity.name.string);
    else
        fprintf(file, "    monitor %s %d\n", identity.maker, identity.product);
}

/* The rate has two decimals, unless the name would then choose another mode. */
static void list_mode(FILE *file, const struct connector *connector, size_t index)
{
    const struct mode *mode = &connector->modes[index];
    struct mode_request rounded = {.width = mode->width,
                                   .height = mode->height,
                                   .millihertz = 10 * (uint32_t)lrint(100 * mode_hertz(mode)),
                                   .interlaced = mode->interlaced,
                                   .number = mode->number > 1 ? mode->number : 0};
    size_t chosen = index;
    mode_choose(connector->modes, connector->mode_count, rounded, &chosen);
    fprintf(file, "    mode %dx%d%s@", mode->width, mode->height, mode->interlaced ? "i" : "");
    if (chosen == index)
        fprintf(file, "%.2f", rounded.millihertz / 1000.0);
    else
        fprintf(file, MODE_RATE_FORMAT, mode_hertz(mode));
    if (rounded.number)
        fprintf(file, "#%u", rounded.number);
    fputs(mode->preferred ? " preferred\n" : "\n", file);
}

static void list_output(FILE *file, const struct card *card, const struct connector *connector)
{
    static const char *const statuses[] = {[MONITOR_ABSENT] = "disconnected",
                                           [MONITOR_POSSIBLE] = "unknown",
                                           [MONITOR_PRESENT] = "connected"};
    enum rotation rotation = connector_rotation(connector);
    fprintf(file, "  output %s %s\n", connector->name.text,
            statuses[connector_presence(connector)]);
    if (connector->edid)
        list_monitor(file, connector->edid);
    if (connector->is_non_desktop)
        fputs("    non-desktop\n", file);
    if (rotation != ROTATE_0)
        fprintf(file, "    rotate %d\n", 90 * (int)rotation);
    list_formats(file, card, connector);
    for (size_t i = 0; i < connector->mode_count; i++)
        list_mode(file, connector, i);
}

static bool list_card(FILE *file, const char *path, struct problem *problem)
{
    struct card card;
    struct probe probe;
    if (!card_open(&card, NULL, path, true, problem))
        return false;
    probe_card(&probe, card.node.fd, true);
    fprintf(file, "card %s %s%s\n", path, card.driver.text, probe.resources ? "" : " (no outputs)");
    for (size_t i = 0; i < probe.count; i++)
        list_output(file, &card, probe.connectors[i]);
    probe_free(&probe);
    card_close(&card);
    return true;
}

bool kms_list(FILE *file, const char *path, struct problem *problem)
{
    if (!card_exists(path, problem))
        return false;
    if (path)
        return list_card(file, path, problem);
    glob_t found;
    bool listed = true;
    devices_find(DEVICE_CARD, &found);
    for (size_t i = 0; i < found.gl_pathc; i++)
        listed &= list_card(file, found.gl_pathv[i], problem);
    globfree(&found);
    return listed;
}
