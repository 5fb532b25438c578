// Builds the `links` index of a text, or of both strands of some genomes, on two threads, and
// writes it nowhere.
//   stages text|fasta FILE...
// It prints a line for each stage: its name, its seconds, and those of processor time.
#include <err.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "r2z.h"

struct clocks {
    const char *stage;
    double wall, work;
};

static double seconds(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static bool hear(void *context, const char *stage, uint64_t done, uint64_t total)
{
    (void)done, (void)total;
    struct clocks *last = context;
    if (strcmp(stage, last->stage) == 0)
        return true;
    struct clocks now = {stage, seconds(CLOCK_MONOTONIC), seconds(CLOCK_PROCESS_CPUTIME_ID)};
    printf("%s\t%f\t%f\n", last->stage, now.wall - last->wall, now.work - last->work);
    *last = now;
    return true;
}

int main(int argc, char **argv)
{
    if (argc < 3)
        errx(2, "usage: stages text|fasta FILE...");
    size_t count = (size_t)argc - 2;
    r2z_input *inputs = calloc(count, sizeof *inputs);
    if (inputs == NULL)
        err(1, "cannot list the inputs");
    for (size_t i = 0; i < count; i++)
        inputs[i].path = argv[2 + i];
    struct clocks last = {"reading", seconds(CLOCK_MONOTONIC), seconds(CLOCK_PROCESS_CPUTIME_ID)};
    r2z_build_options options = {.format = argv[1],
                                 .both_strands = strcmp(argv[1], "fasta") == 0,
                                 .threads = 2,
                                 .sections = R2Z_SECTIONS_LINKS};
    r2z_error error;
    if (r2z_build(inputs, count, "/dev/null", &options,
                  &(r2z_monitor){.progress = hear, .context = &last}, NULL, NULL, &error) != R2Z_OK)
        errx(1, "%s", error.message);
    free(inputs);
    return !hear(&last, "", 0, 0);
}
