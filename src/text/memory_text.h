// From strings in memory, with symbols of any width, to their runs.
#ifndef TEXT_MEMORY_TEXT_H
#define TEXT_MEMORY_TEXT_H

#include "input/runs.h"

struct memory_text {
    const r2z_text *strings;
    size_t count;
    size_t width; // of a symbol, in the machine's byte order
    bool collection;
};

SPECIALIZED uint64_t memory_text_symbol(const void *symbols, size_t i, size_t width)
{
    uint16_t two;
    uint32_t four;
    uint64_t eight;
    const uint8_t *at = (const uint8_t *)symbols + i * width;
    switch (width) {
    case 1:
        return *at;
    case 2:
        memcpy(&two, at, 2);
        return two;
    case 4:
        memcpy(&four, at, 4);
        return four;
    default:
        memcpy(&eight, at, 8);
        return eight;
    }
}

// Fills `runs`, which starts zeroed and which the caller frees even after a failure. It heeds the
// options `forward`, `threads` and `both_strands`.
bool memory_text_runs(struct memory_text text, const r2z_build_options *options,
                      const r2z_monitor *monitor, struct runs *runs, struct error *error);

#endif
