/*
 * The vector types, for a level that has defined TARGET, KERNELS, VECTOR_BYTES and SHORT_LANES. The
 * level then defines the few operations that C has no spelling for, and includes the loops.
 */
#pragma once

#include "../paint/mix.h"
#include "kernels.h"

#define VECTOR_FUNCTION static TARGET
#define VECTOR_INLINE ALWAYS_INLINE TARGET
#define UNROLLED _Pragma("GCC unroll 16")

enum {
    LANES = VECTOR_BYTES / 4,
    DOUBLE_LANES = VECTOR_BYTES / 8,
    /* A line block's half, or a cell, is so many vectors of shorts. */
    SHORT_VECTORS = BLOCK_LINES / SHORT_LANES,
    DOUBLE_VECTORS = SHORT_LANES / DOUBLE_LANES,
};

typedef uint32_t words __attribute__((vector_size(VECTOR_BYTES)));
typedef int32_t ints __attribute__((vector_size(VECTOR_BYTES)));
typedef float floats __attribute__((vector_size(VECTOR_BYTES)));
typedef double doubles __attribute__((vector_size(VECTOR_BYTES)));
typedef uint16_t half_words __attribute__((vector_size(VECTOR_BYTES / 2)));
typedef uint16_t shorts __attribute__((vector_size(2 * SHORT_LANES), may_alias));

VECTOR_INLINE words words_load(const void *memory)
{
    words value;
    memcpy(&value, memory, sizeof value);
    return value;
}

VECTOR_INLINE void words_store(void *memory, words value)
{
    memcpy(memory, &value, sizeof value);
}

/* 0, 1, 2 and so on. */
VECTOR_INLINE words words_counting(void)
{
    static const uint32_t numbers[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return words_load(numbers);
}

VECTOR_INLINE words words_choose(ints condition, words yes, words no)
{
    return (yes & (words)condition) | (no & ~(words)condition);
}

VECTOR_INLINE bool ints_any(ints flags)
{
    uint64_t halves[DOUBLE_LANES];
    uint64_t any = 0;
    memcpy(halves, &flags, sizeof halves);
    UNROLLED
    for (size_t i = 0; i < DOUBLE_LANES; i++)
        any |= halves[i];
    return any != 0;
}

VECTOR_INLINE floats floats_of(words value)
{
    return __builtin_convertvector((ints)value, floats);
}

VECTOR_INLINE words words_truncated(floats value)
{
    return (words) __builtin_convertvector(value, ints);
}

/* Each level defines these. */
VECTOR_INLINE floats floats_root(floats value);
VECTOR_INLINE floats floats_look_up(const float *table, uint32_t size, words index);
VECTOR_INLINE doubles doubles_root(doubles value);
VECTOR_INLINE doubles doubles_lesser(doubles a, doubles b);
VECTOR_INLINE doubles doubles_greater(doubles a, doubles b);
VECTOR_INLINE doubles doubles_ceiling(doubles value);
VECTOR_INLINE words words_lesser(words a, words b);
/* Bits 32 to 47 of each. */
VECTOR_INLINE shorts shorts_within(const doubles values[DOUBLE_VECTORS]);
/* a - b, or 0 where b is more. */
VECTOR_INLINE shorts shorts_beyond(shorts a, shorts b);
/* Bytes that add up to the number of bits. */
VECTOR_INLINE shorts shorts_bit_counts(shorts value);
/* The sum of each cell's bytes, where no eight of them pass 128. */
VECTOR_INLINE words sum_each(const shorts cells[LANES * SHORT_VECTORS]);
VECTOR_INLINE shorts shorts_lesser(shorts a, shorts b);
VECTOR_INLINE uint16_t shorts_least(shorts value);
/* Of the 16 samples from `left`, a bit for each that is at or after `from`. */
VECTOR_INLINE shorts shorts_bits_from(shorts from, shorts left);

/* A level that defines HAS_MASKS also has these, for up to LANES neighbours of 2 or 4 bytes. */
#ifdef HAS_MASKS
VECTOR_INLINE words masked_load(size_t size, const uint8_t *first, uint32_t mask);
VECTOR_INLINE void masked_store(size_t size, uint8_t *first, uint32_t mask, words pixels);
VECTOR_INLINE shorts shorts_reversed(shorts value);
/* A bit for each line that has this sample. */
VECTOR_INLINE uint32_t lines_holding(shorts first, shorts end, shorts sample);
VECTOR_INLINE words bytes_load(const uint8_t *first, int32_t count);
VECTOR_INLINE void look_up_planes(const struct byte_planes *planes, const words indices[3],
                                  floats found[3]);
/* Writes to the lists those lanes whose values are not 0. Returns how many. */
VECTOR_INLINE size_t list_unless_zero(words places, words values, uint32_t *place_list,
                                      void *value_list);
#else
VECTOR_INLINE size_t list_unless_zero(words places, words values, uint32_t *place_list,
                                      void *value_list)
{
    uint32_t lanes[2][LANES];
    size_t count = 0;
    words_store(lanes[0], places);
    words_store(lanes[1], values);
    /* Loads are cheaper than taking lanes out of a register. */
    __asm__("" : "+m"(lanes));
    UNROLLED
    for (size_t i = 0; i < LANES; i++) {
        place_list[count] = lanes[0][i];
        memcpy((uint32_t *)value_list + count, &lanes[1][i], sizeof(uint32_t));
        count += lanes[1][i] != 0;
    }
    return count;
}
#endif
