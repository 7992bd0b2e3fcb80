/* Colours, and how each pixel format stores them. Formats are little-endian, as in DRM. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "raster/geometry.h"

enum pixel_format {
    FORMAT_XRGB8888,
    FORMAT_XBGR8888,
    FORMAT_RGB888,
    FORMAT_RGB565,
    FORMAT_XRGB2101010,
    FORMAT_ARGB8888,
    FORMAT_ABGR8888,
    FORMAT_ARGB2101010,
    FORMAT_COUNT,
};

/* sRGB, 16 bits a channel, not premultiplied. An 8-bit level v is v * 257. */
struct color {
    uint16_t red, green, blue, alpha;
};

enum {
    CHANNEL_MAX = 0xffff,
    /* The most bits that a format may have in a channel. */
    DEPTH_LIMIT = 10,
    WORTH_FRACTION_BITS = 32 - DEPTH_LIMIT,
};

struct channel_layout {
    uint8_t shift, bits;
    /* A level is worth this much of CHANNEL_MAX, and this fraction more. It spares a division. */
    uint16_t worth;
    uint32_t worth_fraction;
};

struct format_layout {
    const char *name;
    size_t pixel_size;
    struct channel_layout red, green, blue;
    uint32_t alpha_bits; /* set in every pixel, as the picture is opaque: xor must spare them */
};

extern const struct format_layout format_layouts[FORMAT_COUNT];

/* Ignores case. Returns false for an unknown name. */
bool format_from_name(const char *name, enum pixel_format *format);

/* The opaque colour 0xrrggbb. */
struct color color_from_rgb(uint32_t rgb);
/* The nearest 0xrrggbb. */
uint32_t color_to_rgb(struct color color);

/* The nearest level in each channel. The pixel is opaque, and unused bits are zero. */
uint32_t pixel_pack(enum pixel_format format, struct color color);
struct color pixel_unpack(enum pixel_format format, uint32_t pixel);

/* With a constant size, these compile to plain moves. */
ALWAYS_INLINE void pixel_store(uint8_t *address, size_t size, uint32_t pixel)
{
    memcpy(address, &pixel, size);
}

ALWAYS_INLINE uint32_t pixel_load(const uint8_t *address, size_t size)
{
    uint32_t pixel = 0;
    memcpy(&pixel, address, size);
    return pixel;
}

/* Calls an inlined function(size, ...) with a constant size: one definition, a loop for each. */
#define WITH_PIXEL_SIZE(size, function, ...)  \
    ((size) == 4   ? function(4, __VA_ARGS__) \
     : (size) == 2 ? function(2, __VA_ARGS__) \
                   : function(3, __VA_ARGS__))
