#include "card.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "api.h"
#include "display/kms.h"
#include "seat/process.h"

enum {
    DRM_DEVICE_MAJOR = 226,
};

static bool is_card(const char *path, struct problem *problem)
{
    struct stat node;
    if (stat(path, &node) != 0)
        return problem_set(problem, "no card at %s: %s; --list shows the cards", path,
                           strerror(errno));
    return (S_ISCHR(node.st_mode) && major(node.st_rdev) == DRM_DEVICE_MAJOR) ||
           problem_set(problem, "%s is not a graphics card; --list shows the cards", path);
}

bool card_exists(const char *path, struct problem *problem)
{
    if (path)
        return is_card(path, problem);
    glob_t found;
    devices_find(DEVICE_CARD, &found);
    bool exists = found.gl_pathc > 0;
    globfree(&found);
    return exists || problem_set(problem, "no graphics card in /dev/dri; load its driver, or draw "
                                          "in memory with --headless 1920x1080");
}

static bool explain_open_failure(const char *path, struct problem *problem)
{
    if (errno == EACCES || errno == EPERM) {
        return problem_set(problem,
                           "no permission to open %s; join the video group, or run as root", path);
    }
    return problem_set(problem, "cannot open %s as a card: %s; --list shows the cards", path,
                       strerror(errno));
}

bool card_open(struct card *card, struct seat *seat, const char *path, bool legacy,
               struct problem *problem)
{
    char real_path[PATH_MAX];
    struct seat_device node;
    if (!realpath(path, real_path) || !seat_open_device(seat, real_path, &node))
        return explain_open_failure(path, problem);
    *card = (struct card){.seat = seat, .node = node};
    snprintf(card->path, sizeof card->path, "%.*s", CARD_PATH_SIZE - 1, real_path);
    drmVersion *version = drmGetVersion(node.fd);
    snprintf(card->driver.text, sizeof card->driver.text, "%s",
             version ? version->name : "unknown");
    drmFreeVersion(version);
    card->api = legacy ? NULL : atomic_api(node.fd);
    if (!card->api)
        card->api = legacy_api();
    drmSetClientCap(node.fd, DRM_CLIENT_CAP_UNIVERSAL_PLANES, 1);
    return true;
}

bool card_is_open(const struct card *card)
{
    return card->node.fd >= 0;
}

bool card_is_ours(const struct card *card)
{
    return card_is_open(card) && drmIsMaster(card->node.fd);
}

void card_close(struct card *card)
{
    if (card_is_open(card))
        seat_close_device(card->seat, &card->node);
}

bool card_is_firmware(const struct card *card)
{
    static const char *const drivers[] = {"simpledrm", "ofdrm", "efidrm", "vesadrm"};
    for (size_t i = 0; i < ARRAY_LENGTH(drivers); i++) {
        if (strcmp(card->driver.text, drivers[i]) == 0)
            return true;
    }
    return false;
}

bool card_explain_other_master(const struct card *card, struct problem *problem)
{
    struct process_name holder = {"perhaps a display server or a boot splash"};
    process_holding_card(card->path, &holder);
    return problem_set(problem, "another program holds the display of %s: %s", card->path,
                       holder.text);
}

void search_begin(struct card_search *search, const struct display_options *options,
                  struct seat *seat)
{
    *search = (struct card_search){.options = options, .seat = seat, .card = NO_CARD};
    if (!options->card)
        devices_find(DEVICE_CARD, &search->found);
}

static const char *next_path(struct card_search *search)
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

bool search_next(struct card_search *search)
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

static void note_outputs(struct card_search *search, const struct probe *probe)
{
    search->found_display_card = true;
    search->found_output |= !search->options->output;
    for (size_t i = 0; i < probe->count; i++)
        search->found_output |= connector_is_named(probe->connectors[i], search->options->output);
}

static bool is_choice(struct card_search *search, const struct probe *probe)
{
    const struct display_options *options = search->options;
    enum monitor_presence presence = probe_presence(probe, options->output);
    note_outputs(search, probe);
    if (!search->holder_yields && !card_is_ours(&search->card)) {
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

bool search_judge(struct card_search *search, const struct probe *probe)
{
    if (probe->resources && is_choice(search, probe))
        return true;
    card_close(&search->card);
    return false;
}

bool search_run(struct card_search *search, struct probe *probe, bool ask_monitors)
{
    while (search_next(search)) {
        probe_card(probe, search->card.node.fd, ask_monitors);
        if (search_judge(search, probe))
            return true;
        probe_free(probe);
    }
    return false;
}

bool search_can_wait(const struct card_search *search, struct problem *problem)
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

void search_end(struct card_search *search)
{
    globfree(&search->found);
    search->found = (glob_t){0};
}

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
    struct card_search search;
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
