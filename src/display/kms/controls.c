#include "controls.h"

#include <math.h>
#include <stdlib.h>
#include <strings.h>

#include "../update.h"
#include "base/log.h"
#include "commit.h"
#include "display/edid.h"
#include "modeset.h"
#include "neutral.h"
#include "property.h"
#include "transfer.h"

/* It is no property to the kernel, but users set and list it as one. */
#define BACKLIGHT "backlight"

bool controls_set_power(struct output *base, struct problem *problem)
{
    struct kms_output *output = (struct kms_output *)base;
    output->route.is_asleep = base->state.is_asleep;
    if (!base->state.active)
        return true;
    transfer_interrupt(output);
    int status = commit_change(output->kms);
    if (status == 0)
        return true;
    problem_set(problem, "%s refuses to turn %s: %s; see dmesg", output->name.text,
                base->state.is_asleep ? "off" : "on", strerror(-status));
    output->route.is_asleep = base->state.is_asleep = !base->state.is_asleep;
    commit_change(output->kms);
    return false;
}

/* As the kernel has them now, or as they will be once the screen is ours. */
static void read_properties(const struct kms_output *output, struct properties *properties)
{
    bool is_ours = output->base.state.active && !output->kms->base.handover.is_pending;
    properties_read(properties, output->kms->card.node.fd, output->route.connector,
                    DRM_MODE_OBJECT_CONNECTOR);
    for (size_t i = 0; !is_ours && i < properties->count; i++)
        properties->items[i].value = route_value_for(&output->route, &properties->items[i]);
}

static bool list_backlight(const struct kms_output *output, struct buffer *text)
{
    struct backlight backlight;
    struct problem none;
    uint32_t level = output->dimming.level;
    bool is_waiting = output->dimming.is_set && !output->dimming.is_applied;
    if (!backlight_find(&backlight, output->connector, &none) ||
        !(is_waiting || backlight_get(&backlight, &level, &none)))
        return true;
    return buffer_printf(text, BACKLIGHT " %ld 0..100\n",
                         lround(100.0 * level / backlight.highest_level));
}

bool controls_list_properties(const struct output *base, struct buffer *text,
                              struct problem *problem)
{
    const struct kms_output *output = (const struct kms_output *)base;
    struct properties properties;
    if (!base->state.connected)
        return problem_set(problem, "%s has no monitor; plug one in", output->name.text);
    read_properties(output, &properties);
    bool listed = properties.count > 0 ||
                  problem_set(problem, "cannot read %s now; try again once info says active=yes",
                              output->name.text);
    for (size_t i = 0; listed && i < properties.count; i++)
        listed = property_describe(&properties.items[i], text) || problem_out_of_memory(problem);
    if (listed && !property_named(&properties, BACKLIGHT))
        listed = list_backlight(output, text) || problem_out_of_memory(problem);
    properties_free(&properties);
    return listed;
}

/* A new setting starts with the property's present value. NULL if there is no room. */
static struct user_setting *setting_for(struct route *route, const struct property *property,
                                        struct problem *problem)
{
    size_t index = route_setting_index(route, property);
    if (index == USER_SETTING_LIMIT) {
        problem_set(problem, "%d properties are set, which is the limit", (int)index);
        return NULL;
    }
    struct user_setting *setting = &route->settings[index];
    if (index == route->setting_count) {
        uint64_t original = property_settable_value(property);
        *setting = (struct user_setting){.value = original, .original = original};
        memcpy(setting->name.text, property->definition->name, sizeof setting->name.text - 1);
        route->setting_count++;
    }
    return setting;
}

static bool apply(struct kms_output *output, const struct property *property, uint64_t value,
                  struct problem *problem)
{
    struct route *route = &output->route;
    size_t count = route->setting_count;
    struct user_setting *setting = setting_for(route, property, problem);
    if (!setting)
        return false;
    uint64_t before = setting->value;
    setting->value = value;
    if (route_value_for(route, property) != value) {
        setting->value = before;
        return problem_set(problem, "%s needs %d bits or more; send signal sdr first",
                           signal_names[route->signal.kind], HDR_BITS);
    }
    transfer_interrupt(output);
    int status = commit_change(output->kms);
    if (status == 0)
        return true;
    /* Legacy calls may have got half way. */
    setting->value = before;
    commit_change(output->kms);
    route->setting_count = count;
    return problem_set(problem, "%s refuses that value: %s; try another, or another mode",
                       output->name.text, strerror(-status));
}

