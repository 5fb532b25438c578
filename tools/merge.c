// r2z-merge: from the parts that shards wrote to the whole parse.
#include <inttypes.h>

#include "tools/command.h"

int main(int argc, char **argv)
{
    const char *output = "-", *format = NULL, *path = NULL;
    bool force = false;
    const struct command_option table[] = {
        {"output", "FILE", "where to write (default: standard output)", .text = &output},
        {"force", .help = FORCE_HELP, .flag = &force, .letter = 'f'},
        {"format", "FORMAT", FORMAT_HELP, .text = &format, .choices = command_written_format},
        {"index", "INDEX", "that the parts are from; needed for bedpe", .text = &path},
        {0}};
    const struct command command = {
        "r2z-merge",
        "PART...",
        "Joins all the parts that r2z-convert --shard wrote, in any order, into the parse.",
        table,
        .many_operands = true,
        .needs_files = true};
    struct operands parts = command_start(&command, argc, argv);
    const char *written = command_parse_format(format, output);
    r2z_index *index = path != NULL ? command_open_index(path) : NULL;
    uint64_t z;
    command_check(
        r2z_merge(index, parts.paths, parts.count, format, output, force, &monitor, &z, &failure));
    command_say("the parse is written as %s", written);
    command_say("parts %zu, z %" PRIu64 ", %.2f s", parts.count, z, command_seconds());
    r2z_close(index);
    return 0;
}
