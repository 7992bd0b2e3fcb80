/* Opening a card, and choosing among cards. */
#pragma once

#include "api.h"
#include "connector.h"
#include "seat/seat.h"

enum {
    CARD_PATH_SIZE = 64,
};

#define NO_CARD ((struct card){.node.fd = -1})

/* A card keeps its path and driver's name after it is closed. */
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
/* Open, and with us as its master. */
bool card_is_ours(const struct card *card);
void card_close(struct card *card);
/* Only the mode that the firmware set, until the real driver loads. */
bool card_is_firmware(const struct card *card);
/* Says who holds the card. Returns false. */
bool card_explain_other_master(const struct card *card, struct problem *problem);

/*
 * Choosing a card: the first that has a monitor and that no other program holds, or else the first
 * that may have a monitor, or else the firmware's. It goes card by card, so that the probes can run
 * on another thread.
 */

struct card_search {
    const struct display_options *options;
    struct seat *seat;    /* NULL to open cards directly */
    bool holder_yields;   /* a card that is held now will be free when we need it */
    const char *stand_in; /* NULL, or the firmware's card that we have, and want a real one for */
    glob_t found;
    size_t next;
    struct card card; /* the candidate, and in the end the choice */
    char unsure[CARD_PATH_SIZE], firmware[CARD_PATH_SIZE]; /* the last resorts, or empty */
    bool is_at_last_resort;

    /* What the cards had to offer. */
    bool found_display_card, found_output, found_free_card;
    bool was_denied; /* a card could not be opened */
    bool was_held;   /* a card with a monitor has another master */
    bool met_holder; /* any card has another master */
    struct problem problem;
};

void search_begin(struct card_search *search, const struct display_options *options,
                  struct seat *seat);
/* Opens the next candidate. False when there is none left. */
bool search_next(struct card_search *search);
/* True if the candidate is the choice. Otherwise it is closed. */
bool search_judge(struct card_search *search, const struct probe *probe);
/* All the steps at once. If it returns true, the probe is the choice's and must be freed. */
bool search_run(struct card_search *search, struct probe *probe, bool ask_monitors);
/* After a search that chose nothing: true if it is only a matter of plugging in a monitor. */
bool search_can_wait(const struct card_search *search, struct problem *problem);
/* Leaves the choice open. */
void search_end(struct card_search *search);
