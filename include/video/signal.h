/* What a monitor is told that the pixels mean. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum signal_kind {
    SIGNAL_SDR,
    SIGNAL_BT2020,
    SIGNAL_HDR10,
    SIGNAL_HLG,
    SIGNAL_KIND_COUNT,
};

enum primaries {
    PRIMARIES_BT2020,
    PRIMARIES_P3,
    PRIMARIES_COUNT,
};

enum {
    HDR_BITS = 10,
    MIN_LUMINANCE_STEPS = 10000, /* in one cd/m² */
};

/* Zeroed, it is SDR. */
struct video_signal {
    enum signal_kind kind;
    bool is_forced; /* it is sent even if the EDID does not list it */
    /* HDR's static metadata, in cd/m² but for `min`, which is in steps. 0 means not given. */
    enum primaries primaries;
    uint16_t max, min, cll, fall;
};

#define SDR_SIGNAL ((struct video_signal){.kind = SIGNAL_SDR})

static const char *const signal_names[SIGNAL_KIND_COUNT] = {"sdr", "bt2020", "hdr10", "hlg"};
static const char *const primaries_names[PRIMARIES_COUNT] = {"bt2020", "p3"};

static inline bool signal_is_hdr(const struct video_signal *signal)
{
    return signal->kind == SIGNAL_HDR10 || signal->kind == SIGNAL_HLG;
}
