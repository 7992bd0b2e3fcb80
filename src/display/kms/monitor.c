/* Gives each connected monitor an output and a CRTC. */
#include "display/kms_state.h"

#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

#include "base/log.h"
#include "display/dumb.h"

static struct kms_output *create_output(struct kms_display *kms)
{
    struct kms_output *output = calloc(1, sizeof *output);
    if (!output)
        return NULL;
    output_init(&output->base, &kms->base);
    output->base.state = (struct output_state){
        .name = output->name.text, .card = kms->card.path, .driver = kms->card.driver.text};
    output->kms = kms;
    output->request = kms->base.options.mode;
    output->worker = worker_create(kms->base.loop, scanout_job_done, output);
    if (output->worker)
        return output;
    free(output);
    return NULL;
}

void monitor_finish(struct kms_output *output)
{
    worker_destroy(output->worker);
    output_free_pages(&output->base);
    dumb_destroy(output->route.fd, &output->cursor);
    free(output->modes);
    free(output->infos);
}

/* The output of that name, or else one whose card is gone: names change when a card returns. */
static struct kms_output *find_output(const struct kms_display *kms, const char *name)
{
    struct kms_output *orphan = NULL;
    for (size_t i = 0; i < kms->base.output_count; i++) {
        struct kms_output *output = kms_output_at(kms, i);
        if (strcmp(output->name.text, name) == 0)
            return output;
        if (!orphan && !output->base.has_card)
            orphan = output;
    }
    return orphan;
}

static bool read_modes(struct kms_output *output, const drmModeConnector *connector,
                       struct problem *problem)
{
    size_t count = (size_t)connector->count_modes;
    struct mode *modes = calloc(count, sizeof *modes);
    drmModeModeInfo *infos = calloc(count, sizeof *infos);
    if (!modes || !infos) {
        free(modes);
        free(infos);
        return problem_out_of_memory(problem);
    }
    for (size_t i = 0; i < count; i++) {
        infos[i] = connector->modes[i];
        modes[i] = mode_from_drm(&infos[i]);
    }
    free(output->modes);
    free(output->infos);
    output->base.state.modes = output->modes = modes;
    output->base.state.mode_count = count;
    output->infos = infos;
    return true;
}

/* One word, as replies need: "Limited 16:235" becomes "limited". */
static void read_range(struct kms_output *output, const drmModeConnector *connector)
{
    struct property range = connector_property(output->route.fd, connector, "Broadcast RGB");
    output->broadcast_rgb = (struct short_name){0};
    for (size_t i = 0; isalpha((unsigned char)range.label.text[i]); i++)
        output->broadcast_rgb.text[i] = (char)tolower((unsigned char)range.label.text[i]);
    output->base.state.broadcast_rgb = range.id ? output->broadcast_rgb.text : NULL;
}

static bool crtc_is_taken(const struct kms_display *kms, uint32_t crtc)
{
    for (size_t i = 0; i < kms->base.output_count; i++) {
        if (kms_output_at(kms, i)->route.crtc == crtc)
            return true;
    }
    return false;
}

/* Keeping the CRTC that already drives the connector spares a full modeset. */
static bool choose_crtc(struct kms_output *output, const drmModeRes *resources,
                        const drmModeConnector *connector, struct problem *problem)
{
    struct route *route = &output->route;
    uint32_t possible = drmModeConnectorGetPossibleCrtcs(route->fd, connector);
    uint32_t present = connector_crtc(route->fd, connector);
    for (unsigned i = 0; i < (unsigned)min32(resources->count_crtcs, CRTC_LIMIT); i++) {
        uint32_t crtc = resources->crtcs[i];
        if ((possible >> i & 1) && !crtc_is_taken(output->kms, crtc) &&
            (!route->crtc || crtc == present)) {
            route->crtc = crtc;
            output->crtc_index = i;
        }
    }
    output->plane = primary_plane_find(route->fd, 1U << output->crtc_index);
    return route->crtc || problem_set(problem,
                                      "the card can drive no more monitors, so %s stays "
                                      "dark; choose one with --output",
                                      output->name.text);
}

