#include "exif.h"

#include <string.h>

enum {
    PREFIX_SIZE = 6,
    HEADER_SIZE = 8,
    ENTRY_SIZE = 12,
    TAG_ORIENTATION = 0x112,
    TYPE_LONG = 4,
};

/* The marker holds a small TIFF file. What lies past its end reads as 0. */
struct tiff {
    const uint8_t *bytes;
    size_t size;
};

static uint32_t number_at(struct tiff tiff, uint64_t offset, unsigned width)
{
    bool is_big_endian = *tiff.bytes == 'M';
    uint32_t value = 0;
    for (unsigned i = 0; i < width && offset + width <= tiff.size; i++)
        value = value << 8 | tiff.bytes[offset + (is_big_endian ? i : width - 1 - i)];
    return value;
}

static uint32_t find_orientation(struct tiff tiff)
{
    uint64_t directory = number_at(tiff, 4, 4);
    uint64_t entry = directory + 2;
    for (uint32_t left = number_at(tiff, directory, 2); left > 0; left--, entry += ENTRY_SIZE) {
        if (number_at(tiff, entry, 2) == TAG_ORIENTATION)
            return number_at(tiff, entry + 8, number_at(tiff, entry + 2, 2) == TYPE_LONG ? 4 : 2);
    }
    return 0;
}

bool exif_orientation(const uint8_t *bytes, size_t size, struct orientation *orientation)
{
    static const struct orientation by_value[] = {
        [2] = {.flips_x = true},
        [3] = {.flips_x = true, .flips_y = true},
        [4] = {.flips_y = true},
        [5] = {.transposes = true},
        [6] = {.transposes = true, .flips_x = true},
        [7] = {.transposes = true, .flips_x = true, .flips_y = true},
        [8] = {.transposes = true, .flips_y = true},
    };
    if (size < PREFIX_SIZE + HEADER_SIZE || memcmp(bytes, "Exif", sizeof "Exif") != 0)
        return false;
    uint32_t value = find_orientation((struct tiff){bytes + PREFIX_SIZE, size - PREFIX_SIZE});
    if (value == 0 || value >= sizeof by_value / sizeof *by_value)
        return false;
    *orientation = by_value[value];
    return true;
}
