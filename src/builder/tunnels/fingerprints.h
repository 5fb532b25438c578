// Karp-Rabin fingerprints of DNA on both strands. The first walk takes one for each tunnel, and the
// sweep joins those as it joins the towers, so each string gets its own without a walk through it.
#ifndef BUILDER_TUNNELS_FINGERPRINTS_H
#define BUILDER_TUNNELS_FINGERPRINTS_H

#include <stdbool.h>

#include "base/bits.h"

#define PRINT_PRIME ((UINT64_C(1) << 61) - 1)

// For the letters u[0] ... u[m - 1] and a random x. Each number is at most 2^61 + 4, and counts
// only modulo the prime.
struct fingerprint {
    uint64_t own;   // the sum of u[i] x^(m - 1 - i)
    uint64_t other; // the same for the reverse complement: the sum of complement(u[i]) x^i
    uint64_t power; // x^m
};

#define PRINT_OF_NOTHING ((struct fingerprint){0, 0, 1})

// a b + c modulo the prime, in which 2^61 is 1.
SPECIALIZED uint64_t print_multiply_add(uint64_t a, uint64_t b, uint64_t c)
{
#ifdef __SIZEOF_INT128__
    __uint128_t product = (__uint128_t)a * b;
    uint64_t sum = ((uint64_t)product & PRINT_PRIME) + (uint64_t)(product >> 61) + c;
#else
    uint64_t a_high = a >> 32, a_low = a & UINT32_MAX, b_high = b >> 32, b_low = b & UINT32_MAX;
    uint64_t middle = a_high * b_low + a_low * b_high, low = a_low * b_low;
    uint64_t sum = 8 * a_high * b_high + (middle >> 29) + (middle << 32 & PRINT_PRIME) +
                   (low >> 61) + (low & PRINT_PRIME) + c;
#endif
    return (sum & PRINT_PRIME) + (sum >> 61);
}

SPECIALIZED struct fingerprint print_join(struct fingerprint first, struct fingerprint second)
{
    return (struct fingerprint){print_multiply_add(first.own, second.power, second.own),
                                print_multiply_add(first.power, second.other, first.other),
                                print_multiply_add(first.power, second.power, 0)};
}

static inline struct fingerprint print_repeat(struct fingerprint part, uint64_t times)
{
    struct fingerprint whole = PRINT_OF_NOTHING;
    for (; times > 0; times /= 2, part = print_join(part, part))
        if (times % 2 == 1)
            whole = print_join(whole, part);
    return whole;
}

// Whether two strings are reverse complements. A "no" is sure. For strings of length m, a "yes" is
// wrong with a probability below m / 2^60, whatever they are.
static inline bool prints_are_pair(struct fingerprint first, struct fingerprint second)
{
    return first.own % PRINT_PRIME == second.other % PRINT_PRIME;
}

#endif
