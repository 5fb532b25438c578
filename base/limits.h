// How much memory and how many processors this process may use, and how much memory it does.
#ifndef BASE_LIMITS_H
#define BASE_LIMITS_H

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

// The limits that cgroups of version 1 and 2 set, as Slurm and containers use them.

// The file that lists a process's groups, and the folder where their tree is mounted.
struct cgroups {
    const char *membership, *mount;
};

#define OWN_CGROUPS ((struct cgroups){"/proc/self/cgroup", "/sys/fs/cgroup"})

// Each gives the least limit of the groups and of their ancestors, or UINT64_MAX if none has one. A
// CPU quota is rounded up to whole processors, and memory is in bytes.
uint64_t cgroups_processors(struct cgroups cgroups);
uint64_t cgroups_memory(struct cgroups cgroups);

#endif
