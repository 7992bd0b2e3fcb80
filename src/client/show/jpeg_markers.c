/* Follows a JPEG's markers, without decoding it. */
#include <string.h>

#include "formats.h"

enum {
    MARKER_SIZE = 2,
    LENGTH_SIZE = 2,
    FIRST_SEGMENT = 0xc0,
    START_OF_IMAGE = 0xd8,
    END_OF_IMAGE = 0xd9,
    APP1 = 0xe1,
    APP2 = 0xe2,
};

static void note_segment(struct file_state *file, uint8_t code, const uint8_t *bytes, size_t size)
{
    static const char google[] = "ns.google.com/photos";
    if (code == APP1 && exif_has_prefix(bytes, size)) {
        file->has_exif = true;
        file->has_orientation =
            file->has_orientation || exif_orientation(bytes, size, &file->orientation);
    } else if (code == APP1) {
        file->has_google_notes |= memmem(bytes, size, google, strlen(google)) != NULL;
    } else if (code == APP2 && file->picture_count == 0) {
        file->picture_count = mpf_picture_count(bytes, size);
    }
}

bool jpeg_find_end(struct conversion *conversion)
{
    struct file_state *file = &conversion->file;
    const uint8_t *bytes = input_bytes(conversion);
    const size_t length = buffer_length(&conversion->input);
    for (;;) {
        const uint8_t *marker = memchr(bytes + file->scanned, MARKER_START, length - file->scanned);
        file->scanned = marker ? (size_t)(marker - bytes) : length;
        const size_t left = length - file->scanned;
        if (!marker || left < MARKER_SIZE)
            break;
        const uint8_t code = marker[1];
        if (code == END_OF_IMAGE || (code == START_OF_IMAGE && file->scanned > 0)) {
            file->has_end_marker = code == END_OF_IMAGE;
            file->scanned += file->has_end_marker ? MARKER_SIZE : 0;
            return true;
        }
        if (code < FIRST_SEGMENT || code == MARKER_START || code == START_OF_IMAGE ||
            marker_is_restart(code)) {
            file->scanned++;
            continue;
        }
        size_t size = left < MARKER_SIZE + LENGTH_SIZE ? left : wide_level(marker + MARKER_SIZE);
        if (left < MARKER_SIZE + size)
            break;
        if (size >= LENGTH_SIZE)
            note_segment(file, code, marker + MARKER_SIZE + LENGTH_SIZE, size - LENGTH_SIZE);
        file->scanned += MARKER_SIZE + size;
    }
    if (conversion->has_ended)
        file->scanned = length;
    return conversion->has_ended;
}

bool jpeg_convert(struct conversion *conversion)
{
    static const uint8_t end[] = {MARKER_START, END_OF_IMAGE};
    const size_t size = conversion->file.scanned;
    if (conversion->file.has_end_marker)
        return jpeg_decode(input_bytes(conversion), size, conversion);
    struct buffer copy = {0};
    bool is_decoded =
        buffer_append(&copy, input_bytes(conversion), size) && buffer_append(&copy, end, sizeof end)
            ? jpeg_decode((const uint8_t *)buffer_data(&copy), buffer_length(&copy), conversion)
            : problem_out_of_memory(&conversion->problem);
    buffer_release(&copy);
    return is_decoded;
}
