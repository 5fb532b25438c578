// Walks from a process's cgroups up to the root, and reads their settings.
#include "base/limits.h"

#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/bits.h"
#include "base/descriptor.h"

static void read_setting(const char *folder, const char *name, long long numbers[2])
{
    char path[PATH_MAX + 32], text[64], *end;
    snprintf(path, sizeof path, "%s/%s", folder, name);
    descriptor_read_start(path, text, sizeof text);
    numbers[0] = strtoll(text, &end, 10);
    numbers[1] = strtoll(end, NULL, 10);
}

// Version 2 holds the quota, or "max", and the period in one file; version 1 has -1 for no quota.
static uint64_t group_processors(const char *folder, bool unified)
{
    long long quota[2], period[2];
    read_setting(folder, unified ? "cpu.max" : "cpu.cfs_quota_us", quota);
    period[0] = quota[1];
    if (!unified && quota[0] > 0)
        read_setting(folder, "cpu.cfs_period_us", period);
    if (quota[0] <= 0 || period[0] <= 0)
        return UINT64_MAX;
    return divide_up((uint64_t)quota[0], (uint64_t)period[0]);
}

// For no limit, version 2 has "max" and version 1 a number near 2^63. Past memory.high a process is
// not killed, but all but stopped.
static uint64_t group_memory(const char *folder, bool unified)
{
    long long most[2], high[2];
    read_setting(folder, unified ? "memory.max" : "memory.limit_in_bytes", most);
    read_setting(folder, "memory.high", high);
    return min_u64(most[0] > 0 ? (uint64_t)most[0] : UINT64_MAX,
                   high[0] > 0 ? (uint64_t)high[0] : UINT64_MAX);
}

static bool lists(char *controllers, const char *controller)
{
    for (const char *name; (name = strsep(&controllers, ",")) != NULL;)
        if (strcmp(name, controller) == 0)
            return true;
    return false;
}

// Version 2 has one unified tree, and version 1 a tree for each controller.
static uint64_t least_limit(struct cgroups cgroups, const char *controller,
                            uint64_t (*limit_of)(const char *folder, bool unified))
{
    uint64_t least = UINT64_MAX;
    char text[2 * PATH_MAX], folder[PATH_MAX];
    descriptor_read_start(cgroups.membership, text, sizeof text);
    // Each line is NUMBER:CONTROLLERS:GROUP.
    for (char *rest = text, *group; (group = strsep(&rest, "\n")) != NULL;) {
        strsep(&group, ":");
        char *controllers = strsep(&group, ":");
        bool unified = group != NULL && *controllers == '\0';
        if (group == NULL || !(unified || lists(controllers, controller)))
            continue;
        // A container may see its own group as the root, so the walk goes all the way up.
        for (char *end = group + (strcmp(group, "/") == 0 ? 0 : strlen(group)); end != NULL;
             end = strrchr(group, '/')) {
            *end = '\0';
            snprintf(folder, sizeof folder, "%s/%s%s", cgroups.mount, unified ? "" : controller,
                     group);
            least = min_u64(least, limit_of(folder, unified));
        }
    }
    return least;
}

uint64_t cgroups_processors(struct cgroups cgroups)
{
    return least_limit(cgroups, "cpu", group_processors);
}

uint64_t cgroups_memory(struct cgroups cgroups)
{
    return least_limit(cgroups, "memory", group_memory);
}
