// Spells spans of an index's walk, by many walks at once on all threads.
//
// The spans are joined, in the order in which they were added, to one text, and the window holds a
// stretch of that. The time follows their length, and at most one walk through each checkpoint's
// interval in which some start, whatever their number and order.
#ifndef EXTRACT_TEXT_WINDOW_H
#define EXTRACT_TEXT_WINDOW_H

#include "base/threads.h"
#include "index/index.h"

// The caller fills the first two fields, zeroes the rest, and closes it even after a failure.
struct text_window {
    const r2z_index *index; // a whole one, with a move table
    struct stage stage;     // its total is set here

    uint8_t *bytes;
    size_t width;        // of a symbol, little-endian
    uint64_t length;     // of the joined text
    uint64_t capacity;   // in symbols; it does not grow with n
    uint64_t start, end; // the stretch that it holds

    struct span *spans, **by_time;
    uint64_t count, room;
    uint8_t values[512]; // of each symbol, if they are bytes
    unsigned threads;
    struct team team;
    uint64_t done, pending; // the steps of the earlier walks, and of those under way
    uint64_t last_leg;      // of those
    shared_word claimed;
    atomic_bool lost;
};

// Appends the times [start, end) of the walk.
bool text_window_add(struct text_window *window, uint64_t start, uint64_t end);

// Appends the walk of an index or a selection whose strings lie where those of the window's index
// do. Each of its strings then starts at its own time.
bool text_window_add_all(struct text_window *window, const r2z_index *index);

// After the last span.
bool text_window_open(struct text_window *window, uint32_t threads);

// The stretch is not empty, and fits the capacity.
bool text_window_fill(struct text_window *window, uint64_t start, uint64_t end);

void text_window_close(struct text_window *window);

#endif
