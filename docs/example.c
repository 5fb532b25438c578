// Builds the index of a BWT that is given as runs, and prints its parse.
#include <inttypes.h>
#include <r2z.h>
#include <stdio.h>

static bool print_phrase(void *context, const r2z_phrase *phrase)
{
    (void)context;
    if (phrase->length == 0)
        return printf("literal %c\n", (char)phrase->symbol) > 0;
    return printf("copy %" PRIu64 " from %" PRIu64 "\n", phrase->length, phrase->source) > 0;
}

int main(void)
{
    // The BWT of "banana". Its smallest symbol is the terminator.
    const r2z_run runs[] = {{'a', 1}, {'n', 2}, {'b', 1}, {0, 1}, {'a', 2}};
    static r2z_build_options options;
    options.forward = true;

    r2z_error error;
    r2z_index *index = NULL;
    r2z_status status = r2z_build_runs(runs, 5, "banana.r2z", &options, NULL, NULL, &error);
    if (status == R2Z_OK)
        status = r2z_open("banana.r2z", &index, &error);
    if (status == R2Z_OK) {
        printf("r2z %s: r = %" PRIu64 "\n", r2z_version(), r2z_index_info(index)->r);
        status = r2z_convert(index, NULL, print_phrase, NULL, NULL, &error);
    }
    if (status != R2Z_OK)
        fprintf(stderr, "%s\n", error.message);
    r2z_close(index);
    return status != R2Z_OK;
}
