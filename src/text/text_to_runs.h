// Turns a text, or the strings of a collection, into the runs whose parse is that of the text.
#ifndef TEXT_TEXT_TO_RUNS_H
#define TEXT_TEXT_TO_RUNS_H

#include "input/runs.h"
#include "text/tuning.h"

struct text_to_runs;

// It heeds the options `forward` and `threads`. Null on failure.
struct text_to_runs *text_to_runs_open(bool collection, const r2z_build_options *options,
                                       const r2z_monitor *monitor, struct error *error);

// For tests: the same with other constants than DEFAULT_TUNING.
struct text_to_runs *text_to_runs_open_tuned(bool collection, const r2z_build_options *options,
                                             struct tuning tuning, const r2z_monitor *monitor,
                                             struct error *error);

// Appends to the text, or to the open string. A collection's bytes are printable ASCII.
bool text_to_runs_add(struct text_to_runs *text, const uint8_t *bytes, size_t size);

// Ends a string of a collection, the last one too.
bool text_to_runs_end_string(struct text_to_runs *text);

// Fills `runs`, with their marker and kind.
bool text_to_runs_finish(struct text_to_runs *text, struct runs *runs);

// Accepts null.
void text_to_runs_close(struct text_to_runs *text);

#endif
