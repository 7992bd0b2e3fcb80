/* What we found on a card and replaced, so that it can be put back at exit. */
#pragma once

#include "api.h"

/* Lists. Zeroed, nothing is saved. */
struct saved {
    bool has_crtcs;
    struct saved_crtc *crtcs;
    struct saved_color *colors;
};

/*
 * Call it before each state is set. The CRTCs are saved the first time, and colour settings
 * whenever they are not neutral, as another program has then had the card.
 */
void saved_add(struct saved *saved, int fd, const struct card_state *state);
void saved_restore(const struct saved *saved, int fd);
void saved_free(struct saved *saved);