static bool apply_dimming(struct dimming *dimming, struct problem *problem)
{
    if ((!dimming->is_applied &&
         !backlight_get(&dimming->backlight, &dimming->original, problem)) ||
        !backlight_set(&dimming->backlight, dimming->level, problem))
        return false;
    dimming->is_set = dimming->is_applied = true;
    return true;
}

static bool set_backlight(struct kms_output *output, const char *word, struct problem *problem)
{
    struct dimming dimming = output->dimming;
    char *end;
    double percent = strtod(word, &end);
    if (!dimming.is_applied && !backlight_find(&dimming.backlight, output->connector, problem))
        return false;
    if (end == word || (*end && strcmp(end, "%") != 0) || !(percent >= 0 && percent <= 100))
        return problem_set(problem, BACKLIGHT " does not take '%s'; choose from 0..100", word);
    /* Level 0 turns some backlights off, so only 0% gives it. */
    dimming.level =
        (uint32_t)fmax(round(percent / 100 * dimming.backlight.highest_level), percent > 0);
    if (!apply_dimming(&dimming, problem))
        return false;
    output->dimming = dimming;
    return true;
}

void controls_dim(struct kms_output *output, bool is_dimmed)
{
    struct dimming *dimming = &output->dimming;
    struct problem problem;
    if (!dimming->is_set || dimming->is_applied == is_dimmed)
        return;
    if (is_dimmed ? apply_dimming(dimming, &problem)
                  : backlight_set(&dimming->backlight, dimming->original, &problem))
        dimming->is_applied = is_dimmed;
    else
        log_line("%s", problem.message);
}

bool controls_set_property(struct output *base, const char *name, const char *word,
                           struct problem *problem)
{
    struct kms_output *output = (struct kms_output *)base;
    struct properties properties;
    uint64_t value = 0;
    bool is_set;
    if (!base->state.active)
        return explain_inactive(output, "a property", problem);
    read_properties(output, &properties);
    const struct property *property = property_named(&properties, name);
    if (property)
        is_set = property_parse_value(property, word, &value, problem) &&
                 apply(output, property, value, problem);
    else if (strcasecmp(name, BACKLIGHT) == 0)
        is_set = set_backlight(output, word, problem);
    else
        is_set = problem_set(problem, "%s has no property '%s'; properties lists them",
                             output->name.text, name);
    properties_free(&properties);
    controls_update_state(output);
    return is_set;
}

/* The first thing that the connector lacks for the signal, or NULL. */
static const char *missing_property(const struct properties *properties,
                                    const struct video_signal *signal)
{
    const struct property *colorspace = properties_find(properties, COLORSPACE_PROPERTY);
    const struct property *depth = properties_find(properties, DEPTH_PROPERTY);
    uint64_t value;
    if (signal_is_hdr(signal) && !properties_find(properties, METADATA_PROPERTY))
        return METADATA_PROPERTY;
    if (signal->kind != SIGNAL_SDR && !property_choice(colorspace, BT2020_LABEL, &value))
        return COLORSPACE_PROPERTY " with " BT2020_LABEL;
    if (signal_is_hdr(signal) && !(depth && property_takes(depth, HDR_BITS)))
        return DEPTH_PROPERTY " that reaches 10";
    return NULL;
}

/* The first thing that the EDID does not list for the signal, or NULL. */
static const char *missing_in_edid(const struct connector *connector,
                                   const struct video_signal *signal)
{
    struct edid_colors colors = {0};
    if (connector->edid)
        colors = edid_read_colors(connector->edid->data, connector->edid->length);
    if (signal->kind == SIGNAL_HDR10 && !(colors.eotfs & EDID_EOTF_PQ))
        return "PQ";
    if (signal->kind == SIGNAL_HLG && !(colors.eotfs & EDID_EOTF_HLG))
        return "HLG";
    return signal->kind != SIGNAL_SDR && !(colors.colorimetry & EDID_BT2020_RGB) ? "BT.2020 RGB"
                                                                                 : NULL;
}

static bool check_signal(const struct kms_output *output, const struct video_signal *signal,
                         struct problem *problem)
{
    const char *name = signal_names[signal->kind];
    const char *missing = missing_property(&output->connector->properties, signal);
    if (missing) {
        return problem_set(problem,
                           "%s cannot signal %s, as its connector has no property %s; try another "
                           "connector, with no dock between, or a newer kernel",
                           output->name.text, name, missing);
    }
    missing = signal->is_forced ? NULL : missing_in_edid(output->connector, signal);
    return !missing || problem_set(problem,
                                   "the monitor on %s does not list %s in its EDID; turn on HDR in "
                                   "its menu, or add force to send %s anyway",
                                   output->name.text, missing, name);
}

