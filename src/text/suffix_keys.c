// Shares out the keys' range.
#include "text/suffix_keys.h"

enum { BYTES = 256, SAMPLES = 1 << 16 };

void key_code_fit(struct key_code *code, const uint8_t *bytes, uint64_t size)
{
    uint64_t counts[BYTES] = {0}, total = 0;
    for (uint64_t at = 0, step = size / SAMPLES | 1; at < size; at += step, total++)
        counts[bytes[at]]++;
    uint64_t shared = (1 << KEY_WIDTH_BITS) - BYTES, start = 0;
    for (size_t byte = 0; byte < BYTES; byte++) {
        code->start[byte] = start << (64 - KEY_WIDTH_BITS);
        code->width[byte] = counts[byte] > 0 ? 1 + (uint32_t)(counts[byte] * shared / total) : 1;
        start += code->width[byte];
    }
}
