#include "search.h"

void search_begin(struct search *search, const struct display_options *options, struct seat *seat)
{
    *search = (struct search){.options = options, .seat = seat, .card = NO_CARD};
    if (!options->card)
        devices_find(DEVICE_CARD, &search->found);
}

static const char *next_path(struct search *search)
{
    size_t index = search->next++;
    size_t count = search->options->card ? 1 : search->found.gl_pathc;
    if (index < count)
        return search->options->card ? search->options->card : search->found.gl_pathv[index];
    const char *last_resort =
        *search->unsure && !search->was_held ? search->unsure : search->firmware;
    search->is_at_last_resort = index == count && *last_resort;
    return search->is_at_last_resort ? last_resort : NULL;
}

bool search_next(struct search *search)
{
    for (const char *path; (path = next_path(search));) {
        if (search->stand_in && strcmp(path, search->stand_in) == 0)
            continue;
        if (card_open(&search->card, search->seat, path, search->options->legacy_kms,
                      &search->problem))
            return true;
        search->was_denied = true;
    }
    return false;
}

static void note_outputs(struct search *search, const struct probe *probe)
{
    search->found_display_card = true;
    search->found_output |= !search->options->output;
    for (size_t i = 0; i < probe->count; i++)
        search->found_output |= connector_is_named(probe->connectors[i], search->options->output);
}

static bool is_choice(struct search *search, const struct probe *probe)
{
    const struct display_options *options = search->options;
    enum monitor_presence presence = probe_presence(probe, options->output);
    note_outputs(search, probe);
    if (!search->holder_yields && !drmIsMaster(search->card.node.fd)) {
        if (presence != MONITOR_ABSENT || !(search->was_held || search->was_denied))
            card_explain_other_master(&search->card, &search->problem);
        search->met_holder = true;
        search->was_held |= presence != MONITOR_ABSENT;
        return false;
    }
    search->found_free_card = true;
    bool is_firmware = card_is_firmware(&search->card);
    if (presence == MONITOR_ABSENT || (is_firmware && search->stand_in))
        return false;
    char *last_resort = is_firmware ? search->firmware : search->unsure;
    if (!*last_resort)
        memcpy(last_resort, search->card.path, CARD_PATH_SIZE);
    return options->card || search->is_at_last_resort ||
           (!is_firmware && (presence == MONITOR_PRESENT || options->output));
}

bool search_judge(struct search *search, const struct probe *probe)
{
    if (probe->resources && is_choice(search, probe))
        return true;
    card_close(&search->card);
    return false;
}

bool search_run(struct search *search, struct probe *probe, bool ask_monitors)
{
    while (search_next(search)) {
        probe_card(probe, search->card.node.fd, ask_monitors);
        if (search_judge(search, probe))
            return true;
        probe_free(probe);
    }
    return false;
}

bool search_can_wait(const struct search *search, struct problem *problem)
{
    const struct display_options *options = search->options;
    if (search->was_held ||
        (search->met_holder && !search->found_free_card && !search->was_denied)) {
        return problem_set(
            problem, "%s; stop it, or start on another console (Ctrl-Alt-F3, or --vt as root)",
            search->problem.message);
    }
    if (search->was_denied)
        return problem_set(problem, "%s", search->problem.message);
    if (!search->found_display_card) {
        return problem_set(problem,
                           "%s cannot drive a display; --list shows the cards, and "
                           "--headless 1920x1080 draws in memory",
                           options->card ? options->card : "what is in /dev/dri");
    }
    return search->found_output ||
           problem_set(problem, "no output is named %s; --list shows the names", options->output);
}

void search_end(struct search *search)
{
    globfree(&search->found);
    search->found = (glob_t){0};
}
