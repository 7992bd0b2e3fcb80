#include "display/kms_check.h"

#include "search.h"

static bool can_light(const struct card *card, const struct connector *connector,
                      const struct display_options *options, struct problem *problem)
{
    struct plane plane;
    struct chosen_mode mode;
    plane_find_primary(&plane, card->node.fd, card->driver.text, connector->possible_crtcs);
    return connector_choose_mode(connector, options->mode, &mode, problem) &&
           plane_choose_formats(&plane, options->has_format ? &options->format : NULL,
                                connector->name.text, problem)
                   .count > 0;
}

static bool can_light_any(const struct card *card, const struct probe *probe,
                          const struct display_options *options, struct problem *problem)
{
    for (size_t i = 0; i < probe->count; i++) {
        if (probe_wants(probe, probe->connectors[i], options->output) &&
            can_light(card, probe->connectors[i], options, problem))
            return true;
    }
    return options->awaits_card && card_is_firmware(card);
}

static bool check(const struct display_options *options, bool holder_yields, bool ask_monitors,
                  struct problem *problem)
{
    struct search search;
    struct probe probe;
    bool passed;
    search_begin(&search, options, NULL);
    search.holder_yields = holder_yields;
    if (search_run(&search, &probe, ask_monitors)) {
        passed = can_light_any(&search.card, &probe, options, problem);
        probe_free(&probe);
        card_close(&search.card);
    } else {
        passed = search_can_wait(&search, problem) || (options->awaits_card && !search.met_holder);
    }
    search_end(&search);
    /* A seat manager may open for us what we cannot. */
    return passed || search.was_denied;
}

bool kms_check(const struct display_options *options, bool holder_yields, struct problem *problem)
{
    if (!card_exists(options->card, problem))
        return options->awaits_card;
    /* Asking the monitors is slow, so it is done only to be sure of a refusal. */
    return check(options, holder_yields, false, problem) ||
           check(options, holder_yields, true, problem);
}
