// From strings in memory, with symbols of any width, to their runs.
#ifndef TEXT_MEMORY_TEXT_H
#define TEXT_MEMORY_TEXT_H

#include "base/symbols.h"
#include "input/runs.h"

struct memory_text {
    const r2z_text *strings;
    size_t count;
    size_t width; // of a symbol, in the machine's byte order
    bool collection;
};

// Fills `runs`, which starts zeroed and which the caller frees even after a failure. It heeds the
// options `forward`, `threads` and `both_strands`.
bool memory_text_runs(struct memory_text text, const r2z_build_options *options,
                      const r2z_monitor *monitor, struct runs *runs, struct error *error);

#endif
