// Little-endian integers at any alignment, and the arithmetic of bit widths.
#ifndef BASE_BITS_H
#define BASE_BITS_H

#include <assert.h>
#include <endian.h>
#include <stdint.h>
#include <string.h>

// For a function that is written once and compiled for each constant that its callers pass.
#define SPECIALIZED static inline __attribute__((always_inline))
// For a loop that works on bits. It is also compiled for processors that count them in one step and
// have wider vectors, and the loader picks what it can.
#if defined(__x86_64__) && defined(__GLIBC__) && __GNUC__ >= 12 && !defined(__clang__) &&          \
    !defined(__SANITIZE_THREAD__)
#define BITWISE __attribute__((target_clones("arch=x86-64-v3", "default"), flatten))
#else
#define BITWISE
#endif

// 2^64 over the golden ratio. The high bits of a product with it are a hash.
#define MIXER UINT64_C(0x9e3779b97f4a7c15)

#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)

// An integer of 1 to 8 bytes.
SPECIALIZED uint64_t load_le(const void *at, size_t width)
{
    uint64_t value = 0;
    if (!__builtin_constant_p(width)) {
        // Several times as fast as a call of memcpy.
        for (size_t i = 0; i < width; i++)
            value |= (uint64_t)((const uint8_t *)at)[i] << 8 * i;
        return value;
    }
    // A word that is read just after being stored in two parts has to wait for both.
    if (width > 4 && width < 8) {
        uint32_t low, high = 0;
        memcpy(&low, at, sizeof low);
        memcpy(&high, (const uint8_t *)at + sizeof low, width - sizeof low);
        return le32toh(low) | (uint64_t)le32toh(high) << 32;
    }
    memcpy(&value, at, width);
    return le64toh(value);
}

SPECIALIZED void store_le(void *at, size_t width, uint64_t value)
{
    // A value that is cut up in memory, not in a register, is read back late.
    if (__builtin_constant_p(width) && width > 4 && width < 8) {
        uint32_t low = htole32((uint32_t)value), high = htole32((uint32_t)(value >> 32));
        memcpy(at, &low, sizeof low);
        memcpy((uint8_t *)at + sizeof low, &high, width - sizeof low);
        return;
    }
    value = htole64(value);
    memcpy(at, &value, width);
}

// The bits that hold value; none for 0.
static inline unsigned bits_for(uint64_t value)
{
    return value == 0 ? 0 : 64 - (unsigned)__builtin_clzll(value);
}

// The whole bytes that hold value; one for 0.
static inline unsigned bytes_for(uint64_t value)
{
    return (bits_for(value | 1) + 7) / 8;
}

static inline uint64_t low_mask(unsigned bits)
{
    return bits >= 64 ? UINT64_MAX : (UINT64_C(1) << bits) - 1;
}

// The numbers from `first` up to `end`, without that.
struct range {
    uint64_t first, end;
};

static inline uint64_t min_u64(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static inline uint64_t max_u64(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

static inline uint64_t divide_up(uint64_t a, uint64_t b)
{
    return a / b + (a % b != 0);
}

#endif
