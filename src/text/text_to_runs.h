// Turns a text, or the strings of a collection, into the runs whose LZ77 parse is that of the text.
#ifndef TEXT_TEXT_TO_RUNS_H
#define TEXT_TEXT_TO_RUNS_H

#include "base/symbols.h"
#include "input/runs.h"
#include "input/text_sink.h"
#include "text/pfp/triggers.h"

struct text_to_runs;

// It heeds the options `forward` and `threads`, and for a collection `both_strands`: each string is
// then followed by its reverse complement, so every byte must have a complement. Null on failure.
struct text_to_runs *text_to_runs_open(bool collection, const r2z_build_options *options,
                                       struct tuning tuning, const r2z_monitor *monitor,
                                       struct error *error);

struct text_sink text_to_runs_sink(struct text_to_runs *text);

// The bytes that it holds, and those that it would hold at its peak if the text ended here.
struct text_memory {
    uint64_t now, peak;
};
struct text_memory text_to_runs_memory(const struct text_to_runs *text);

// Fills `runs`, with their marker and kind.
bool text_to_runs_finish(struct text_to_runs *text, struct runs *runs);

// Accepts null.
void text_to_runs_close(struct text_to_runs *text);

// The same from strings in memory, with symbols of any width.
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
