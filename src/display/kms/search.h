/*
 * Choosing a card: the first that has a monitor and that no other program holds, or else the first
 * that may have a monitor, or else the firmware's. It goes card by card, so that the probes can run
 * on another thread.
 */
#pragma once

#include "card.h"
#include "probe.h"

struct search {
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
    bool was_denied; /* one could not be opened */
    bool was_held;   /* one with a monitor has another master */
    bool met_holder; /* with a monitor or not */
    struct problem problem;
};

void search_begin(struct search *search, const struct display_options *options, struct seat *seat);
/* Opens the next candidate. False when there is none left. */
bool search_next(struct search *search);
/* True if the candidate is the choice. Otherwise it is closed. */
bool search_judge(struct search *search, const struct probe *probe);
/* All the steps at once. If it returns true, the probe is the choice's and must be freed. */
bool search_run(struct search *search, struct probe *probe, bool ask_monitors);
/* After a search that chose nothing: true if it is only a matter of plugging in a monitor. */
bool search_can_wait(const struct search *search, struct problem *problem);
/* Leaves the choice open. */
void search_end(struct search *search);
