// Reads the affinity mask.
#include "base/processors.h"

#include <sched.h>
#include <unistd.h>

#include "base/bits.h"
#include "base/cgroups.h"

// The kernel refuses a mask with fewer bits than it has possible processors.
enum { MASK_SETS = 64 };

unsigned processors_available(void)
{
    cpu_set_t allowed[MASK_SETS];
    long count = sched_getaffinity(0, sizeof allowed, allowed) == 0
                     ? CPU_COUNT_S(sizeof allowed, allowed)
                     : sysconf(_SC_NPROCESSORS_ONLN);
    return count <= 1 ? 1 : (unsigned)min_u64((uint64_t)count, cgroups_processors(OWN_CGROUPS));
}
