// How much memory this process may use.
#ifndef BASE_MEMORY_LIMIT_H
#define BASE_MEMORY_LIMIT_H

#include <stdint.h>

// In bytes: the least of the machine's memory, ulimit -v, ulimit -d and the cgroups' limits. What
// is in use already is not taken off. A file on tmpfs counts against the machine and the cgroups.
uint64_t memory_limit(void);

#endif
