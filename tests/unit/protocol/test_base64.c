/* A picture's way from bytes to base64 and back to pixels, at each level of vector code. */
#include <string.h>

#include "../../../src/client/show/base64.h"
#include "../../../src/image/rgb.h"
#include "../../../src/protocol/reading/base64.h"
#include "../support.h"
#include "raster/simd_level.h"

enum {
    GROUP_LIMIT = 40,
};

/* RFC 4648, a bit at a time. */
static void encode_plainly(const uint8_t *bytes, size_t groups, char *text)
{
    for (size_t i = 0; i < 4 * groups; i++) {
        int value = 0;
        for (size_t bit = 6 * i; bit < 6 * i + 6; bit++)
            value = 2 * value + (bytes[bit / 8] >> (7 - bit % 8) & 1);
        text[i] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"[value];
    }
}

static void check_groups(uint64_t *seed, size_t groups)
{
    uint8_t bytes[3 * GROUP_LIMIT];
    uint8_t decoded[3 * GROUP_LIMIT + BASE64_SLACK];
    char expected[4 * GROUP_LIMIT];
    char text[4 * GROUP_LIMIT];
    uint32_t pixels[GROUP_LIMIT];
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = (uint8_t)random_next(seed);
    encode_plainly(bytes, groups, expected);

    base64_encode(bytes, 3 * groups, text);
    assert_memory_equal(text, expected, 4 * groups);
    assert_int_equal(base64_decode(expected, groups, decoded), groups);
    assert_memory_equal(decoded, bytes, 3 * groups);
    size_t spoilt = (size_t)random_next(seed) % (4 * groups);
    expected[spoilt] = "=-_ .:@[`{\x80\xff"[random_next(seed) % 12];
    assert_int_equal(base64_decode(expected, groups, decoded), spoilt / 4);

    pixels_from_bytes(pixels, 1, bytes, 3, groups);
    for (size_t i = 0; i < groups; i++) {
        const uint8_t *rgb = bytes + 3 * i;
        assert_int_equal(pixels[i], 0xff000000U + rgb[0] * 0x10000U + rgb[1] * 0x100U + rgb[2]);
    }
}

static void every_level_follows_the_standard(void **state)
{
    uint64_t seed = 1;
    (void)state;
    for (enum simd_level level = SIMD_PLAIN; level < SIMD_LEVEL_COUNT; level++) {
        for (size_t round = 0; round < 2000 && simd_force(level); round++)
            check_groups(&seed, 1 + round % GROUP_LIMIT);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_level_follows_the_standard)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
