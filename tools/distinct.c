// Asks for d_k and prints it.
#include "tools/distinct.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_LENGTHS = 1 << 24 };

static struct lengths add_lengths(struct lengths lengths, const char *text)
{
    char *copy = command_allocated(strdup(text));
    for (char *rest = copy, *range; (range = strsep(&rest, ",")) != NULL;) {
        uint64_t first = command_number("distinct", strsep(&range, "-"), 1, INT64_MAX);
        uint64_t last = range != NULL ? command_number("distinct", range, first, INT64_MAX) : first;
        if (last - first >= MOST_LENGTHS - lengths.count)
            command_misused("--distinct takes at most %d lengths", MOST_LENGTHS);
        lengths.items = command_allocated(reallocarray(
            lengths.items, lengths.count + (size_t)(last - first) + 1, sizeof *lengths.items));
        for (uint64_t k = first; k <= last; k++)
            lengths.items[lengths.count++] = k;
    }
    free(copy);
    return lengths;
}

struct lengths distinct_read_lengths(struct operands lists)
{
    struct lengths lengths = {NULL, 0};
    for (size_t i = 0; i < lists.count; i++)
        lengths = add_lengths(lengths, lists.paths[i]);
    return lengths;
}

struct distinct_request {
    const r2z_index *index;
    struct lengths lengths;
};

static r2z_status print(void *context, FILE *file, r2z_error *error)
{
    const struct distinct_request *request = context;
    const struct lengths *lengths = &request->lengths;
    uint64_t *distinct = command_allocated(calloc(lengths->count, sizeof *distinct));
    r2z_measures measures;
    r2z_status status = r2z_measure(request->index, &measures, lengths->items, distinct,
                                    lengths->count, command_monitor(), error);
    if (status == R2Z_OK)
        fputs("k\tdistinct\n", file);
    for (size_t i = 0; status == R2Z_OK && i < lengths->count; i++)
        fprintf(file, "%" PRIu64 "\t%" PRIu64 "\n", lengths->items[i], distinct[i]);
    free(distinct);
    return status;
}

void distinct_report(const r2z_index *index, struct lengths lengths, const char *output)
{
    r2z_error error;
    r2z_status status =
        r2z_report_file(index, output, print, &(struct distinct_request){index, lengths},
                        command_monitor(), &error);
    free(lengths.items);
    command_check(status, &error);
    if (r2z_index_info(index)->both_strands)
        command_say("these count the substrings of both strands");
    command_doubt(index, R2Z_DOUBT_GAPS | R2Z_DOUBT_RNA);
}
