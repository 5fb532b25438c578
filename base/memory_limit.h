// How much memory this process may use, and how much it does.
#ifndef BASE_MEMORY_LIMIT_H
#define BASE_MEMORY_LIMIT_H

#include <stdint.h>

// What a limit counts. A block is mapped once it is allocated, and resident once it is written.
enum memory_measure {
    MEMORY_RESIDENT, // the machine, the cgroups and ulimit -m; a file on tmpfs counts too
    MEMORY_WRITABLE, // ulimit -d
    MEMORY_MAPPED,   // ulimit -v
    MEMORY_MEASURES
};

struct memory_sizes {
    uint64_t of[MEMORY_MEASURES]; // in bytes
};

// What is in use already is not taken off.
struct memory_sizes memory_limits(void);

// The least of those.
uint64_t memory_limit(void);

// Of so many threads, those that fit if each takes so many bytes of its own: one, and as many more
// as take a small part of the memory that the process may use.
unsigned memory_limit_threads(unsigned threads, uint64_t bytes);

// Zeros if the system does not tell. Resident pages of files are left out, since they give way.
struct memory_sizes memory_in_use(void);

#endif
