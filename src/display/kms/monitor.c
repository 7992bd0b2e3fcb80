#include "monitor.h"

#include <stdlib.h>

#include "../backend.h"
#include "../picture.h"
#include "base/log.h"
#include "commit.h"
#include "controls.h"
#include "cursor_plane.h"
#include "dumb.h"
#include "modeset.h"
#include "transfer.h"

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
    if (transfer_init(output))
        return output;
    free(output);
    return NULL;
}

void monitor_finish(struct kms_output *output)
{
    transfer_finish(output);
    picture_free(&output->base);
    dumb_destroy(output->kms->card.node.fd, &output->cursor);
    connector_free(output->connector);
}

static void deactivate(struct kms_output *output)
{
    transfer_settle(output);
    cursor_plane_settle(output->kms);
    output_set_presence(&output->base, output->base.state.connected, false);
}

static void disconnect(struct kms_output *output)
{
    if (output->base.state.connected)
        log_line("%s is disconnected", output->name.text);
    deactivate(output);
    output_set_presence(&output->base, false, false);
    output->route.crtc = 0;
}

void monitors_deactivate(struct kms_display *kms)
{
    for (size_t i = 0; i < kms->base.output_count; i++)
        deactivate(kms_output_at(kms, i));
}

void monitors_disconnect(struct kms_display *kms)
{
    for (size_t i = 0; i < kms->base.output_count; i++)
        disconnect(kms_output_at(kms, i));
}

void monitors_leave_card(struct kms_display *kms)
{
    for (size_t i = 0; i < kms->base.output_count; i++) {
        struct kms_output *output = kms_output_at(kms, i);
        struct page_pair *scanout = &output->base.scanout;
        struct problem problem;
        if (!picture_leave_card(&output->base, &problem)) {
            /* Its mappings outlive the descriptor, and will serve until a card comes. */
            log_line("%s", problem.message);
            scanout->front.handle = scanout->front.framebuffer = 0;
            scanout->back.handle = scanout->back.framebuffer = 0;
        }
        dumb_destroy(kms->card.node.fd, &output->cursor);
    }
}

/* The output of that name, or else one whose card is gone: names change when a card returns. */
static struct kms_output *find_output(const struct kms_display *kms, const char *name)
{
    struct kms_output *orphan = NULL;
    for (size_t i = 0; i < kms->base.output_count; i++) {
        struct kms_output *output = kms_output_at(kms, i);
        if (strcmp(output->name.text, name) == 0)
            return output;
        if (!orphan && !output->base.has_card && !output->base.state.connected)
            orphan = output;
    }
    return orphan;
}

static void take_connector(struct kms_output *output, struct connector *connector)
{
    bool is_another =
        output->connector && !connector_has_same_identity(output->connector, connector);
    connector_free(output->connector);
    output->connector = connector;
    output->name = connector->name;
    output->route.connector = connector->drm->connector_id;
    output->base.state.modes = connector->modes;
    output->base.state.mode_count = connector->mode_count;
    output->base.state.edid = connector->edid ? connector->edid->data : NULL;
    output->base.state.edid_size = connector->edid ? connector->edid->length : 0;
    if (is_another)
        controls_reset(output);
    controls_update_state(output);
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
                        struct problem *problem)
{
    const struct card *card = &output->kms->card;
    uint32_t chosen = 0;
    for (unsigned i = 0; i < (unsigned)resources->count_crtcs; i++) {
        uint32_t crtc = resources->crtcs[i];
        if ((output->connector->possible_crtcs >> i & 1) && !crtc_is_taken(output->kms, crtc) &&
            (!chosen || crtc == output->connector->crtc)) {
            chosen = crtc;
            output->crtc_index = i;
        }
    }
    output->route.crtc = chosen;
    plane_find_primary(&output->route.plane, card->node.fd, card->driver.text,
                       1U << output->crtc_index);
    return chosen || problem_set(problem,
                                 "the card can drive no more monitors, so %s stays "
                                 "dark; choose one with --output",
                                 output->name.text);
}

/* What a user set must not keep the monitor dark, as only a lit one can be set again. */
static bool prepare_mode(struct kms_output *output, bool strict, struct problem *problem)
{
    if (modeset_prepare(output, strict, problem))
        return true;
    if (!drmIsMaster(output->kms->card.node.fd) || !controls_reset(output))
        return false;
    log_line("%s; going back to its own timings and properties", problem->message);
    return modeset_prepare(output, strict, problem);
}

static bool prepare(struct kms_output *output, const drmModeRes *resources, bool strict,
                    struct problem *problem)
{
    const struct property *link = properties_find(&output->connector->properties, "link-status");
    if (property_value(link) == DRM_MODE_LINK_STATUS_BAD)
        deactivate(output);
    if (output->base.state.active)
        return true;
    if ((output->route.crtc || choose_crtc(output, resources, problem)) &&
        prepare_mode(output, strict, problem))
        return true;
    output->route.crtc = 0;
    return false;
}