void monitor_deactivate(struct kms_output *output)
{
    scanout_settle(output);
    output_set_presence(&output->base, output->base.state.connected, false);
}

void monitor_disconnect(struct kms_output *output)
{
    if (output->base.state.connected)
        log_line("%s is disconnected", output->name.text);
    monitor_deactivate(output);
    output_set_presence(&output->base, false, false);
    if (output->route.crtc)
        drmModeSetCrtc(output->route.fd, output->route.crtc, 0, 0, 0, NULL, 0, NULL);
    output->route.crtc = 0;
}

static bool needs_modeset(const struct kms_output *output, const drmModeConnector *connector)
{
    return !output->base.state.active ||
           connector_property(output->route.fd, connector, "link-status").value ==
               DRM_MODE_LINK_STATUS_BAD;
}

static bool refresh(struct kms_output *output, const drmModeRes *resources,
                    const drmModeConnector *connector, bool strict, struct problem *problem)
{
    output->name = connector_name(connector);
    output->route.fd = output->kms->card.node.fd;
    output->route.connector = connector->connector_id;
    read_range(output, connector);
    if (!read_modes(output, connector, problem))
        return false;
    if (!needs_modeset(output, connector))
        return true;
    monitor_deactivate(output);
    if (output->route.crtc)
        return modeset_light(output, connector, strict, problem);
    if (choose_crtc(output, resources, connector, problem) &&
        modeset_light(output, connector, strict, problem))
        return true;
    output->route.crtc = 0;
    return false;
}

static void announce(struct kms_output *output)
{
    const struct output_state *state = &output->base.state;
    if (!state->connected) {
        log_line("%s on %s (%s): %dx%d at %.2f Hz, %s", state->name, state->card, state->driver,
                 state->mode.width, state->mode.height, mode_hertz(&state->mode),
                 format_layouts[output->base.picture.format].name);
    }
    output_set_presence(&output->base, true, true);
}

static bool attach(struct kms_display *kms, const drmModeRes *resources,
                   const drmModeConnector *connector, bool starting, struct problem *problem)
{
    struct kms_output *known = find_output(kms, connector_name(connector).text);
    if (!known && kms->base.output_count == OUTPUT_LIMIT)
        return problem_set(problem, "over %d outputs; choose one with --output", OUTPUT_LIMIT);
    struct kms_output *output = known ? known : create_output(kms);
    if (!output)
        return problem_set(problem, "out of memory or threads for another output");
    if (!refresh(output, resources, connector, starting && !kms->base.output_count, problem)) {
        if (!known) {
            monitor_finish(output);
            free(output);
        }
        return false;
    }
    if (!known)
        display_add_output(&kms->base, &output->base);
    announce(output);
    return true;
}

static bool is_wanted(const struct kms_display *kms, const drmModeConnector *connector)
{
    const char *wanted = kms->base.options.output;
    return connector_has_monitor(connector) &&
           (!wanted || strcasecmp(wanted, connector_name(connector).text) == 0);
}

/* These go first, so that their CRTCs are free for new monitors. */
static void disconnect_missing(struct kms_display *kms)
{
    for (size_t i = 0; i < kms->base.output_count; i++) {
        struct kms_output *output = kms_output_at(kms, i);
        if (!output->base.state.connected)
            continue;
        drmModeConnector *connector =
            drmModeGetConnector(output->route.fd, output->route.connector);
        if (!connector_has_monitor(connector))
            monitor_disconnect(output);
        drmModeFreeConnector(connector);
    }
}

bool monitors_update(struct kms_display *kms, const drmModeRes *resources, bool starting,
                     struct problem *problem)
{
    bool all_lit = true;
    disconnect_missing(kms);
    for (int i = 0; i < resources->count_connectors; i++) {
        struct problem latest;
        drmModeConnector *connector =
            drmModeGetConnector(kms->card.node.fd, resources->connectors[i]);
        if (is_wanted(kms, connector) && !attach(kms, resources, connector, starting, &latest)) {
            if (!all_lit)
                log_line("%s", problem->message);
            *problem = latest;
            all_lit = false;
        }
        drmModeFreeConnector(connector);
    }
    return all_lit;
}
