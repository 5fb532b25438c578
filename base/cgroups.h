// The limits that cgroups of version 1 and 2 set, as Slurm and containers use them.
#ifndef BASE_CGROUPS_H
#define BASE_CGROUPS_H

#include <stdint.h>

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
