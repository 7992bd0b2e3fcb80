#include "card.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "atomic.h"
#include "legacy.h"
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
