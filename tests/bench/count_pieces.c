// Prints how many pieces a BWT's links leave to the induction. The first walk through the tunnels
// reports that number as its total, so the build is cancelled there.
#include <err.h>
#include <inttypes.h>
#include <string.h>

#include "r2z.h"

static bool watch(void *context, const char *stage, uint64_t done, uint64_t total)
{
    (void)context, (void)done;
    if (strcmp(stage, "walking the tunnels") != 0)
        return true;
    printf("%" PRIu64 "\n", total);
    return false;
}

int main(int count, char **arguments)
{
    if (count < 2 || count > 3)
        errx(2, "usage: count_pieces BWT [collection]");
    r2z_build_options options = {.sections = R2Z_SECTIONS_LINKS, .collection = count == 3};
    r2z_error error;
    if (r2z_build(&(r2z_input){.path = arguments[1]}, 1, "/dev/null", &options,
                  &(r2z_monitor){.progress = watch}, NULL, NULL, &error) != R2Z_STOPPED)
        errx(1, "no tunnels were walked; %s", error.message);
    return 0;
}
