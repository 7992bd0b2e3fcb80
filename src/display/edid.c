#include "display/edid.h"

#include <math.h>
#include <stdlib.h>

#include "base/utf8.h"

/* Places in the first block, from VESA's E-EDID standard. */
enum {
    AT_MAKER = 8,
    AT_PRODUCT = 10,
    AT_SERIAL_NUMBER = 12,
    AT_WEEK = 16,
    AT_YEAR = 17,
    AT_REVISION = 19,
    AT_INPUT = 20,
    AT_WIDTH_CM = 21,
    AT_HEIGHT_CM = 22,
    AT_DESCRIPTORS = 54,
    AT_EXTENSION_COUNT = 126,
};

/* Places in a descriptor. One with a pixel clock is a detailed timing, and the others have tags. */
enum {
    AT_TAG = 3,
    AT_TEXT = 5,
    AT_SIZE_MM = 12,
    DESCRIPTOR_SIZE = 18,
};

enum {
    TAG_NAME = 0xfc,
    TAG_NOTE = 0xfe,
    TAG_SERIAL = 0xff,
    FIRST_YEAR = 1990,
    LAST_WEEK = 54,
    WEEK_OF_MODEL_YEAR = 0xff,
    MM_PER_CM = 10,
};

/* Extensions, and the data blocks in them, from CTA-861 and DisplayID. */
enum {
    EXTENSION_CTA = 0x02,
    EXTENSION_DISPLAYID = 0x70,
    DISPLAYID_CTA_BLOCKS = 0x81,
    CTA_VENDOR = 3,
    CTA_EXTENDED = 7,
    CTA_COLORIMETRY = 5,
    CTA_HDR_METADATA = 6,
};

static uint16_t little_endian(const uint8_t *bytes)
{
    return (uint16_t)(bytes[0] | bytes[1] << 8);
}

static bool has_good_checksum(const uint8_t *block)
{
    unsigned sum = 0;
    for (size_t i = 0; i < EDID_BLOCK_SIZE; i++)
        sum += block[i];
    return sum % 256 == 0;
}

static struct edid_text read_text(const uint8_t *descriptor)
{
    const char *bytes = (const char *)descriptor + AT_TEXT;
    struct edid_text text;
    size_t length = 0;
    while (length < DESCRIPTOR_SIZE - AT_TEXT && bytes[length] != '\n' && bytes[length] != '\0')
        length++;
    while (length > 0 && bytes[length - 1] == ' ')
        length--;
    utf8_escape(text.string, sizeof text.string, bytes, length);
    return text;
}

static void read_texts(const uint8_t *block, struct edid_identity *identity)
{
    for (size_t i = 0; i < EDID_DESCRIPTORS; i++) {
        const uint8_t *descriptor = block + AT_DESCRIPTORS + i * DESCRIPTOR_SIZE;
        struct edid_text text = read_text(descriptor);
        if (little_endian(descriptor) != 0 || !*text.string)
            continue;
        if (descriptor[AT_TAG] == TAG_NAME && !*identity->name.string)
            identity->name = text;
        else if (descriptor[AT_TAG] == TAG_SERIAL && !*identity->serial.string)
            identity->serial = text;
        else if (descriptor[AT_TAG] == TAG_NOTE)
            identity->notes[identity->note_count++] = text;
    }
}

/*
 * The size is given twice. The first timing's is finer, but televisions often put an aspect ratio
 * or another model's size there, so it counts only if the one in centimetres does not deny it.
 */
static void read_size(const uint8_t *block, struct edid_identity *identity)
{
    const uint8_t *fine = block + AT_DESCRIPTORS + AT_SIZE_MM;
    int width = fine[0] | (fine[2] >> 4) << 8;
    int height = fine[1] | (fine[2] & 0xf) << 8;
    bool has_fine = little_endian(block + AT_DESCRIPTORS) != 0 && width > 0 && height > 0;
    bool has_coarse = block[AT_WIDTH_CM] > 0 && block[AT_HEIGHT_CM] > 0;
    if (has_coarse) {
        identity->width_mm = block[AT_WIDTH_CM] * MM_PER_CM;
        identity->height_mm = block[AT_HEIGHT_CM] * MM_PER_CM;
    }
    if (has_fine && (!has_coarse || (abs(width - identity->width_mm) <= MM_PER_CM &&
                                     abs(height - identity->height_mm) <= MM_PER_CM))) {
        identity->width_mm = width;
        identity->height_mm = height;
    }
}

static const char *check_extensions(const uint8_t *bytes, size_t size)
{
    size_t blocks = size / EDID_BLOCK_SIZE;
    if (blocks <= bytes[AT_EXTENSION_COUNT])
        return "an extension block is missing";
    for (size_t i = 1; i < blocks; i++) {
        if (!has_good_checksum(bytes + i * EDID_BLOCK_SIZE))
            return "an extension block has a bad checksum";
    }
    return NULL;
}

