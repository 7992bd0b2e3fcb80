/* Who a monitor says it is, and what it takes, from its EDID. The bytes may be anything. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "base/problem.h"

enum {
    EDID_BLOCK_SIZE = 128,
    EDID_DESCRIPTORS = 4,
};

/* Escaped, so that it is safe in a reply or on a terminal. Empty if the EDID has none. */
struct edid_text {
    char string[64];
};

/* A number is 0 if the EDID does not give it. */
struct edid_identity {
    char maker[4];
    uint16_t product;
    uint32_t serial_number;
    struct edid_text name, serial;
    struct edid_text notes[EDID_DESCRIPTORS]; /* free text: a bare panel's part number is here */
    size_t note_count;
    int year, week;
    bool is_model_year; /* and not the year when it was made */
    int width_mm, height_mm;
    const char *warning; /* what is wrong past the first block, or NULL */
};

/* The problem is a phrase that starts with "its EDID". */
bool edid_read(const uint8_t *bytes, size_t size, struct edid_identity *identity,
               struct problem *problem);

/* Bits as CTA-861's blocks have them. */
enum {
    EDID_EOTF_PQ = 1 << 2,
    EDID_EOTF_HLG = 1 << 3,
    EDID_BT2020_RGB = 1 << 7,
};

/* What a monitor takes. A value is 0 if the EDID does not give it. */
struct edid_colors {
    uint32_t eotfs, colorimetry;
    uint32_t depths; /* bit N is set if it takes N bits a colour */
    double max_luminance, max_average_luminance, min_luminance; /* in cd/m² */
    bool has_min_luminance;                                     /* which can truly be 0 */
};

struct edid_colors edid_read_colors(const uint8_t *bytes, size_t size);
