#include "match.h"

/* Reasons to give a connector to an output, the strongest first. */
enum likeness {
    SAME_CONNECTOR,
    SAME_PATH,
    SAME_EDID,
    SAME_NAME,
    ANY_WITHOUT_CARD,
    LIKENESS_COUNT,
};

static bool is_same_connector(const struct connector *a, const struct connector *b)
{
    return strcmp(a->name.text, b->name.text) == 0 && same_blob(a->path, b->path);
}

static bool has_lost_connector(const struct kms_output *output, const struct probe *probe)
{
    for (size_t i = 0; i < probe->count && !output->has_lost_card; i++) {
        if (is_same_connector(probe->connectors[i], output->connector))
            return probe->connectors[i]->is_destroyed;
    }
    return true;
}

static bool is_alike(const struct kms_output *output, const struct connector *connector,
                     const struct probe *probe, enum likeness likeness)
{
    const struct connector *old = output->connector;
    switch (likeness) {
    case SAME_CONNECTOR:
        return is_same_connector(old, connector);
    case SAME_PATH:
        return old->path && same_blob(old->path, connector->path);
    case SAME_EDID:
        /* Panels of one model may share an EDID, so a connector that remains keeps its output. */
        return old->edid && same_blob(old->edid, connector->edid) &&
               has_lost_connector(output, probe);
    case SAME_NAME:
        return (connector_is_named(connector, output->name.text) ||
                connector_is_named(connector, old->name.text)) &&
               has_lost_connector(output, probe);
    default:
        return output->has_lost_card;
    }
}

/*
 * An output that follows its monitor needs no --output to name the new connector. What is lit stays
 * lit, even if it cannot tell whether it has a monitor and another now can.
 */
static bool may_follow(const struct kms_output *output, const struct connector *connector)
{
    enum monitor_presence least = output->base.state.connected ? MONITOR_POSSIBLE : MONITOR_PRESENT;
    return connector_presence(connector) >= least &&
           (output->kms->base.options.output || !connector->is_non_desktop);
}

static bool find_connector(struct kms_output *output, const struct probe *probe,
                           enum likeness likeness, struct match matches[CONNECTOR_LIMIT])
{
    for (size_t i = 0; i < probe->count; i++) {
        const struct connector *connector = probe->connectors[i];
        if (!matches[i].output && is_alike(output, connector, probe, likeness) &&
            (matches[i].is_wanted || (likeness <= SAME_EDID && may_follow(output, connector)))) {
            matches[i] = (struct match){true, output};
            return true;
        }
    }
    return false;
}

void match_outputs(const struct kms_display *kms, const struct probe *probe,
                   struct match matches[CONNECTOR_LIMIT])
{
    const char *name = kms->base.options.output;
    bool is_matched[OUTPUT_LIMIT] = {false};
    for (size_t i = 0; i < probe->count; i++)
        matches[i] = (struct match){probe_wants(probe, probe->connectors[i], name), NULL};
    for (enum likeness likeness = 0; likeness < LIKENESS_COUNT; likeness++) {
        for (size_t i = 0; i < kms->base.output_count; i++)
            is_matched[i] =
                is_matched[i] || find_connector(kms_output_at(kms, i), probe, likeness, matches);
    }
    /* With --output there is one output, even if another connector has taken its name since. */
    for (size_t i = 0; i < probe->count && name && kms->base.output_count > 0; i++)
        matches[i].is_wanted = matches[i].output != NULL;
}
