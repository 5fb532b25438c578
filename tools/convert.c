// r2z-convert: from an index to the parse, to one shard's part of it, or to its figures.
#include <inttypes.h>
#include <string.h>

#include "tools/command.h"
#include "tools/distinct.h"
#include "tools/growth.h"
#include "tools/stats.h"

static const char *engine_name(size_t i)
{
    static const char *const names[] = {"move", "paper", "induction", NULL};
    return names[i];
}

static const r2z_engine engines[] = {R2Z_ENGINE_MOVE_TABLE, R2Z_ENGINE_PAPER, R2Z_ENGINE_INDUCTION};

static const char *format_name(size_t i)
{
    if (r2z_parse_format(i) != NULL)
        return r2z_parse_format(i);
    return r2z_parse_format(i - 1) != NULL ? "bedpe" : NULL;
}

static void note_idle_threads(const r2z_convert_options *options, const r2z_info *info, bool shard)
{
    bool induces = options->engine == R2Z_ENGINE_DEFAULT ? info->induces
                                                         : options->engine == R2Z_ENGINE_INDUCTION;
    if (options->threads > 1 && shard)
        command_say("a shard runs on one thread, whatever --threads says");
    else if (options->threads > 2 && induces)
        command_say("only 2 of the %" PRIu32 " threads can be used by induction", options->threads);
    else if (options->threads > info->splits && !induces)
        command_say("only %" PRIu64 " of the %" PRIu32
                    " threads can be used, one for each split; r2z-build --splits makes more",
                    info->splits, options->threads);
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
    const char *grouping = NULL;
    static struct operands ks;
    bool count = false, stats = false, json = false, growth = false, force = false;
    const struct command_option table[] = {
        {"output", "FILE", "where to write (default: standard output)", .text = &output},
        {"force", .help = FORCE_HELP, .flag = &force},
        {"format", "FORMAT", FORMAT_HELP, .text = &format, .choices = format_name},
        {"triples", .help = "each phrase is a copy and then one symbol", .flag = &options.triples},
        {"count", .help = "print only z, the number of phrases", .flag = &count},
        {"stats", .help = "print only the parse's figures and phrase lengths", .flag = &stats},
        {"json", .help = "as --stats, in JSON", .flag = &json},
        {"growth", .help = "print only how many phrases each sequence or string adds",
         .flag = &growth},
        {"growth-by", "GROUP", "as --growth, with a label and the sum for each:", .text = &grouping,
         .choices = growth_grouping_name},
        {"distinct", "K,K-K", "print only the number of distinct substrings of length K",
         .texts = &ks},
        {"engine", "ENGINE", "default: induction, or move if no links or with --splits:",
         .text = &engine, .choices = engine_name},
        {"threads", "N", "at most 2 for induction, else r2z-build's --splits", .text = &threads},
        {"shard", "K/N", "convert only part K of N, for r2z-merge", .text = &place},
        {0}};
    const struct command command = {
        "r2z-convert", "[INDEX]",
        "Converts an index that r2z-build wrote to the exact greedy LZ77 parse.", .options = table};
    const char *path = command_start(&command, argc, argv).paths[0];
    if (engine != NULL)
        options.engine = engines[command_choice("engine", engine, engine_name)];
    options.threads = (uint32_t)command_number("threads", threads, 1, R2Z_MAX_THREADS);
    growth |= grouping != NULL;
    bool distinct = ks.count > 0;
    if (count + (growth || stats || json) + distinct + (place != NULL) > 1 || (growth && json))
        command_misused("give only one of --count, --stats, --growth, --distinct and --shard%s",
                        json ? "; --json is a form of --stats" : "");
    bool reports = count || stats || json || growth || distinct;
    if (stats && growth)
        command_warn("--stats is ignored, since --growth is given");
    if (distinct && (options.triples || engine != NULL))
        command_warn("%s ignored, since --distinct makes no parse",
                     engine == NULL    ? "--triples is"
                     : options.triples ? "--triples and --engine are"
                                       : "--engine is");
    if (format != NULL && reports)
        command_warn("--format is ignored, since no parse is written");
    if (format != NULL && place != NULL)
        command_warn("a part has a format of its own; give --format to r2z-merge");
    uint32_t shard = 0, shards = 0;
    if (place != NULL) {
        read_shard(place, &shard, &shards);
        command_refuse_terminal(output, "name the part with -o");
    }
    const char *written = reports || place != NULL ? NULL : command_parse_format(format, output);
    if (!force)
        command_protect(reports ? R2Z_OUTPUT_REPORT : R2Z_OUTPUT_PARSE, output,
                        (struct operands){&path, 1});

    struct lengths lengths = distinct_read_lengths(ks);

    r2z_index *index = command_open_index(path);
    const r2z_info *info = r2z_index_info(index);
    if (growth && !info->collection)
        command_refuse(path, "--growth needs a collection, and this index is of a single text");
    if (distinct) {
        distinct_report(index, lengths, output);
        r2z_close(index);
        return 0;
    }
    note_idle_threads(&options, info, place != NULL);
    uint64_t z = 0;
    r2z_error error;
    if (growth)
        z = growth_report(index, path, &options,
                          grouping != NULL ? (enum grouping)command_choice("growth-by", grouping,
                                                                           growth_grouping_name)
                                           : BY_NUMBER,
                          output);
    else if (reports)
        z = stats_report(index, &options,
                         count  ? REPORT_COUNT
                         : json ? REPORT_JSON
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
    if (place == NULL)
        command_doubt(index, R2Z_DOUBT_RNA);
    if (written != NULL)
        command_say("the parse is written as %s", written);
    command_say("n %" PRIu64 ", r %" PRIu64 ", %s %" PRIu64 "%s, direction %s, %.2f s", info->n,
                info->r, place != NULL ? "phrases in this part" : "z", z,
                options.triples ? " (triples)" : "", command_direction(info->direction),
                command_seconds());
    r2z_close(index);
    return 0;
}
