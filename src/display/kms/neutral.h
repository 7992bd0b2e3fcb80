/* The settings under which pixels leave the card exactly as they are stored. */
#pragma once

#include "property.h"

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
/* Whether the property of this name is one of them. */
bool neutral_covers(const char *name);

/* The gamma table of a CRTC that has no property for one: all red, then green, then blue. */
struct ramp {
    size_t size;
    uint16_t *levels; /* for free(); NULL if there is no such table */
};

struct ramp ramp_read(int fd, uint32_t crtc);
void ramp_write(int fd, uint32_t crtc, struct ramp ramp);
/* Returns whether that changed it. */
bool ramp_make_neutral(struct ramp ramp);
