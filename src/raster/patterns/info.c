/* The patterns' names and limits. They stand apart, so that the client links no code that draws. */
#include "raster/pattern.h"

/* clang-format off */
static const struct pattern_info patterns[PATTERN_COUNT] = {
    [PATTERN_SMPTE] = {"smpte", "", "HD colour bars in the layout of RP 219", NULL, 0, 0},
    [PATTERN_SMPTE_SD] = {"smpte-sd", "", "the classic seven colour bars", NULL, 0, 0},
    [PATTERN_EBU] = {"ebu", "", "eight equal bars: white, six 75% colours, black", NULL, 0, 0},
    [PATTERN_PLUGE] = {"pluge", "", "black level, in the layout of BT.814", NULL, 0, 0},
    [PATTERN_RAMP] = {"ramp", "[STEPS]", "grey, red, green and blue ramps", "STEPS", 2, 1024},
    [PATTERN_WINDOW] = {"window", "COLOR [PERCENT [SURROUND]]", "a centred patch of that share of the area", NULL, 0, 0},
    [PATTERN_GRID] = {"grid", "[STEP]", "a crosshatch, a circle and a border", "STEP", 2, COORDINATE_LIMIT},
    [PATTERN_OVERSCAN] = {"overscan", "", "frames at 0, 2.5, 5 and 10%", NULL, 0, 0},
    [PATTERN_CHECKER] = {"checker", "[SIZE]", "white and black squares", "SIZE", 1, COORDINATE_LIMIT},
    [PATTERN_STRIPES] = {"stripes", "h|v [SIZE]", "white and black stripes", "SIZE", 1, COORDINATE_LIMIT},
    [PATTERN_STAR] = {"star", "[RAYS]", "lines from the centre, by the pen's algorithm", "RAYS", 1, 10000},
    [PATTERN_CARD] = {"card", "", "a test card that names the output and its mode", NULL, 0, 0},
    [PATTERN_BT2111] = {"bt2111", "pq|hlg", "HDR colour bars; hlg is always in limited range", NULL, 0, 0},
    [PATTERN_GAMMA] = {"gamma", "", "greys that match fine lines at a gamma of 1.8 to 2.6", NULL, 0, 0},
    [PATTERN_ZONEPLATE] = {"zoneplate", "", "rings that get finer towards the edges", NULL, 0, 0},
    [PATTERN_DP_RAMP] = {"dp-ramp", "", "DisplayPort's colour ramps", NULL, 0, 0},
    [PATTERN_DP_SQUARES] = {"dp-squares", "", "DisplayPort's colour squares", NULL, 0, 0},
};
/* clang-format on */

const struct pattern_info *pattern_info(enum pattern_kind kind)
{
    return &patterns[kind];
}
