#include "monitor.h"

#include <stdio.h>
#include <stdlib.h>

#include "../backend.h"
#include "../picture.h"
#include "base/log.h"
#include "commit.h"
#include "controls.h"
#include "dumb.h"
#include "match.h"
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
    output->has_format = kms->base.options.has_format;
    output->format = kms->base.options.format;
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
    controls_dim(output, false);
    output->base.state.is_dark = false;
    output->base.state.connector = NULL;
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
    for (size_t i = 0; i < kms->base.output_count; i++) {
        disconnect(kms_output_at(kms, i));
        kms_output_at(kms, i)->has_lost_card = true;
    }
    kms->crtc_count = 0;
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

static bool name_is_taken(const struct kms_output *output)
{
    for (size_t i = 0; i < output->kms->base.output_count; i++) {
        const struct kms_output *other = kms_output_at(output->kms, i);
        if (other != output && strcmp(other->name.text, output->name.text) == 0)
            return true;
    }
    return false;
}

/* The kernel may have reused the name that an output took with it to another connector. */
static void name_output(struct kms_output *output, const struct connector *connector)
{
    output->name = connector->name;
    for (uint8_t number = 2; name_is_taken(output); number++)
        snprintf(output->name.text, sizeof output->name.text, "%.27s#%d", connector->name.text,
                 number);
}

/* --mode current means what is lit when the output first meets its card. */
static void adopt_lit_mode(struct kms_output *output)
{
    const struct mode *lit = &output->connector->lit_mode;
    if (output->kms->base.options.mode.is_current && !output->request.width)
        output->request = (struct mode_request){
            .width = lit->width, .height = lit->height, .timings = lit->timings};
}

static void take_connector(struct kms_output *output, struct connector *connector)
{
    struct output_state *state = &output->base.state;
    struct connector *old = output->connector;
    bool is_new_to_card = !old || output->has_lost_card;
    /* On another card, a missing EDID is no sign of the same monitor. */
    bool is_another = old && (!connector_has_same_identity(old, connector) ||
                              (is_new_to_card && !same_blob(old->edid, connector->edid)));
    if (!is_new_to_card)
        connector_recall_edid(old, connector);
    if (is_new_to_card)
        name_output(output, connector);
    else if (strcmp(old->name.text, connector->name.text) != 0)
        log_line("%s is now the kernel's %s", output->name.text, connector->name.text);
    connector_free(old);
    output->connector = connector;
    output->has_lost_card = false;
    output->route.connector = connector->drm->connector_id;
    bool has_edid = connector->edid && !connector->has_lost_edid;
    state->connector = connector->name.text;
    state->modes = connector->modes;
    state->mode_count = connector->mode_count;
    state->edid = has_edid ? connector->edid->data : NULL;
    state->edid_size = has_edid ? connector->edid->length : 0;
    if (is_another) {
        controls_reset(output);
        output->is_stepped_down = false;
        output->dimming = (struct dimming){0};
    }
    if (is_new_to_card)
        adopt_lit_mode(output);
    controls_update_state(output);
}

static bool prepare_mode(struct kms_output *output, bool strict, bool may_step_down,
                         struct problem *problem)
{
    return modeset_prepare(output, strict, problem) || (may_step_down && modeset_step_down(output));
}

/* What a user set must not keep the monitor dark. It is dropped only if that helps. */
static bool prepare_without_settings(struct kms_output *output, bool strict, bool may_step_down,
                                     const struct problem *refusal)
{
    const struct display_options *options = &output->kms->base.options;
    struct route route = output->route;
    struct mode_request request = output->request;
    bool had_format = output->has_format;
    enum pixel_format format = output->format;
    struct problem ignored;
    output->has_format = options->has_format;
    output->format = options->format;
    bool had_any =
        controls_reset(output) || had_format != options->has_format || format != options->format;
    if (had_any && prepare_mode(output, strict, may_step_down, &ignored)) {
        log_line("%s; going back to its own timings, format, signal and properties",
                 refusal->message);
        return true;
    }
    output->route = route;
    output->request = request;
    output->has_format = had_format;
    output->format = format;
    controls_update_state(output);
    return false;
}

static bool prepare(struct kms_output *output, bool strict, struct problem *problem)
{
    const struct property *link = properties_find(&output->connector->properties, "link-status");
    if (property_value(link) == DRM_MODE_LINK_STATUS_BAD)
        deactivate(output);
    if (output->base.state.active)
        return true;
    for (int may_step_down = 0; may_step_down <= 1; may_step_down++) {
        if (prepare_mode(output, strict, may_step_down, problem) ||
            (!refusal_is_passing(output) &&
             prepare_without_settings(output, strict, may_step_down, problem)))
            return true;
        if (refusal_is_passing(output))
            break;
    }
    output->route.crtc = 0;
    return false;
}

/* One problem is returned, and those before it are logged. */
static void add_problem(bool *all_well, struct problem *problem, const struct problem *latest)
{
    if (!*all_well)
        log_line("%s", problem->message);
    *problem = *latest;
    *all_well = false;
}

