/* A monitor's backlight. The kernel keeps it apart from the card, in /sys/class/backlight. */
#pragma once

#include <limits.h>

#include "connector.h"

struct backlight {
    char name[NAME_MAX + 1];
    uint32_t highest_level;
};

bool backlight_find(struct backlight *backlight, const struct connector *connector,
                    struct problem *problem);
bool backlight_get(const struct backlight *backlight, uint32_t *level, struct problem *problem);
/* Without permission to write to it, this asks logind. */
bool backlight_set(const struct backlight *backlight, uint32_t level, struct problem *problem);
