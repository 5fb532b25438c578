// Asks the machine, the resource limits and the cgroups.
#include "base/memory_limit.h"

#include <stdbool.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/bits.h"
#include "base/cgroups.h"

static uint64_t resource_limit(unsigned resource)
{
    struct rlimit limit;
    bool is_set = getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
    return is_set ? limit.rlim_cur : UINT64_MAX;
}

uint64_t memory_limit(void)
{
    uint64_t machine = (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
    return min_u64(min_u64(machine, cgroups_memory(OWN_CGROUPS)),
                   min_u64(resource_limit(RLIMIT_AS), resource_limit(RLIMIT_DATA)));
}
