/* Choosing a card, and leaving it as it was found. */
#include "display/kms_state.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <strings.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "base/log.h"
#include "seat/process.h"

enum {
    DRM_DEVICE_MAJOR = 226,
};

/* What the cards that were tried had to offer. */
struct search {
    bool failed;   /* the problem says why */
    bool can_wait; /* a monitor might yet be plugged in */
    bool found_display_card;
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

bool kms_card_exists(const char *card, struct problem *problem)
{
    if (card)
        return is_card(card, problem);
    glob_t found;
    devices_find(DEVICE_CARD, &found);
    bool exists = found.gl_pathc > 0;
    globfree(&found);
    return exists || problem_set(problem, "no graphics card in /dev/dri; load its driver, or draw "
                                          "in memory with --headless 1920x1080");
}

bool card_explain_open_failure(const char *path, struct problem *problem)
{
    if (errno == EACCES || errno == EPERM) {
        return problem_set(problem,
                           "no permission to open %s; join the video group, or run as root", path);
    }
    return problem_set(problem, "cannot open %s as a card: %s; --list shows the cards", path,
                       strerror(errno));
}

static bool explain_other_master(const char *path, struct problem *problem)
{
    struct process_name holder = {"perhaps a display server or a boot splash"};
    process_holding_card(path, &holder);
    return problem_set(problem,
                       "another program holds the display of %s: %s; stop it, or start on another "
                       "console (Ctrl-Alt-F3, or --vt as root)",
                       path, holder.text);
}

/* Opening a card makes us its master unless it has one. What cannot be opened may yet be free. */
static void ask_mastery(const char *path, bool *any_free, bool *any_held, struct problem *problem)
{
    char real_path[PATH_MAX];
    int fd = realpath(path, real_path) ? open(real_path, O_RDWR | O_NOCTTY | O_CLOEXEC) : -1;
    if (fd < 0) {
        *any_free = true;
        return;
    }
    if (drmIsKMS(fd) && drmIsMaster(fd))
        *any_free = true;
    else if (drmIsKMS(fd))
        *any_held = !explain_other_master(real_path, problem);
    close(fd);
}

bool kms_card_is_free(const char *card, struct problem *problem)
{
    bool any_free = false;
    bool any_held = false;
    glob_t found;
    devices_find(DEVICE_CARD, &found);
    if (card)
        ask_mastery(card, &any_free, &any_held, problem);
    for (size_t i = 0; !card && i < found.gl_pathc; i++)
        ask_mastery(found.gl_pathv[i], &any_free, &any_held, problem);
    globfree(&found);
    return any_free || !any_held;
}

bool card_is_open(const struct card *card)
{
    return card->node.fd >= 0;
}

static void save_connector(struct card *card, const drmModeConnector *connector)
{
    uint32_t crtc = connector_crtc(card->node.fd, connector);
    for (struct saved_crtc *saved = card->saved; saved < card->saved + CRTC_LIMIT; saved++) {
        if (saved->crtc && saved->crtc->crtc_id == crtc && saved->connector_count < OUTPUT_LIMIT)
            saved->connectors[saved->connector_count++] = connector->connector_id;
    }
}

/* Saves the card's state, and returns whether a wanted output has a monitor. */
static bool survey(struct card *card, const char *wanted, struct search *search)
{
    int fd = card->node.fd;
    bool has_monitor = false;
    drmModeRes *resources = drmModeGetResources(fd);
    if (!resources)
        return false;
    search->found_display_card = true;
    search->can_wait |= !wanted;
    for (int i = 0; i < min32(resources->count_crtcs, CRTC_LIMIT); i++)
        card->saved[i].crtc = drmModeGetCrtc(fd, resources->crtcs[i]);
    for (int i = 0; i < resources->count_connectors; i++) {
        drmModeConnector *connector = drmModeGetConnector(fd, resources->connectors[i]);
        if (!connector)
            continue;
        save_connector(card, connector);
        if (!wanted || strcasecmp(wanted, connector_name(connector).text) == 0) {
            search->can_wait = true;
            has_monitor |= connector_has_monitor(connector);
        }
        drmModeFreeConnector(connector);
    }
    drmModeFreeResources(resources);
    return has_monitor;
}

static void hint_at_shadow(const struct card *card)
{
    uint64_t prefers = 0;
    if (drmGetCap(card->node.fd, DRM_CAP_DUMB_PREFER_SHADOW, &prefers) == 0 && prefers) {
        log_line("%s says that its memory is slow to read; --shadow speeds up blending, flood, "
                 "frames and screenshots",
                 card->driver.text);
    }
}

static void try_card(struct kms_display *kms, const char *path, struct search *search,
                     struct problem *problem)
{
    struct card *card = &kms->card;
    char real_path[PATH_MAX];
    if (!realpath(path, real_path) || !seat_open_device(kms->seat, real_path, &card->node)) {
        card->node.fd = -1;
        search->failed = !card_explain_open_failure(path, problem);
        return;
    }
    if (!survey(card, kms->base.options.output, search)) {
        card_close(card, kms->seat);
    } else if (!drmIsMaster(card->node.fd)) {
        search->failed = !explain_other_master(real_path, problem);
        card_close(card, kms->seat);
    } else {
        snprintf(card->path, sizeof card->path, "%.*s", CARD_PATH_SIZE - 1, real_path);
        card->driver = card_driver(card->node.fd);
        if (!kms->base.options.shadow)
            hint_at_shadow(card);
    }
}

bool card_choose(struct kms_display *kms, struct problem *problem)
{
    const struct display_options *options = &kms->base.options;
    struct search search = {0};
    glob_t found = {0};
    if (options->card)
        try_card(kms, options->card, &search, problem);
    else
        devices_find(DEVICE_CARD, &found);
    for (size_t i = 0; i < found.gl_pathc && !card_is_open(&kms->card); i++)
        try_card(kms, found.gl_pathv[i], &search, problem);
    globfree(&found);
    if (card_is_open(&kms->card) || search.failed)
        return card_is_open(&kms->card);
    if (!search.found_display_card) {
        return problem_set(problem,
                           "%s cannot drive a display; --list shows the cards, and "
                           "--headless 1920x1080 draws in memory",
                           options->card ? options->card : "what is in /dev/dri");
    }
    return search.can_wait ||
           problem_set(problem, "no output is named %s; --list shows the names", options->output);
}

void card_restore(struct card *card)
{
    for (struct saved_crtc *saved = card->saved; saved < card->saved + CRTC_LIMIT; saved++) {
        drmModeCrtc *crtc = saved->crtc;
        if (crtc && crtc->mode_valid && crtc->buffer_id) {
            drmModeSetCrtc(card->node.fd, crtc->crtc_id, crtc->buffer_id, crtc->x, crtc->y,
                           saved->connectors, saved->connector_count, &crtc->mode);
        }
    }
}

void card_close(struct card *card, struct seat *seat)
{
    for (size_t i = 0; i < CRTC_LIMIT; i++) {
        drmModeFreeCrtc(card->saved[i].crtc);
        card->saved[i] = (struct saved_crtc){0};
    }
    seat_close_device(seat, &card->node);
}
