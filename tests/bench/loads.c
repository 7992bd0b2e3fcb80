#include "loads.h"

#include <stdlib.h>

#include "support.h"

#define BLENDED "pattern ramp\ncolor #ff800080\n"
#define WIDEST BLENDED "width 4096\nantialias on\ndash .5 .5\ncap round\n"
/* Walls and corridors one pixel wide: one area of 4 million pixels, none beside another. */
#define COMB "pattern stripes v\nline 0 0 100% 0\n"
/* Hard to compress, and never one colour for long. */
#define NOISE "pattern star 10000\n"
/* In base64: the header of a PPM, and 16 of its pixels. */
#define PPM_8K "UDYgIDc2ODAgNDMyMCAyNTUK\n"
#define GREY_PIXELS "gICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICA\n"

/* clang-format off */
const struct load loads[] = {
    {"wait-alone",           "sleep 10\n", "", 0, ""},
    {"wait-short-lines",     "", "line 1000 1000 1009 1004\n", 2000000, ""},
    {"wait-long-lines",      "", "line ? ?\n", 500000, ""},
    {"wait-points",          "", "point ?\n", 2000000, ""},
    {"wait-errors",          "", "oops\n", 500000, ""},
    {"wait-point",           WIDEST, "point 50% 50%\n", 20, ""},
    {"wait-line",            WIDEST, "line -999999 -562000 999999 562000\n", 20, ""},
    {"wait-polyline",        "polyline", " 0 0 4e3 2e3", 87000, "\n"},
    {"wait-polyline-dash",   "dash 4 4\npolyline", " 0 0 4e3 2e3", 87000, "\n"},
    {"wait-polyline-xor",    "blend xor\npolyline", " ?", 100000, "\n"},
    {"wait-polyline-dda",    "algorithm dda\npolyline", " ?", 100000, "\n"},
    {"wait-polyline-wide",   "width 3\npolyline", " ?", 100000, "\n"},
    {"wait-polyline-smooth", "antialias on\ndash 1 1\npolyline", " ?", 100000, "\n"},
    {"wait-polyline-widest", WIDEST "polyline", " ?", 100000, "\n"},
    {"wait-polygon",         BLENDED "polygon", " ?", 100000, "\n"},
    {"wait-to",              WIDEST, "to ?\n", 20, ""},
    {"wait-rect",            WIDEST, "rect 0 0 100% 100%\n", 20, ""},
    {"wait-triangle",        WIDEST, "triangle ? ? ?\n", 20, ""},
    {"wait-circle",          WIDEST, "circle 1920 1080 2000\n", 20, ""},
    {"wait-ellipse",         WIDEST "cap square\n", "ellipse 1920 1080 2000 1000\n", 20, ""},
    {"wait-arc",             WIDEST, "arc 1920 1080 2000 10 350\n", 20, ""},
    {"wait-clear",           "", "clear red\n", 1000, ""},
    {"wait-fill-rect",       BLENDED "pattern checker\n", "fill rect 0 0 100% 100%\n", 100, ""},
    {"wait-fill-circle",     BLENDED "pattern checker\n", "fill circle 50% 50% 2300\n", 100, ""},
    {"wait-fill-ellipse",    BLENDED "pattern checker\n", "fill ellipse 50% 50% 3e3 2e3\n", 100, ""},
    {"wait-fill-triangle",   BLENDED "pattern checker\n", "fill triangle 0 0 8e3 0 0 5e3\n", 100, ""},
    {"wait-fill-polygon",    BLENDED "fill polygon", " ?", 100000, "\n"},
    {"wait-flood",           "", COMB "flood 0 0 #ff000080\n", 20, ""},
    {"wait-text-large",      BLENDED "antialias on\ntextsize 4096\ntext -999999 -900 ", "@", 1000000, "\n"},
    {"wait-text-long",       "textsize 1\ntext -999999 0 ", "@", 1000000, "\n"},
    {"wait-text-smooth",     BLENDED "pattern checker\nantialias on\ntextsize 4096\n", "text 0 -900 @@\n", 20, ""},
    {"wait-text-shaped",     "measure ", "\u0633\u0644\u0627\u0645(a\u6e29", 70000, "\n"},
    {"wait-text-fonts",      "", "font serif\ntext ? AV\u6e29\nfont sans:bold\ntext ? \u05d0\n", 50000, ""},
    {"wait-image-shrunk",    "image 0 0 100% 100%\n" PPM_8K, GREY_PIXELS, 7680 * 4320 / 16, "end\n"},
    {"wait-image-tiny",      "image 0 0 0 0\n" PPM_8K, GREY_PIXELS, 7680 * 4320 / 16, "end\n"},
    {"wait-pattern-star",    "algorithm simple\n", "pattern star 10000\n", 20, ""},
    {"wait-patterns",        "", "pattern checker\npattern stripes v\npattern grid 2\npattern ramp\npattern card\n", 20, ""},
    {"wait-crc",             NOISE, "crc\n", 100, ""},
    {"wait-screenshot-png",  NOISE, "screenshot png\n", 10, ""},
    {"wait-screenshot-ppm",  NOISE, "screenshot ppm\n", 20, ""},
    {"wait-screenshot-huge", "mode 16384x16384\n", "screenshot png\n", 1, ""},
    {"wait-trace",           "", "trace -999999 -999999 -934464 -950000\n", 200, ""},
    {"wait-steps",           "algorithm dda\n", "steps 0 0 65535 30001\n", 20, ""},
    {"wait-frame-fills",     "frame\n" BLENDED, "fill rect 0 0 100% 100%\n", 200000, "present\n"},
    {"wait-frame-lines",     "frame\n", "line ? ?\n", 500000, "present\n"},
    {"wait-frame-sizes",     "frame\n", "textsize $\ntext 0 -500 The quick brown fox\n", 400, "present\n"},
    {"wait-frames",          "", "clear\nframe\npoint ?\npresent\n", 100, ""},
    {"wait-mode",            "", "mode 3840x2161\nclear red\nmode 3840x2160\nclear red\n", 20, ""},
};
/* clang-format on */

const size_t load_count = COUNT_OF(loads);

void load_print(const struct load *load, FILE *stream)
{
    unsigned short seed[3] = {1, 2, 3};
    fputs(load->head, stream);
    for (size_t i = 0; i < load->times; i++) {
        for (const char *letter = load->piece; *letter; letter++) {
            if (*letter == '?') {
                long x = nrand48(seed) % LOAD_WIDTH;
                fprintf(stream, "%ld %ld", x, nrand48(seed) % LOAD_HEIGHT);
            } else if (*letter == '$') {
                fprintf(stream, "%zu", 100 + i);
            } else {
                fputc_unlocked(*letter, stream);
            }
        }
    }
    fprintf(stream, "%ssync\n", load->tail);
}
