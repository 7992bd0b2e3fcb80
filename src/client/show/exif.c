#include "exif.h"

#include <string.h>

enum {
    EXIF_PREFIX_SIZE = 6,
    HEADER_SIZE = 8,
    ENTRY_SIZE = 12,
    TAG_ORIENTATION = 0x112,
    TAG_PICTURE_COUNT = 0xb001,
    TYPE_LONG = 4,
};

/* EXIF and MPF data are small TIFF files. What lies past the end reads as 0. */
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

/* 0 if the first directory lacks the tag. */
static uint32_t value_of(struct tiff tiff, uint32_t tag)
{
    if (tiff.size < HEADER_SIZE)
        return 0;
    uint64_t directory = number_at(tiff, 4, 4);
    uint64_t entry = directory + 2;
    for (uint32_t left = number_at(tiff, directory, 2); left > 0; left--, entry += ENTRY_SIZE) {
        if (number_at(tiff, entry, 2) == tag)
            return number_at(tiff, entry + 8, number_at(tiff, entry + 2, 2) == TYPE_LONG ? 4 : 2);
    }
    return 0;
}

uint32_t mpf_picture_count(const uint8_t *bytes, size_t size)
{
    if (size < sizeof "MPF" || memcmp(bytes, "MPF", sizeof "MPF") != 0)
        return 0;
    return value_of((struct tiff){bytes + sizeof "MPF", size - sizeof "MPF"}, TAG_PICTURE_COUNT);
}

bool exif_has_prefix(const uint8_t *bytes, size_t size)
{
    return size >= EXIF_PREFIX_SIZE && memcmp(bytes, "Exif", sizeof "Exif") == 0;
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
    size_t prefix = exif_has_prefix(bytes, size) ? EXIF_PREFIX_SIZE : 0;
    uint32_t value = value_of((struct tiff){bytes + prefix, size - prefix}, TAG_ORIENTATION);
    if (value == 0 || value >= sizeof by_value / sizeof *by_value)
        return false;
    *orientation = by_value[value];
    return true;
}