bool edid_read(const uint8_t *bytes, size_t size, struct edid_identity *identity,
               struct problem *problem)
{
    static const uint8_t header[] = {0, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0};
    if (size < EDID_BLOCK_SIZE)
        return problem_set(problem, "its EDID is short: %zu bytes of %d", size, EDID_BLOCK_SIZE);
    if (memcmp(bytes, header, sizeof header) != 0)
        return problem_set(problem, "its EDID does not start with 00ffffffffffff00");
    if (!has_good_checksum(bytes))
        return problem_set(problem, "its EDID has a bad checksum");
    *identity = (struct edid_identity){
        .product = little_endian(bytes + AT_PRODUCT),
        .serial_number = little_endian(bytes + AT_SERIAL_NUMBER) |
                         (uint32_t)little_endian(bytes + AT_SERIAL_NUMBER + 2) << 16,
        .year = FIRST_YEAR + bytes[AT_YEAR],
        .week = bytes[AT_WEEK] <= LAST_WEEK ? bytes[AT_WEEK] : 0,
        .is_model_year = bytes[AT_WEEK] == WEEK_OF_MODEL_YEAR,
        .warning = check_extensions(bytes, size),
    };
    /* Three letters of five bits each, where 1 is A. */
    int letters = bytes[AT_MAKER] << 8 | bytes[AT_MAKER + 1];
    for (int i = 0; i < 3; i++)
        identity->maker[i] = (char)('A' - 1 + (letters >> (10 - 5 * i) & 0x1f));
    read_texts(bytes, identity);
    read_size(bytes, identity);
    return true;
}

static double luminance_for(uint8_t code)
{
    return 50 * exp2(code / 32.0);
}

/* The luminances are optional, from the last one backwards. */
static void read_hdr_block(const uint8_t *data, size_t length, struct edid_colors *colors)
{
    colors->eotfs |= data[1];
    if (length > 3 && data[3])
        colors->max_luminance = luminance_for(data[3]);
    if (length > 4 && data[4])
        colors->max_average_luminance = luminance_for(data[4]);
    if (length > 5 && data[3]) {
        colors->min_luminance = luminance_for(data[3]) * pow(data[5] / 255.0, 2) / 100;
        colors->has_min_luminance = true;
    }
}

/* Every HDMI monitor takes 8 bits. An optional byte has flags for 10, 12 and 16. */
static void read_hdmi_block(const uint8_t *data, size_t length, struct edid_colors *colors)
{
    unsigned flags = length > 5 ? data[5] : 0;
    colors->depths |=
        1U << 8 | (flags >> 4 & 1) << 10 | (flags >> 5 & 1) << 12 | (flags >> 6 & 1) << 16;
}

/* Each block starts with a byte that holds its tag and its length. */
static void read_cta_blocks(const uint8_t *bytes, size_t size, struct edid_colors *colors)
{
    static const uint8_t hdmi[] = {0x03, 0x0c, 0x00};
    for (size_t at = 0, length; at < size; at += 1 + length) {
        const uint8_t *data = bytes + at + 1;
        int tag = bytes[at] >> 5;
        length = bytes[at] & 0x1f;
        if (length < 3 || at + length >= size)
            continue;
        if (tag == CTA_VENDOR && memcmp(data, hdmi, sizeof hdmi) == 0)
            read_hdmi_block(data, length, colors);
        else if (tag == CTA_EXTENDED && data[0] == CTA_COLORIMETRY)
            colors->colorimetry |= little_endian(data + 1);
        else if (tag == CTA_EXTENDED && data[0] == CTA_HDR_METADATA)
            read_hdr_block(data, length, colors);
    }
}

/* From revision 3, the data blocks lie between a header of four bytes and the timings. */
static void read_cta_extension(const uint8_t *block, struct edid_colors *colors)
{
    size_t revision = block[1], timings = block[2];
    if (revision >= 3 && timings > 4 && timings < EDID_BLOCK_SIZE)
        read_cta_blocks(block + 4, timings - 4, colors);
}

/* Laptops' panels wrap CTA's blocks in one of these, whose header is a tag, a revision and a
 * length. */
static void read_displayid_extension(const uint8_t *block, struct edid_colors *colors)
{
    size_t end = 5U + block[2];
    end = end < EDID_BLOCK_SIZE ? end : EDID_BLOCK_SIZE;
    for (size_t at = 5; at + 3 <= end && at + 3 + block[at + 2] <= end; at += 3U + block[at + 2]) {
        if (block[at] == DISPLAYID_CTA_BLOCKS)
            read_cta_blocks(block + at + 3, block[at + 2], colors);
    }
}

struct edid_colors edid_read_colors(const uint8_t *bytes, size_t size)
{
    struct edid_colors colors = {0};
    /* From EDID 1.4, a digital input gives its depth, as 1 for 6 bits up to 6 for 16. */
    bool has_depth = size >= EDID_BLOCK_SIZE && bytes[AT_REVISION] >= 4 && bytes[AT_INPUT] & 0x80;
    unsigned code = has_depth ? bytes[AT_INPUT] >> 4 & 7 : 0;
    if (code >= 1 && code <= 6)
        colors.depths = 1U << (4 + 2 * code);
    for (size_t at = EDID_BLOCK_SIZE; at + EDID_BLOCK_SIZE <= size; at += EDID_BLOCK_SIZE) {
        if (bytes[at] == EXTENSION_CTA)
            read_cta_extension(bytes + at, &colors);
        else if (bytes[at] == EXTENSION_DISPLAYID)
            read_displayid_extension(bytes + at, &colors);
    }
    return colors;
}
