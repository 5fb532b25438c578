// Where a text, or the strings of a collection, go on their way to their runs.
#ifndef INPUT_TEXT_SINK_H
#define INPUT_TEXT_SINK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// It ends each string of a collection.
enum { END_MARKER = '\n' };

struct text_sink {
    // Appends to the text, or to the open string. A collection's bytes are printable ASCII.
    bool (*add)(void *context, const uint8_t *bytes, size_t size);

    // Ends a string of a collection, the last one too.
    bool (*end_string)(void *context);

    void *context;
};

static inline bool text_add(struct text_sink sink, const uint8_t *bytes, size_t size)
{
    return sink.add(sink.context, bytes, size);
}

static inline bool text_end_string(struct text_sink sink)
{
    return sink.end_string(sink.context);
}

#endif
