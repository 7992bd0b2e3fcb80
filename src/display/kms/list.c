/* kmsdrawd --list. */
#include "display/kms_state.h"

#include <fcntl.h>
#include <unistd.h>

static void list_formats(FILE *file, int fd, const drmModeConnector *connector)
{
    unsigned formats =
        primary_plane_find(fd, drmModeConnectorGetPossibleCrtcs(fd, connector)).formats;
    fputs("    formats", file);
    for (enum pixel_format format = 0; format < FORMAT_COUNT; format++) {
        if (formats >> format & 1)
            fprintf(file, " %s", format_layouts[format].name);
    }
    fputc('\n', file);
}

static void list_output(FILE *file, int fd, const drmModeConnector *connector)
{
    enum rotation rotation = connector_rotation(fd, connector);
    fprintf(file, "  output %s %s\n", connector_name(connector).text,
            connector_has_monitor(connector) ? "connected" : "disconnected");
    if (rotation != ROTATE_0)
        fprintf(file, "    rotate %d\n", 90 * (int)rotation);
    list_formats(file, fd, connector);
    for (int i = 0; i < connector->count_modes; i++) {
        struct mode mode = mode_from_drm(&connector->modes[i]);
        fprintf(file, "    mode %dx%d@%.2f%s\n", mode.width, mode.height, mode_hertz(&mode),
                mode.preferred ? " preferred" : "");
    }
}

static bool list_card(FILE *file, const char *path, struct problem *problem)
{
    int fd = open(path, O_RDWR | O_NOCTTY | O_CLOEXEC);
    if (fd < 0)
        return card_explain_open_failure(path, problem);
    drmModeRes *resources = drmModeGetResources(fd);
    fprintf(file, "card %s %s%s\n", path, card_driver(fd).text, resources ? "" : " (no outputs)");
    for (int i = 0; resources && i < resources->count_connectors; i++) {
        drmModeConnector *connector = drmModeGetConnector(fd, resources->connectors[i]);
        if (connector)
            list_output(file, fd, connector);
        drmModeFreeConnector(connector);
    }
    drmModeFreeResources(resources);
    close(fd);
    return true;
}

bool kms_list(FILE *file, const char *card, struct problem *problem)
{
    if (!kms_card_exists(card, problem))
        return false;
    if (card)
        return list_card(file, card, problem);
    glob_t found;
    bool listed = true;
    devices_find(DEVICE_CARD, &found);
    for (size_t i = 0; i < found.gl_pathc; i++)
        listed &= list_card(file, found.gl_pathv[i], problem);
    globfree(&found);
    return listed;
}
