// The boundary between the public functions and the library's own conventions.
#include "call.h"

#include <bsd/string.h>
#include <string.h>

const char *r2z_version(void)
{
    return PACKAGE_VERSION;
}

// The advice for a cause whose remedy is always the same, unless the failure has its own.
static const char *const remedies[] = {
    [R2Z_CAUSE_SAME_FILE] = "name another output",
    [R2Z_CAUSE_SPARED_FILE] = "name another output, or set `force`",
    [R2Z_CAUSE_MOUNT_POINT] = "mount its folder instead",
    [R2Z_CAUSE_GROUPING] = "set `by`",
    [R2Z_CAUSE_NO_LINKS] = "build another index from it, with all the sections",
    [R2Z_CAUSE_NO_PAPER] = "build another index from it, with all the sections",
    [R2Z_CAUSE_ONLY_RUNS] = "build another index from it, with all the sections",
    [R2Z_CAUSE_FEW_SPLITS] = "build another index from it, with more `splits`",
    [R2Z_CAUSE_DIRECTION] = "build another index from it, with `forward`",
    [R2Z_CAUSE_FORWARD] = "build it from its inputs without `forward`",
    [R2Z_CAUSE_ONE_STRAND] = "build another index from it with `both_strands`, or set `one_strand`",
    [R2Z_CAUSE_SHARED_NAME] = "build another index from it, with `distinct_names`"};

r2z_status call_end(const struct error *error, r2z_error *result)
{
    r2z_cause cause = error->told.cause;
    if (result == NULL)
        return error->status;
    *result = error->status != R2Z_OK ? error->told : (r2z_error){0};
    if (error->status != R2Z_OK && *result->advice == '\0' &&
        cause < sizeof remedies / sizeof *remedies && remedies[cause] != NULL)
        strlcpy(result->advice, remedies[cause], sizeof result->advice);
    return error->status;
}

bool call_adopt(struct error *error, r2z_status status, const r2z_error *result)
{
    if (status != R2Z_OK)
        error_adopt(error, &(struct error){status, .told = *result});
    return status == R2Z_OK;
}

bool call_check_width(size_t width, struct error *error)
{
    return width == 1 || width == 2 || width == 4 || width == 8 ||
           FAIL(error, R2Z_USAGE, NULL, "a symbol has 1, 2, 4 or 8 bytes");
}

bool call_check_threads(uint32_t threads, struct error *error)
{
    return threads <= R2Z_MAX_THREADS ||
           FAIL(error, R2Z_USAGE, NULL, "at most %d threads can be used", R2Z_MAX_THREADS);
}

bool call_find_name(const char *name, const char *(*name_of)(size_t i), size_t *found,
                    struct error *error)
{
    char valid[256] = "";
    for (*found = 0; name_of(*found) != NULL; ++*found) {
        if (strcmp(name, name_of(*found)) == 0)
            return true;
        strlcat(valid, *found > 0 ? ", " : "", sizeof valid);
        strlcat(valid, name_of(*found), sizeof valid);
    }
    return FAIL(error, R2Z_USAGE, NULL, "unknown format '%.40s'; the formats are %s", name, valid);
}
