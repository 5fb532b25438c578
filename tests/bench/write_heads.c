// Writes an index's BWT as a .heads and a .len file, with every run so many times as long.
#include <err.h>
#include <stdlib.h>

#include "r2z.h"

struct pair {
    FILE *heads, *lengths;
    uint64_t times;
};

static bool write_run(void *context, const r2z_ranked_run *run)
{
    const struct pair *pair = context;
    putc_unlocked((int)run->symbol, pair->heads);
    for (unsigned shift = 0; shift < 40; shift += 8)
        putc_unlocked((uint8_t)(run->length * pair->times >> shift), pair->lengths);
    return !ferror_unlocked(pair->heads) && !ferror_unlocked(pair->lengths);
}

int main(int count, char **arguments)
{
    if (count != 5)
        errx(2, "usage: write_heads INDEX TIMES HEADS LENGTHS");
    struct pair pair = {fopen(arguments[3], "wb"), fopen(arguments[4], "wb"),
                        strtoull(arguments[2], NULL, 10)};
    if (pair.heads == NULL || pair.lengths == NULL)
        err(1, "cannot open the outputs");
    r2z_index *index;
    r2z_error error;
    if (r2z_open(arguments[1], &index, &error) != R2Z_OK ||
        r2z_runs(index, write_run, &pair, NULL, &error) != R2Z_OK)
        errx(1, "%s", error.message);
    r2z_close(index);
    if (fclose(pair.heads) != 0 || fclose(pair.lengths) != 0)
        err(1, "cannot write the outputs");
    return 0;
}