/* Takes over the connector. */
static bool attach(struct kms_display *kms, const drmModeRes *resources,
                   struct connector *connector, bool strict, struct problem *problem)
{
    struct kms_output *known = find_output(kms, connector->name.text);
    bool has_room = kms->base.output_count < OUTPUT_LIMIT;
    struct kms_output *output = known ? known : has_room ? create_output(kms) : NULL;
    if (!output) {
        connector_free(connector);
        return has_room ? problem_set(problem, "out of memory or threads for another output")
                        : problem_set(problem, "over %d outputs; choose one with --output",
                                      OUTPUT_LIMIT);
    }
    take_connector(output, connector);
    bool prepared = prepare(output, resources, strict && !kms->base.output_count, problem);
    if (!known && prepared) {
        display_add_output(&kms->base, &output->base);
    } else if (!known) {
        monitor_finish(output);
        free(output);
    }
    return prepared;
}

static bool is_still_there(const struct kms_output *output, const struct probe *probe)
{
    for (size_t i = 0; i < probe->count; i++) {
        const struct connector *connector = probe->connectors[i];
        if (connector->drm->connector_id == output->route.connector)
            return connector_presence(connector) != MONITOR_ABSENT &&
                   connector_has_same_monitor(connector, output->connector);
    }
    return false;
}

/* These go first, so that their CRTCs are free for new monitors. Returns whether there were any. */
static bool disconnect_missing(struct kms_display *kms, const struct probe *probe)
{
    bool any = false;
    for (size_t i = 0; i < kms->base.output_count; i++) {
        struct kms_output *output = kms_output_at(kms, i);
        if (output->base.state.connected && !is_still_there(output, probe)) {
            disconnect(output);
            any = true;
        }
    }
    return any;
}

/* What is lit stays lit, even if it cannot tell whether it has a monitor and another now can. */
static bool is_wanted(const struct kms_display *kms, const struct probe *probe,
                      const struct connector *connector)
{
    const struct kms_output *output = find_output(kms, connector->name.text);
    return probe_wants(probe, connector, kms->base.options.output) ||
           (output && output->base.state.connected);
}

/* One problem is returned, and those before it are logged. */
static void add_problem(bool *all_well, struct problem *problem, const struct problem *latest)
{
    if (!*all_well)
        log_line("%s", problem->message);
    *problem = *latest;
    *all_well = false;
}

static bool attach_all(struct kms_display *kms, struct probe *probe, bool strict,
                       struct problem *problem)
{
    bool wanted[CONNECTOR_LIMIT] = {false};
    bool all_well = true;
    for (size_t i = 0; i < probe->count; i++)
        wanted[i] = is_wanted(kms, probe, probe->connectors[i]);
    kms->is_matching = true;
    for (size_t i = 0; i < probe->count; i++) {
        struct problem latest;
        if (!wanted[i])
            continue;
        if (!attach(kms, probe->resources, probe->connectors[i], strict, &latest))
            add_problem(&all_well, problem, &latest);
        probe->connectors[i] = NULL;
    }
    kms->is_matching = false;
    return all_well;
}

static bool is_ready_to_light(const struct kms_output *output)
{
    return output->route.crtc && !output->base.state.active;
}

static void announce(struct kms_output *output)
{
    const struct output_state *state = &output->base.state;
    if (!state->connected) {
        log_line("%s on %s (%s, %s): %dx%d%s at %.2f Hz, %s", state->name, state->card,
                 state->driver, output->kms->card.api->name, state->mode.width, state->mode.height,
                 state->mode.interlaced ? "i" : "", mode_hertz(&state->mode),
                 format_layouts[output->base.picture.format].name);
    }
    output_set_presence(&output->base, true, true);
}

bool monitors_update(struct kms_display *kms, struct probe *probe, bool strict,
                     struct problem *problem)
{
    struct problem refusal;
    bool changed = disconnect_missing(kms, probe);
    bool all_well = attach_all(kms, probe, strict, problem);
    for (size_t i = 0; i < kms->base.output_count; i++)
        changed |= is_ready_to_light(kms_output_at(kms, i));
    /* A legacy test that failed may have disturbed the other outputs. */
    changed |= !all_well && first_connected(&kms->base);
    bool is_lit = !changed || kms->base.handover.is_pending || commit_all(kms, &refusal);
    if (!is_lit)
        add_problem(&all_well, problem, &refusal);
    for (size_t i = 0; i < kms->base.output_count; i++) {
        struct kms_output *output = kms_output_at(kms, i);
        if (is_ready_to_light(output) && is_lit)
            announce(output);
        else if (!output->base.state.connected)
            output->route.crtc = 0;
    }
    return all_well;
}

void monitors_take_screen(struct display *display)
{
    struct kms_display *kms = (struct kms_display *)display;
    const struct output *first = first_connected(display);
    struct problem problem;
    if (first && first->state.active && !commit_all(kms, &problem)) {
        log_line("%s", problem.message);
        monitors_deactivate(kms);
    }
}
