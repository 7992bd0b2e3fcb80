#include "probe.h"

#include <errno.h>

void probe_card(struct probe *probe, int fd, bool ask_monitors)
{
    drmModeRes *resources = drmModeGetResources(fd);
    *probe = (struct probe){.resources = resources, .error = resources ? 0 : errno};
    for (int i = 0; resources && i < min32(resources->count_connectors, CONNECTOR_LIMIT); i++) {
        struct connector *connector = connector_read(fd, resources->connectors[i], ask_monitors);
        if (connector)
            probe->connectors[probe->count++] = connector;
    }
}

void probe_free(struct probe *probe)
{
    for (size_t i = 0; i < probe->count; i++)
        connector_free(probe->connectors[i]);
    drmModeFreeResources(probe->resources);
    *probe = (struct probe){0};
}

static bool is_candidate(const struct connector *connector, const char *name)
{
    return name ? connector_is_named(connector, name) : !connector->is_non_desktop;
}

enum monitor_presence probe_presence(const struct probe *probe, const char *name)
{
    enum monitor_presence most = MONITOR_ABSENT;
    for (size_t i = 0; i < probe->count; i++) {
        const struct connector *connector = probe->connectors[i];
        if (is_candidate(connector, name) && connector_presence(connector) > most)
            most = connector_presence(connector);
    }
    return most;
}

bool probe_wants(const struct probe *probe, const struct connector *connector, const char *name)
{
    enum monitor_presence presence = connector_presence(connector);
    return is_candidate(connector, name) && presence != MONITOR_ABSENT &&
           presence == probe_presence(probe, name);
}
