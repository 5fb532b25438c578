// A stretch of S in memory, spelled by walks from the checkpoints on all threads.
#ifndef EXTRACT_TEXT_WINDOW_H
#define EXTRACT_TEXT_WINDOW_H

#include "base/threads.h"
#include "index/index.h"

struct text_window {
    uint8_t *bytes;
    size_t width;        // of a symbol, little-endian
    uint64_t capacity;   // in symbols; it does not grow with n
    uint64_t start, end; // the times that it holds

    const r2z_index *index;
    uint8_t values[512]; // of each symbol, if they are bytes
    unsigned threads;
    struct team team;
    shared_word claimed;
    atomic_bool lost;
};

// For an index with a move table, and stretches of at most `longest` symbols. While it is filled it
// reports its walks' rounds to `progress`. Close the window even after a failure.
bool text_window_open(struct text_window *window, const r2z_index *index, uint64_t longest,
                      uint32_t threads, struct progress progress, struct error *error);
void text_window_close(struct text_window *window);

// The stretch is not empty, and fits the capacity.
bool text_window_fill(struct text_window *window, uint64_t start, uint64_t end);

#endif
