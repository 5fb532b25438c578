// Asks the machine, the resource limits and the cgroups.
#include "base/limits.h"

#include <stdbool.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/bits.h"
#include "base/descriptor.h"

static uint64_t resource_limit(unsigned resource)
{
    struct rlimit limit;
    bool is_set = getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
    return is_set ? limit.rlim_cur : UINT64_MAX;
}

struct memory_sizes memory_limits(void)
{
    uint64_t machine = (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
    return (struct memory_sizes){
        {min_u64(min_u64(machine, cgroups_memory(OWN_CGROUPS)), resource_limit(RLIMIT_RSS)),
         resource_limit(RLIMIT_DATA), resource_limit(RLIMIT_AS)}};
}

uint64_t memory_limit(void)
{
    struct memory_sizes limits = memory_limits();
    return min_u64(limits.of[MEMORY_RESIDENT],
                   min_u64(limits.of[MEMORY_WRITABLE], limits.of[MEMORY_MAPPED]));
}

unsigned memory_limit_threads(unsigned threads, uint64_t bytes)
{
    enum { SMALL_PART = 32 };
    return threads < 2 ? 1 : (unsigned)min_u64(threads, 1 + memory_limit() / SMALL_PART / bytes);
}

struct memory_sizes memory_in_use(void)
{
    enum { SIZE, RESIDENT, SHARED, TEXT, LIBRARIES, DATA, COLUMNS };
    uint64_t bytes[COLUMNS];
    char text[256], *next = text;
    descriptor_read_start("/proc/self/statm", text, sizeof text);
    for (size_t i = 0; i < COLUMNS; i++)
        bytes[i] = strtoull(next, &next, 10) * (uint64_t)sysconf(_SC_PAGESIZE);
    return (struct memory_sizes){{bytes[RESIDENT] - bytes[SHARED], bytes[DATA], bytes[SIZE]}};
}
