// LZ77 from a suffix array: the best source of a phrase is one of its suffix's two nearest
// neighbours that start earlier.
#include "tests/support/suffix_parser.h"

#include <divsufsort.h>
#include <err.h>
#include <stddef.h>

static int32_t common_prefix(const uint8_t *text, int32_t size, int32_t source, int32_t at)
{
    int32_t length = 0;
    while (source >= 0 && at + length < size && text[source + length] == text[at + length])
        length++;
    return length;
}

int32_t suffix_parse(const uint8_t *text, int32_t size, int32_t *work)
{
    int32_t *suffixes = work;
    int32_t *neighbours = work + size + 2;
    if (size > 0 && divsufsort(text, suffixes + 1, size) != 0)
        errx(99, "divsufsort failed");
    suffixes[0] = suffixes[size + 1] = -1;
    // The stack of increasing starts overwrites the part of the array that has been read.
    for (int32_t i = 1, top = 0; i <= size + 1; i++) {
        for (; suffixes[top] > suffixes[i]; top--) {
            neighbours[2 * (size_t)suffixes[top]] = suffixes[top - 1];
            neighbours[2 * (size_t)suffixes[top] + 1] = suffixes[i];
        }
        suffixes[++top] = suffixes[i];
    }
    int32_t phrases = 0;
    for (int32_t at = 0; at < size;) {
        int32_t above = common_prefix(text, size, neighbours[2 * (size_t)at], at);
        int32_t below = common_prefix(text, size, neighbours[2 * (size_t)at + 1], at);
        int32_t length = above > below ? above : below;
        work[phrases++] = length;
        at += length > 0 ? length : 1;
    }
    return phrases;
}
