#include "controls.h"

#include "../update.h"
#include "commit.h"
#include "cursor_plane.h"
#include "property_words.h"
#include "transfer.h"

/* A commit may be a full modeset, which nothing may overtake. It shows the whole picture. */
static void settle(struct kms_output *output)
{
    transfer_settle(output);
    cursor_plane_settle(output->kms);
    update_abandon(&output->base);
}

bool controls_set_power(struct output *base, struct problem *problem)
{
    struct kms_output *output = (struct kms_output *)base;
    output->route.is_asleep = base->state.is_asleep;
    if (!base->state.active)
        return true;
    settle(output);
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
    properties_free(&properties);
    return listed;
}

static bool apply(struct kms_output *output, const struct property *property, uint64_t value,
                  struct problem *problem)
{
    struct route *route = &output->route;
    size_t count = route->setting_count;
    size_t index = route_setting_index(route, property);
    if (index == USER_SETTING_LIMIT)
        return problem_set(problem, "%d properties are set, which is the limit", (int)index);
    struct user_setting *setting = &route->settings[index];
    if (index == count) {
        uint64_t original = property_settable_value(property);
        *setting = (struct user_setting){.value = original, .original = original};
        memcpy(setting->name.text, property->definition->name, sizeof setting->name.text - 1);
        route->setting_count++;
    }
    uint64_t before = setting->value;
    setting->value = value;
    settle(output);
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

bool controls_set_property(struct output *base, const char *name, const char *word,
                           struct problem *problem)
{
    struct kms_output *output = (struct kms_output *)base;
    struct properties properties;
    uint64_t value = 0;
    if (!base->state.active) {
        return problem_set(problem,
                           "a property can be set only while %s is connected and its console "
                           "is in front",
                           output->name.text);
    }
    read_properties(output, &properties);
    const struct property *property = property_named(&properties, name);
    bool is_set = property ? property_parse_value(property, word, &value, problem) &&
                                 apply(output, property, value, problem)
                           : problem_set(problem, "%s has no property '%s'; properties lists them",
                                         output->name.text, name);
    properties_free(&properties);
    controls_update_state(output);
    return is_set;
}

void controls_update_state(struct kms_output *output)
{
    const struct property *range = properties_find(&output->connector->properties, "Broadcast RGB");
    if (range) {
        output->broadcast_rgb = property_value_word(
            &(struct property){range->definition, route_value_for(&output->route, range)});
    }
    output->base.state.broadcast_rgb = range ? output->broadcast_rgb.text : NULL;
}

bool controls_reset(struct kms_output *output)
{
    struct route *route = &output->route;
    bool had_any = route->is_asleep || output->request.timings.kilohertz;
    route->is_asleep = output->base.state.is_asleep = false;
    if (output->request.timings.kilohertz)
        output->request = output->kms->base.options.mode;
    for (size_t i = 0; i < route->setting_count; i++) {
        had_any |= route->settings[i].value != route->settings[i].original;
        route->settings[i].value = route->settings[i].original;
    }
    controls_update_state(output);
    return had_any;
}

void controls_restore(const struct kms_output *output)
{
    const struct route *route = &output->route;
    for (size_t i = 0; i < route->setting_count; i++) {
        const struct user_setting *setting = &route->settings[i];
        uint32_t id =
            property_id(properties_find(&output->connector->properties, setting->name.text));
        if (id) {
            drmModeConnectorSetProperty(output->kms->card.node.fd, route->connector, id,
                                        setting->original);
        }
    }
}
