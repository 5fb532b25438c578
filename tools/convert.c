// r2z-convert: from an index to the parse, to one shard's part of it, or to its figures.
#include <inttypes.h>
#include <string.h>

#include "tools/command.h"
#include "tools/stats.h"

static const char *engine_name(size_t i)
{
    static const char *const names[] = {"move", "paper", NULL};
    return names[i];
}

static void read_shard(const char *text, uint32_t *shard, uint32_t *shards)
{
    char first[24];
    const char *slash = strchr(text, '/');
    if (slash == NULL || (size_t)(slash - text) >= sizeof first)
        command_misused("--shard takes K/N, such as 1/16");
    snprintf(first, sizeof first, "%.*s", (int)(slash - text), text);
    *shards = (uint32_t)command_number("shard N", slash + 1, 1, R2Z_MAX_SPLITS);
    *shard = (uint32_t)command_number("shard K", first, 1, *shards);
}

int main(int argc, char **argv)
{
    r2z_convert_options options = {0};
    const char *output = "-", *format = NULL, *engine = NULL, *threads = NULL, *place = NULL;
    bool count = false, stats = false, json = false, growth = false;
    const struct command_option table[] = {
        {"output", "FILE", "default: standard output", .text = &output},
        {"format", "FORMAT", "default: tsv for - and *.tsv, else lz77:", .text = &format,
         .choices = r2z_parse_format},
        {"triples", .help = "each phrase is a copy and then one symbol", .flag = &options.triples},
        {"count", .help = "print z, the number of phrases", .flag = &count},
        {"stats", .help = "print the parse's figures and a histogram", .flag = &stats},
        {"json", .help = "the same as JSON", .flag = &json},
        {"growth", .help = "print the phrases that each string of a collection adds",
         .flag = &growth},
        {"engine", "ENGINE", "move is the fast one, and the default:", .text = &engine,
         .choices = engine_name},
        {"threads", "N", "default: as many as the machine and the splits allow", .text = &threads},
        {"shard", "K/N", "write part K of N, for r2z-merge", .text = &place},
        {0}};
    const struct command command = {
        "r2z-convert", "INDEX", "Converts an index to the exact greedy LZ77 parse.", table, false};
    const char *path = command_start(&command, argc, argv)[0];
    options.engine = (r2z_engine)command_choice("engine", engine, engine_name);
    options.threads = (uint32_t)command_number("threads", threads, 1, R2Z_MAX_THREADS);
    if (count + (growth || stats || json) + (place != NULL) > 1 || (growth && json))
        command_misused("give only one of --count, --stats, --growth and --shard");
    bool reports = count || stats || json || growth;
    uint32_t shard = 0, shards = 0;
    if (place != NULL) {
        read_shard(place, &shard, &shards);
        command_refuse_terminal(output, "name the part with -o");
        if (format != NULL)
            command_say("a part has a format of its own; give --format to r2z-merge");
    } else if (!reports && format != NULL && strcmp(format, "tsv") != 0) {
        command_refuse_terminal(output, "name a file with -o, or use --format tsv");
    }

    r2z_index *index = command_open_index(path);
    const r2z_info *info = r2z_index_info(index);
    if (growth && !info->collection)
        command_refuse(path, "--growth needs a collection, and this index is of a single text");
    uint64_t z = 0;
    r2z_error error;
    if (reports)
        z = stats_report(index, &options,
                         count    ? REPORT_COUNT
                         : growth ? REPORT_GROWTH
                         : json   ? REPORT_JSON
                                  : REPORT_STATS,
                         output);
    else if (place != NULL)
        command_check(r2z_convert_shard(index, &options, shard, shards, output, command_monitor(),
                                        &z, &error),
                      &error);
    else
        command_check(
            r2z_convert_file(index, &options, format, output, command_monitor(), &z, &error),
            &error);
    command_say("n %" PRIu64 ", r %" PRIu64 ", %s %" PRIu64 ", direction %s, %.2f s", info->n,
                info->r, place != NULL ? "phrases in this part" : "z", z,
                command_direction(info->direction), command_seconds());
    r2z_close(index);
    return 0;
}
