// Turns a text, or the strings of a collection, into the runs whose LZ77 parse is that of the text.
#ifndef TEXT_TEXT_TO_RUNS_H
#define TEXT_TEXT_TO_RUNS_H

#include "input/text_taker.h"
#include "text/tuning.h"

// It heeds the options `forward` and `threads`.
extern const struct text_taker text_to_runs;

// For tests: its `open`, with other constants than DEFAULT_TUNING.
void *text_to_runs_open_tuned(bool collection, const r2z_build_options *options,
                              struct tuning tuning, const r2z_monitor *monitor,
                              struct error *error);

#endif
