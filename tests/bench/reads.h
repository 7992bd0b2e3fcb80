/* Counts the daemon's loads from the card's page. */
#pragma once

#include "options.h"

/* watch_card.so keeps these in the file that this variable names. */
#define COUNTS_VARIABLE "KMSDRAW_CARD_COUNTS"

struct card_counts {
    uint64_t loads, stores;
    uint64_t own_loads; /* one for each page, which shows that a load would be seen */
};

/* False if the options leave this part out. */
bool reads_measure(const struct options *options);