/* Takes over the connector. A new output that cannot be lit is left only in the match. */
static bool attach(struct kms_display *kms, struct connector *connector, struct match *match,
                   bool strict, struct problem *problem)
{
    bool is_new = !match->output;
    bool has_room = kms->base.output_count < OUTPUT_LIMIT;
    if (is_new && has_room)
        match->output = create_output(kms);
    if (!match->output) {
        connector_free(connector);
        return has_room ? problem_set(problem, "out of memory or threads for another output")
                        : problem_set(problem, "over %d outputs; choose one with --output",
                                      OUTPUT_LIMIT);
    }
    take_connector(match->output, connector);
    if (!prepare(match->output, strict && !kms->base.output_count, problem))
        return false;
    if (is_new)
        display_add_output(&kms->base, &match->output->base);
    return true;
}

/* A monitor that cannot be lit is still an output, so that a user can give it another mode. */
static void leave_dark(struct kms_output *output)
{
    struct kms_display *kms = output->kms;
    struct problem ignored;
    bool is_new = !output->base.picture.origin;
    bool is_dark = !refusal_is_passing(output);
    if (is_new && !(is_dark && kms->base.output_count < OUTPUT_LIMIT &&
                    modeset_prepare_dark(output, &ignored))) {
        monitor_finish(output);
        free(output);
        return;
    }
    if (is_new)
        display_add_output(&kms->base, &output->base);
    output->base.state.is_dark = is_dark || output->base.state.connected;
    output_set_presence(&output->base, output->base.state.is_dark, false);
}

static bool attach_all(struct kms_display *kms, struct probe *probe, struct match matches[],
                       bool strict, struct problem *problem)
{
    bool all_well = true;
    kms->is_matching = true;
    /* The outputs that have pictures go first, so that it is newcomers that step down. */
    for (int wants_known = 1; wants_known >= 0; wants_known--) {
        for (size_t i = 0; i < probe->count; i++) {
            struct problem latest;
            if (!probe->connectors[i] || !matches[i].is_wanted ||
                (wants_known && !matches[i].output))
                continue;
            if (!attach(kms, probe->connectors[i], &matches[i], strict, &latest))
                add_problem(&all_well, problem, &latest);
            probe->connectors[i] = NULL;
        }
    }
    /* These go last, so that the first output, where clients start, is one that can be seen. */
    for (size_t i = 0; i < probe->count; i++) {
        if (matches[i].output && !matches[i].output->route.crtc)
            leave_dark(matches[i].output);
    }
    kms->is_matching = false;
    return all_well;
}

static bool is_still_there(const struct kms_output *output, const struct probe *probe,
                           const struct match matches[])
{
    for (size_t i = 0; i < probe->count; i++) {
        const struct connector *connector = probe->connectors[i];
        if (matches[i].output == output)
            return connector->drm->connector_id == output->route.connector &&
                   connector_has_same_monitor(output->connector, connector);
    }
    return false;
}

/* These go first, so that their CRTCs are free for new monitors. Returns whether there were any. */
static bool disconnect_missing(struct kms_display *kms, const struct probe *probe,
                               const struct match matches[])
{
    bool any = false;
    for (size_t i = 0; i < kms->base.output_count; i++) {
        struct kms_output *output = kms_output_at(kms, i);
        if (output->base.state.connected && !is_still_there(output, probe, matches)) {
            disconnect(output);
            any = true;
        }
    }
    return any;
}

static bool is_ready_to_light(const struct kms_output *output)
{
    return output->route.crtc && !output->base.state.active;
}

void monitor_announce(struct kms_output *output)
{
    struct output_state *state = &output->base.state;
    if (!state->connected || state->is_dark) {
        log_line("%s on %s (%s, %s): %dx%d%s at %.2f Hz, %s", state->name, state->card,
                 state->driver, output->kms->card.api->name, state->mode.width, state->mode.height,
                 state->mode.interlaced ? "i" : "", mode_hertz(&state->mode),
                 format_layouts[output->base.picture.format].name);
    }
    state->is_dark = false;
    controls_dim(output, true);
    output_set_presence(&output->base, true, true);
}

bool monitors_update(struct kms_display *kms, struct probe *probe, bool strict,
                     struct problem *problem)
{
    struct match matches[CONNECTOR_LIMIT];
    struct problem refusal;
    crtcs_read(kms, probe->resources);
    match_outputs(kms, probe, matches);
    bool changed = disconnect_missing(kms, probe, matches);
    bool all_well = attach_all(kms, probe, matches, strict, problem);
    for (size_t i = 0; i < kms->base.output_count; i++)
        changed |= is_ready_to_light(kms_output_at(kms, i));
    /* A test that failed may have disturbed the other outputs. */
    changed |= !all_well && first_connected(&kms->base);
    bool is_lit = !changed || kms->base.handover.is_pending || commit_all(kms, &refusal);
    if (!is_lit)
        add_problem(&all_well, problem, &refusal);
    for (size_t i = 0; i < kms->base.output_count; i++) {
        struct kms_output *output = kms_output_at(kms, i);
        if (is_ready_to_light(output) && is_lit)
            monitor_announce(output);
        else if (!output->base.state.connected || output->base.state.is_dark)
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
