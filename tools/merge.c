// r2z-merge: from the parts that shards wrote to the whole parse.
#include <inttypes.h>
#include <string.h>

#include "tools/command.h"

int main(int argc, char **argv)
{
    const char *output = "-", *format = NULL;
    const struct command_option table[] = {
        {"output", "FILE", "default: standard output", .text = &output},
        {"format", "FORMAT", "default: tsv for - and *.tsv, else lz77:", .text = &format,
         .choices = r2z_parse_format},
        {0}};
    const struct command command = {
        "r2z-merge", "PART...",
        "Joins all the parts that r2z-convert --shard wrote, in any order, into the parse.", table,
        true};
    char **parts = command_start(&command, argc, argv);
    if (format != NULL && strcmp(format, "tsv") != 0)
        command_refuse_terminal(output, "name a file with -o, or use --format tsv");
    size_t count = (size_t)(argv + argc - parts);
    uint64_t z;
    r2z_error error;
    command_check(
        r2z_merge((const char *const *)parts, count, format, output, command_monitor(), &z, &error),
        &error);
    command_say("parts %zu, z %" PRIu64 ", %.2f s", count, z, command_seconds());
    return 0;
}
