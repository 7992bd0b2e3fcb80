#include "scan.h"

enum {
    MOST_WHOLE_DIGITS = 6,
    /* In hundred-millionths, which eight places count, 1/256 is this many. */
    PLACES_PER_UNIT = 100000000 / FIXED_ONE,
};

/* Eight bytes, each as a digit's value, and how many digits they start with. */
struct digits {
    uint64_t values;
    size_t count;
};

ALWAYS_INLINE struct digits digits_at(const char *at)
{
    uint64_t values;
    memcpy(&values, at, sizeof values);
    values ^= EACH_BYTE('0');
    uint64_t others = ((values + EACH_BYTE(0x76)) | values) & EACH_BYTE(0x80);
    return (struct digits){values, others ? (size_t)__builtin_ctzll(others) / 8 : 8};
}

/* The first byte is the highest digit. */
ALWAYS_INLINE uint32_t value_of_eight(uint64_t values)
{
    values = (values * (10 << 8 | 1) >> 8) & UINT64_C(0x00ff00ff00ff00ff);
    values = (values * (100 << 16 | 1) >> 16) & UINT64_C(0x0000ffff0000ffff);
    return (uint32_t)(values * (UINT64_C(10000) << 32 | 1) >> 32);
}

/* Shifts twice, as C does not define a single shift by all 64 bits. */
ALWAYS_INLINE uint64_t shifted_by_bytes(uint64_t values, size_t count)
{
    return values << 4 * count << 4 * count;
}

static const char *skip_digits(const char *at)
{
    for (size_t count = 8; count == 8; at += count)
        count = digits_at(at).count;
    return at;
}

bool decimal_parse(struct text word, fixed *value)
{
    const char *end = word.bytes + word.length;
    bool negative = *word.bytes == '-';
    const char *at = word.bytes + (negative | (*word.bytes == '+'));
    struct digits whole = digits_at(at);
    if (word.length == 0 || whole.count > MOST_WHOLE_DIGITS)
        return false;
    at += whole.count;
    bool has_point = *at == '.';
    at += has_point;
    /* With no point, this starts at a byte that is no digit. */
    struct digits places = digits_at(at);
    at += places.count;

    /*
     * A tie is an odd number of 1/512, so it has nine places and ends in 5. Later places can only
     * matter where the first eight are those of a tie.
     */
    uint32_t halves =
        2 * value_of_eight(places.values & ~shifted_by_bytes(UINT64_MAX, places.count)) +
        PLACES_PER_UNIT;
    if (at != end && (skip_digits(at) != end || (halves + 1) % (2 * PLACES_PER_UNIT) == 0))
        return false;
    uint32_t size = value_of_eight(shifted_by_bytes(whole.values, 8 - whole.count)) * FIXED_ONE +
                    halves / (2 * PLACES_PER_UNIT);
    *value = negative ? -(fixed)size : (fixed)size;
    return whole.count + places.count > 0;
}
