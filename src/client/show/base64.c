#include "base64.h"

#include <string.h>

enum {
    PAIR_COUNT = 64 * 64,
};

/* Two characters for each 12 bits. */
static char pairs[PAIR_COUNT][2];

static void make_pairs(void)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t i = 0; i < PAIR_COUNT; i++) {
        pairs[i][0] = digits[i / 64];
        pairs[i][1] = digits[i % 64];
    }
}

static inline void encode_group(const uint8_t *bytes, char *text)
{
    uint32_t bits = (uint32_t)bytes[0] << 16 | (uint32_t)bytes[1] << 8 | bytes[2];
    memcpy(text, pairs[bits / PAIR_COUNT], 2);
    memcpy(text + 2, pairs[bits % PAIR_COUNT], 2);
}

void base64_encode(const uint8_t *bytes, size_t size, char *text)
{
    uint8_t last[3] = {0};
    if (!pairs[0][0])
        make_pairs();
    for (; size >= 3; size -= 3, bytes += 3, text += 4)
        encode_group(bytes, text);
    if (size == 0)
        return;
    memcpy(last, bytes, size);
    encode_group(last, text);
    memset(text + size + 1, '=', 3 - size);
}
