// r2z-convert: from an index to the parse, to one shard's part of it, or to its figures.
#include <inttypes.h>
#include <string.h>

#include "tools/command.h"
#include "tools/distinct.h"
#include "tools/growth.h"
#include "tools/lex_count.h"
#include "tools/sharing.h"
#include "tools/stats.h"

static const char *engine_name(size_t i)
{
    static const char *const names[] = {"move", "paper", "induction", NULL};
    return names[i];
}

static const r2z_engine engines[] = {R2Z_ENGINE_MOVE_TABLE, R2Z_ENGINE_PAPER, R2Z_ENGINE_INDUCTION};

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

// What the command line asks for.
struct request {
    r2z_convert_options options;
    const char *output, *format, *engine, *place, *grouping, *by, *along;
    struct operands distinct, lists;
    uint64_t k, shared_k; // of --new and of --sharing, or 0
    bool count, stats, json, growth, lex_count;
};

static bool is_lz_report(const struct request *asked)
{
    return asked->count || asked->stats || asked->json || asked->growth || asked->k > 0;
}

static bool is_report(const struct request *asked)
{
    return is_lz_report(asked) || asked->distinct.count > 0 || asked->shared_k > 0 ||
           asked->lex_count;
}

// The option, if any, of a report that needs no LZ77 parse.
static const char *report_without_parse(const struct request *asked)
{
    return asked->distinct.count > 0        ? "--distinct"
           : asked->k > 0 && !asked->growth ? "--new"
           : asked->shared_k > 0            ? "--sharing"
           : asked->lex_count               ? "--lex-count"
                                            : NULL;
}

static void check_lone_reports(const struct request *asked)
{
    if (asked->shared_k == 0 && (asked->by != NULL || asked->along != NULL))
        command_misused("--by and --along belong to --sharing%s",
                        asked->along == NULL ? "; for the growth give --growth-by" : "");
    bool has_other = is_lz_report(asked) || asked->distinct.count > 0 || asked->place != NULL;
    if ((asked->shared_k > 0 || asked->lex_count) &&
        (has_other || (asked->shared_k > 0 && asked->lex_count)))
        command_misused("give %s without another report, and without --shard",
                        asked->lex_count ? "--lex-count" : "--sharing");
    if (asked->options.acgt && asked->k == 0 && asked->shared_k == 0)
        command_warn("--acgt is ignored, since it is for --new and --sharing");
}

static void check_choices(const struct request *asked)
{
    bool distinct = asked->distinct.count > 0, figures = asked->stats || asked->json;
    bool only_new = asked->k > 0 && !asked->growth, triples = asked->options.triples;
    if (asked->count + (asked->growth || figures) + distinct + (asked->place != NULL) > 1 ||
        (asked->growth && asked->json))
        command_misused("give only one of --count, --stats, --growth, --distinct and --shard%s",
                        asked->json ? "; --json is a form of --stats" : "");
    if (only_new && (asked->count || figures || distinct || asked->place != NULL))
        command_misused("give --new by itself, or with --growth or --growth-by");
    if (asked->stats && asked->growth)
        command_warn("--stats is ignored, since --growth is given");
    if (report_without_parse(asked) != NULL && (triples || asked->engine != NULL))
        command_warn("%s ignored, since %s makes no parse",
                     asked->engine == NULL ? "--triples is"
                     : triples             ? "--triples and --engine are"
                                           : "--engine is",
                     report_without_parse(asked));
    else if (asked->k > 0 && asked->engine != NULL && asked->options.engine != R2Z_ENGINE_INDUCTION)
        command_warn("--engine is ignored, since --new goes by induction");
    if (asked->format != NULL && is_report(asked))
        command_warn("--format is ignored, since no parse is written");
    if (asked->format != NULL && asked->place != NULL)
        command_warn("a part has a format of its own; give --format to r2z-merge");
}

// Returns the number of phrases.
static uint64_t parse(const r2z_index *index, const struct request *asked, uint32_t shard,
                      uint32_t shards)
{
    const r2z_convert_options *options = &asked->options;
    if (asked->growth) {
        r2z_growth_options growth = {*options, growth_grouping(asked->grouping), asked->k, {0}};
        return growth_report(index, &growth, asked->output);
    }
    if (is_report(asked))
        return stats_report(index, options,
                            asked->count  ? REPORT_COUNT
                            : asked->json ? REPORT_JSON
                                          : REPORT_STATS,
                            asked->output);
    uint64_t z = 0;
    r2z_error error;
    command_check(asked->place != NULL
                      ? r2z_convert_shard(index, options, shard, shards, asked->output,
                                          command_monitor(), &z, &error)
                      : r2z_convert_file(index, options, asked->format, asked->output,
                                         command_monitor(), &z, &error),
                  &error);
    return z;
}

