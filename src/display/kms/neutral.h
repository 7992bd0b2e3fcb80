/*
 * The settings under which pixels leave the card exactly as they are stored, and those that tell
 * the monitor what the pixels mean. What they replace is saved, and put back at exit.
 */
#pragma once

#include "api.h"
#include "property.h"
#include "video/signal.h"

enum {
    NEUTRAL_LIMIT = 16,
};

struct setting {
    const struct property *property; /* with its present value */
    uint64_t value;
};

/* For those of an object's properties that can alter a pixel. Returns how many there are. */
size_t neutral_settings(const struct properties *properties,
                        struct setting settings[NEUTRAL_LIMIT]);
/*
 * Turns neutral settings into those of a signal. Returns 0 or a negative errno. If it sets `blob`,
 * destroy that once the settings have been sent.
 */
int neutral_add_signal(struct setting settings[], size_t count, const struct video_signal *signal,
                       int fd, uint32_t *blob);
/* Sets an object's neutral settings and a signal by legacy calls. Only the signal's can fail. */
int neutral_set(int fd, uint32_t object, uint32_t type, const struct video_signal *signal);

/* The gamma table of a CRTC that has no property for one: all red, then green, then blue. */
struct ramp {
    size_t size;
    uint16_t *levels; /* for free(); NULL if there is no such table */
};

struct ramp ramp_read(int fd, uint32_t crtc);
void ramp_write(int fd, uint32_t crtc, struct ramp ramp);
/* Returns whether the ramp was not neutral before. */
bool ramp_make_neutral(struct ramp ramp);

/* Lists of what we found on a card and replaced. Zeroed, nothing is saved. */
struct saved {
    bool has_crtcs;
    struct saved_crtc *crtcs;
    struct saved_color *colors;
};

/*
 * Comes before each state is set. The CRTCs are saved the first time, and colour settings
 * whenever they are not neutral, as another program has then had the card.
 */
void saved_add(struct saved *saved, int fd, const struct card_state *state);
void saved_restore(const struct saved *saved, int fd);
void saved_free(struct saved *saved);
