/* What the first bytes of a picture file say. Both the daemon and the client read them. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "base/problem.h"
#include "base/step.h"

enum {
    MAGIC_SIZE = 2,
};

/* The kinds that `kmsdraw show` reads. */
enum file_kind {
    FILE_OTHER,
    FILE_PNG,
    FILE_JPEG,
    FILE_BMP,
    FILE_NETPBM, /* PBM, PGM or PPM, as text or binary */
};

enum file_kind file_kind_of(const uint8_t magic[MAGIC_SIZE]);
/* Words that can follow "the file is", such as "a GIF". */
const char *file_kind_name(const uint8_t magic[MAGIC_SIZE]);

/* A decimal number, among blanks and comments. Zeroed, it has not begun. */
struct netpbm_number {
    uint32_t value;
    bool has_digits, in_comment;
};

/* STEP_DONE at the blank that ends the number, and STEP_FAILED at a byte that has no place. */
enum step netpbm_number_take(struct netpbm_number *number, uint8_t byte);

/* Zeroed, it stands after the magic. A PBM has no highest level, so set that to 1 first. */
struct netpbm_header {
    uint32_t width, height, highest;
    struct netpbm_number number;
};

/* STEP_DONE at the header's last byte. */
enum step netpbm_header_take(struct netpbm_header *header, uint8_t byte, struct problem *problem);

/* The bytes of one level in a binary file. */
static inline size_t netpbm_level_size(const struct netpbm_header *header)
{
    return header->highest > UINT8_MAX ? 2 : 1;
}

/* A level of 16 bits, high byte first, as PNG and Netpbm store it. */
static inline uint16_t wide_level(const uint8_t *bytes)
{
    return (uint16_t)(bytes[0] << 8 | bytes[1]);
}
