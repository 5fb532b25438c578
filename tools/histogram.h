// Lengths counted by powers of two, drawn as text or printed as JSON.
#ifndef TOOLS_HISTOGRAM_H
#define TOOLS_HISTOGRAM_H

#include <stdint.h>
#include <stdio.h>

// Bin k counts the lengths from 2^k to 2^(k+1) - 1.
struct histogram {
    uint64_t bins[64];
};

static inline void histogram_add(struct histogram *histogram, uint64_t length)
{
    histogram->bins[63 - __builtin_clzll(length | 1)]++;
}

void histogram_draw(const struct histogram *histogram, const char *title, FILE *file);

// An array of objects with the keys min, max and count.
void histogram_print_json(const struct histogram *histogram, FILE *file);

// Ends a line with a bar whose full length stands for `whole`.
void histogram_bar(uint64_t part, uint64_t whole, int length, FILE *file);

#endif