static bool deepen(struct kms_output *output, struct problem *problem)
{
    struct format_list formats = plane_formats(&output->route.plane);
    for (size_t i = 0; i < formats.count; i++) {
        struct mode_request request = {
            .is_current = true, .has_format = true, .has_signal = true, .format = formats.items[i]};
        if (format_layouts[request.format].red.bits >= HDR_BITS)
            return modeset_change(output, request, problem);
    }
    return problem_set(
        problem, "%s has no ten-bit format, which HDR needs; kmsdrawd --list shows its formats",
        output->name.text);
}

static bool send_signal(struct kms_output *output, struct problem *problem)
{
    if (signal_is_hdr(&output->route.signal) &&
        format_layouts[output->base.picture.format].red.bits < HDR_BITS)
        return deepen(output, problem);
    int status = commit_change(output->kms);
    return status == 0 || problem_set(problem, "%s refuses that signal: %s; try a lower mode",
                                      output->name.text, strerror(-status));
}

/* A setting keeps the depth that HDR raises, so that SDR can go back to it. */
static bool remember_depth(struct kms_output *output, struct problem *problem)
{
    struct properties properties;
    read_properties(output, &properties);
    const struct property *depth = properties_find(&properties, DEPTH_PROPERTY);
    bool has_room = !depth || setting_for(&output->route, depth, problem);
    properties_free(&properties);
    return has_room;
}

bool controls_set_signal(struct kms_output *output, struct video_signal signal,
                         struct problem *problem)
{
    struct route *route = &output->route;
    struct video_signal before = route->signal;
    if (!check_signal(output, &signal, problem) ||
        (signal_is_hdr(&signal) && !remember_depth(output, problem)))
        return false;
    transfer_interrupt(output);
    route->signal = signal;
    route->has_signalled |= signal.kind != SIGNAL_SDR;
    bool is_set = send_signal(output, problem);
    if (!is_set) {
        route->signal = before;
        commit_change(output->kms);
    }
    controls_update_state(output);
    update_expose(&output->base, BOX_EVERYWHERE);
    return is_set;
}

void controls_withdraw_signal(const struct kms_output *output, int fd)
{
    struct route route = output->route;
    const struct property *depth = properties_find(&output->connector->properties, DEPTH_PROPERTY);
    if (route.signal.kind == SIGNAL_SDR)
        return;
    route.signal = SDR_SIGNAL;
    neutral_set(fd, route.connector, DRM_MODE_OBJECT_CONNECTOR, &route.signal);
    if (depth && route_setting_index(&route, depth) < route.setting_count)
        drmModeConnectorSetProperty(fd, route.connector, property_id(depth),
                                    route_value_for(&route, depth));
}

void controls_update_state(struct kms_output *output)
{
    const struct property *range = properties_find(&output->connector->properties, "Broadcast RGB");
    if (range) {
        output->broadcast_rgb = property_value_word(
            &(struct property){range->definition, route_value_for(&output->route, range)});
    }
    output->base.state.broadcast_rgb = range ? output->broadcast_rgb.text : NULL;
    output->base.state.signal = output->route.signal;
    output->base.state.is_asleep = output->route.is_asleep;
}

bool controls_reset(struct kms_output *output)
{
    struct route *route = &output->route;
    bool had_any =
        route->is_asleep || output->request.timings.kilohertz || route->signal.kind != SIGNAL_SDR;
    route->is_asleep = false;
    route->signal = SDR_SIGNAL;
    if (output->request.timings.kilohertz)
        output->request = output->kms->base.options.mode;
    for (size_t i = 0; i < route->setting_count; i++) {
        had_any |= route->settings[i].value != route->settings[i].original;
        route->settings[i].value = route->settings[i].original;
    }
    controls_update_state(output);
    return had_any;
}

void controls_restore(const struct kms_output *output, int fd)
{
    const struct route *route = &output->route;
    controls_withdraw_signal(output, fd);
    for (size_t i = 0; i < route->setting_count; i++) {
        const struct user_setting *setting = &route->settings[i];
        uint32_t id =
            property_id(properties_find(&output->connector->properties, setting->name.text));
        if (id)
            drmModeConnectorSetProperty(fd, route->connector, id, setting->original);
    }
}
