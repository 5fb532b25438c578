// The integer that holds a position or a time in the inductions.
//
// Their files are compiled once for each WORD_BYTES of 4, 5, 6 and 8, and a call takes the least
// that holds its numbers. So memory follows log n. In registers a word has 32 or 64 bits. In the
// large arrays and queues, a structure of words is stored with WORD_BYTES for each.
#ifndef BASE_SWEEP_WORD_H
#define BASE_SWEEP_WORD_H

#include <stdbool.h>

#include "base/bits.h"

#ifndef WORD_BYTES
#define WORD_BYTES 4
#endif

#if WORD_BYTES == 4
typedef uint32_t word;
#else
typedef uint64_t word;
#endif

// A band or link has two ends, and is filed under the higher one. Its side says whether the
// permutation leaves from that end or arrives there.
enum { LEAVING, ARRIVING };

// The largest word that can be stored.
#define WORD_MAX ((word)(UINT64_MAX >> (64 - 8 * WORD_BYTES)))

// The name that an external function or object has in this compilation: NAME_4, NAME_5 and so on.
#define WORDED(name) WORDED_AS(name, WORD_BYTES)
#define WORDED_AS(name, bytes) WORDED_JOIN(name, bytes)
#define WORDED_JOIN(name, bytes) name##_##bytes

// For callers outside those files: all the names, to declare them, and the one whose words have at
// least so many bytes.
#define EVERY_WORDED(name) name##_4, name##_5, name##_6, name##_8
#define CHOOSE_WORDED(name, bytes)                                                                 \
    ((bytes) <= 4 ? &name##_4 : (bytes) == 5 ? &name##_5 : (bytes) == 6 ? &name##_6 : &name##_8)

// The bytes that a word, or a structure of words, takes when it is stored.
enum { HELD_WORD_BYTES = sizeof(word) };
#define STORED(type) (sizeof(type) / HELD_WORD_BYTES * WORD_BYTES)

// These two move a structure of words from and to its `size` stored bytes, and touch no others.
//
// The plain rule moves WORD_BYTES for each word, which for 5 or 6 takes two accesses. One access of
// 8 bytes does as well wherever a neighbour lies under the excess: a load drops the excess, and the
// next word's store overwrites it. One memcpy of the whole would keep the structure out of the
// registers, and made the turns half as fast.
SPECIALIZED void words_load(void *words, const void *stored, size_t size)
{
    const uint8_t *bytes = stored;
    size_t last = size / WORD_BYTES - 1;
#pragma GCC unroll 8
    for (size_t i = 0; i < last; i++)
        ((word *)words)[i] = (word)load_le(bytes + i * WORD_BYTES, sizeof(word)) & WORD_MAX;
    ((word *)words)[last] = (word)(last > 0 ? load_le(bytes + size - sizeof(word), sizeof(word)) >>
                                                  8 * (sizeof(word) - WORD_BYTES)
                                            : load_le(bytes, WORD_BYTES));
}

SPECIALIZED void words_store(void *stored, const void *words, size_t size)
{
    uint8_t *bytes = stored;
    size_t last = size / WORD_BYTES - 1;
#pragma GCC unroll 8
    for (size_t i = 0; i < last; i++)
        store_le(bytes + i * WORD_BYTES, sizeof(word), ((const word *)words)[i]);
    store_le(bytes + last * WORD_BYTES, WORD_BYTES, ((const word *)words)[last]);
}

// Entry i of an array of stored words, or of stored structures of that type.
#define STORED_AT(array, i, type) ((uint8_t *)(array) + (size_t)(i)*STORED(type))
#define STORED_GET(to, array, i) words_load(&(to), STORED_AT(array, i, to), STORED(to))
#define STORED_PUT(array, i, from) words_store(STORED_AT(array, i, from), &(from), STORED(from))

SPECIALIZED word word_get(const void *array, uint64_t i)
{
    word value;
    STORED_GET(value, array, i);
    return value;
}

SPECIALIZED void word_put(void *array, uint64_t i, word value)
{
    STORED_PUT(array, i, value);
}

static inline word min_word(word a, word b)
{
    return a < b ? a : b;
}

static inline word max_word(word a, word b)
{
    return a > b ? a : b;
}

// `condition ? value : 0`, without a branch.
static inline word word_if(bool condition, word value)
{
    return value & -(word)condition;
}

#endif
