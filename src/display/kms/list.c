#include "display/kms_list.h"

#include "../mode.h"
#include "card.h"
#include "probe.h"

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

static void list_output(FILE *file, const struct card *card, const struct connector *connector)
{
    static const char *const statuses[] = {[MONITOR_ABSENT] = "disconnected",
                                           [MONITOR_POSSIBLE] = "unknown",
                                           [MONITOR_PRESENT] = "connected"};
    enum rotation rotation = connector_rotation(connector);
    fprintf(file, "  output %s %s\n", connector->name.text,
            statuses[connector_presence(connector)]);
    if (rotation != ROTATE_0)
        fprintf(file, "    rotate %d\n", 90 * (int)rotation);
    list_formats(file, card, connector);
    for (size_t i = 0; i < connector->mode_count; i++) {
        const struct mode *mode = &connector->modes[i];
        fprintf(file, "    mode %dx%d@%.2f%s\n", mode->width, mode->height, mode_hertz(mode),
                mode->preferred ? " preferred" : "");
    }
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
