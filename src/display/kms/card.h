/* An open card. */
#pragma once

#include "api.h"
#include "seat/seat.h"

enum {
    CARD_PATH_SIZE = 64,
};

#define NO_CARD ((struct card){.node.fd = -1})

/* Closing it keeps its names. */
struct card {
    char path[CARD_PATH_SIZE];
    struct short_name driver;
    const struct kms_api *api;
    struct seat *seat;
    struct seat_device node; /* its fd is -1 when it is not open */
};

/* Whether there is a card at this path (NULL for any). */
bool card_exists(const char *path, struct problem *problem);
/* With a NULL seat, directly. Opening a card makes us its master unless it has one. */
bool card_open(struct card *card, struct seat *seat, const char *path, bool legacy,
               struct problem *problem);
bool card_is_open(const struct card *card);
void card_close(struct card *card);
/* Only the mode that the firmware set, until the real driver loads. */
bool card_is_firmware(const struct card *card);
/* Says who holds the card. Returns false. */
bool card_explain_other_master(const struct card *card, struct problem *problem);