static void convert(const char *path, struct request *asked, bool force)
{
    uint32_t shard = 0, shards = 0;
    bool is_part = asked->place != NULL;
    if (is_part) {
        command_shard(asked->place, &shard, &shards);
        command_refuse_terminal(asked->output, "name the part with -o");
    }
    const char *written =
        is_report(asked) || is_part ? NULL : command_parse_format(asked->format, asked->output);
    if (!force)
        command_protect(is_report(asked) ? R2Z_OUTPUT_REPORT : R2Z_OUTPUT_PARSE, asked->output,
                        (struct operands){&path, 1});
    struct lengths lengths = distinct_read_lengths(asked->distinct);

    command_read_input_once((struct operands){&path, 1}, asked->lists);
    r2z_index *whole = command_open_index(path);
    r2z_index *selection = command_select(whole, asked->lists, asked->output);
    const r2z_index *index = selection != NULL ? selection : whole;
    const r2z_info *info = r2z_index_info(index);
    r2z_error error;
    if (asked->distinct.count > 0) {
        distinct_report(index, lengths, asked->output);
    } else if (asked->lex_count) {
        lex_count_report(index, asked->output);
    } else if (asked->shared_k > 0) {
        sharing_report(index, asked->shared_k, asked->options, asked->by, asked->along,
                       asked->output);
    } else if (asked->k > 0 && !asked->growth) {
        command_check(r2z_new_file(index, asked->k, &asked->options, asked->output,
                                   command_monitor(), &error),
                      &error);
        command_doubt(index, R2Z_DOUBT_RNA);
    } else {
        if (asked->k > 0)
            asked->options.engine = R2Z_ENGINE_DEFAULT;
        else
            note_idle_threads(&asked->options, info, is_part);
        uint64_t z = parse(index, asked, shard, shards);
        if (!is_part)
            command_doubt(index, R2Z_DOUBT_RNA);
        if (written != NULL)
            command_say("the parse is written as %s", written);
        command_say("n %" PRIu64 ", r %" PRIu64 "%s, %s %" PRIu64 "%s, direction %s, %.2f s",
                    info->both_strands ? info->length : info->n, info->r,
                    info->selection      ? " (of the whole index)"
                    : info->both_strands ? " (of both strands)"
                                         : "",
                    is_part ? "phrases in this part" : "z", z,
                    asked->options.triples ? " (triples)" : "", command_direction(info->direction),
                    command_seconds());
    }
    r2z_close(selection);
    r2z_close(whole);
}

int main(int argc, char **argv)
{
    static struct request asked = {.output = "-"};
    const char *threads = NULL, *k = NULL, *shared_k = NULL;
    bool force = false, acgt = false;
    const struct command_option table[] = {
        {"output", "FILE", "where to write (default: standard output)", .text = &asked.output},
        {"force", .help = FORCE_HELP, .flag = &force},
        {"format", "FORMAT", FORMAT_HELP, .text = &asked.format, .choices = command_written_format},
        {"select", "FILE", SELECT_HELP, .texts = &asked.lists},
        {"triples", .help = "each phrase is a copy and then one symbol",
         .flag = &asked.options.triples},
        {"count", .help = "print only z, the number of phrases", .flag = &asked.count},
        {"stats", .help = "print only the parse's figures and phrase lengths",
         .flag = &asked.stats},
        {"json", .help = "as --stats, in JSON", .flag = &asked.json},
        {"growth", .help = "print only how many phrases each sequence or string adds",
         .flag = &asked.growth},
        {"growth-by", "GROUP", "as --growth, with a label and the sum for each:",
         .text = &asked.grouping, .choices = growth_grouping_name},
        {"new", "K", "what lies in no K-mer seen before: as BED, or in the growth", .text = &k},
        {"sharing", "K", "print how many K-mers the genomes share: the pan and core curves",
         .text = &shared_k},
        {"by", "GROUP", "what a genome is, for --sharing:", .text = &asked.by,
         .choices = growth_grouping_name},
        {"along", "GENOME", "with --sharing, write bedGraph of how many hold each of its K-mers",
         .text = &asked.along},
        {"acgt", .help = "for --new and --sharing, only A, C, G and T count", .flag = &acgt},
        {"distinct", "K,K-K", "print only the number of distinct substrings of length K",
         .texts = &asked.distinct},
        {"lex-count", .help = "print only v, the phrases of the lex-parse; for a forward index",
         .flag = &asked.lex_count},
        {"engine", "ENGINE", "default: induction, or move if no links or with --splits:",
         .text = &asked.engine, .choices = engine_name},
        {"threads", "N", "at most 2 for induction, else r2z-build's --splits", .text = &threads},
        {"shard", "K/N", "convert only part K of N, for r2z-merge", .text = &asked.place},
        {0}};
    const struct command command = {
        "r2z-convert", "[INDEX]",
        "Converts an index that r2z-build wrote to the exact greedy LZ77 parse.", .options = table};
    const char *path = command_start(&command, argc, argv).paths[0];
    if (asked.engine != NULL)
        asked.options.engine = engines[command_choice("engine", asked.engine, engine_name)];
    asked.options.threads = (uint32_t)command_number("threads", threads, 1, R2Z_MAX_THREADS);
    asked.k = command_number("new", k, 1, INT64_MAX);
    asked.shared_k = command_number("sharing", shared_k, 1, INT64_MAX);
    asked.options.acgt = acgt;
    asked.growth |= asked.grouping != NULL;
    check_lone_reports(&asked);
    check_choices(&asked);
    convert(path, &asked, force);
    return 0;
}
