// Where the readers of text, FASTA and FASTQ hand what they read, to have its runs made.
#ifndef INPUT_TEXT_TAKER_H
#define INPUT_TEXT_TAKER_H

#include "input/runs.h"

struct text_taker {
    // Returns the context of the other calls, or null on failure.
    void *(*open)(bool collection, const r2z_build_options *options, const r2z_monitor *monitor,
                  struct error *error);

    // Appends to the text, or to the open string. A collection's bytes are printable ASCII.
    bool (*add)(void *context, const uint8_t *bytes, size_t size);

    // Ends a string of a collection, the last one too.
    bool (*end_string)(void *context);

    // Fills `runs`, with their marker and kind.
    bool (*finish)(void *context, struct runs *runs);

    // Accepts null.
    void (*close)(void *context);
};

#endif
