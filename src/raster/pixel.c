#include "raster/pixel.h"

#include <strings.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "pixels are stored in the CPU's order");

/* The array's size makes a depth past the limit fail to compile. */
#define TOP(bits) ((UINT64_C(1) << (bits)) - sizeof(char[(bits) <= DEPTH_LIMIT ? 1 : -1]))
#define WORTH_FRACTION(top) (((CHANNEL_MAX % (top) << WORTH_FRACTION_BITS) + (top) / 2) / (top))
#define CHANNEL(shift, bits)                                            \
    {                                                                   \
        shift, bits, CHANNEL_MAX / TOP(bits), WORTH_FRACTION(TOP(bits)) \
    }

const struct format_layout format_layouts[FORMAT_COUNT] = {
    [FORMAT_XRGB8888] = {"xrgb8888", 4, CHANNEL(16, 8), CHANNEL(8, 8), CHANNEL(0, 8), 0},
    [FORMAT_XBGR8888] = {"xbgr8888", 4, CHANNEL(0, 8), CHANNEL(8, 8), CHANNEL(16, 8), 0},
    [FORMAT_RGB888] = {"rgb888", 3, CHANNEL(16, 8), CHANNEL(8, 8), CHANNEL(0, 8), 0},
    [FORMAT_RGB565] = {"rgb565", 2, CHANNEL(11, 5), CHANNEL(5, 6), CHANNEL(0, 5), 0},
    [FORMAT_XRGB2101010] = {"xrgb2101010", 4, CHANNEL(20, 10), CHANNEL(10, 10), CHANNEL(0, 10), 0},
    [FORMAT_ARGB8888] = {"argb8888", 4, CHANNEL(16, 8), CHANNEL(8, 8), CHANNEL(0, 8), 0xff000000},
    [FORMAT_ABGR8888] = {"abgr8888", 4, CHANNEL(0, 8), CHANNEL(8, 8), CHANNEL(16, 8), 0xff000000},
    [FORMAT_ARGB2101010] = {"argb2101010", 4, CHANNEL(20, 10), CHANNEL(10, 10), CHANNEL(0, 10),
                            0xc0000000},
};

bool format_from_name(const char *name, enum pixel_format *format)
{
    for (enum pixel_format candidate = 0; candidate < FORMAT_COUNT; candidate++) {
        if (strcasecmp(name, format_layouts[candidate].name) == 0) {
            *format = candidate;
            return true;
        }
    }
    return false;
}

static uint32_t pack_channel(struct channel_layout layout, uint16_t value)
{
    uint32_t top = (1U << layout.bits) - 1;
    return (value * top + CHANNEL_MAX / 2) / CHANNEL_MAX << layout.shift;
}

static uint16_t unpack_channel(struct channel_layout layout, uint32_t pixel)
{
    uint32_t top = (1U << layout.bits) - 1;
    uint32_t level = pixel >> layout.shift & top;
    return (uint16_t)(layout.bits == 8 ? level * 257 : (level * CHANNEL_MAX + top / 2) / top);
}

uint32_t pixel_pack(enum pixel_format format, struct color color)
{
    const struct format_layout *layout = &format_layouts[format];
    return pack_channel(layout->red, color.red) | pack_channel(layout->green, color.green) |
           pack_channel(layout->blue, color.blue) | layout->alpha_bits;
}

struct color pixel_unpack(enum pixel_format format, uint32_t pixel)
{
    const struct format_layout *layout = &format_layouts[format];
    return (struct color){unpack_channel(layout->red, pixel), unpack_channel(layout->green, pixel),
                          unpack_channel(layout->blue, pixel), CHANNEL_MAX};
}

struct color color_from_rgb(uint32_t rgb)
{
    return pixel_unpack(FORMAT_XRGB8888, rgb);
}

uint32_t color_to_rgb(struct color color)
{
    return pixel_pack(FORMAT_XRGB8888, color);
}
