// r2z-convert: from an index to the parse, to one shard's part of it, or to its figures.
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "tools/reports.h"

enum { MOST_LENGTHS = 1 << 24 };

// Those of a parse, and then that of --pairs.
static const char *format_name(size_t i)
{
    const char *name = command_written_format(i);
    return name != NULL || command_written_format(i - 1) == NULL ? name : "phylip";
}

static CHOICES(engine_name, "move", "paper", "induction")

    static const r2z_engine engines[] = {R2Z_ENGINE_MOVE_TABLE, R2Z_ENGINE_PAPER,
                                         R2Z_ENGINE_INDUCTION};

// What the command can write. The first whose option is given is the one, and then any other option
// that is given must be among those that it heeds.
static const struct job {
    const char *option, *with; // both are given; either may be null
    const char *heeds;
    report *print;
    const char *format;
    bool counts_phrases;
} jobs[] = {
#define SELECT " select exclude "
#define K_MERS SELECT "acgt one-strand "
    {"shard", NULL, " triples engine ", .counts_phrases = true},
    {"sharing", "along", K_MERS "by by-table ", report_along, "bedgraph", false},
    {"sharing", "markers", K_MERS "by by-table allow ", report_markers, "bed", false},
    {"sharing", "pairs", K_MERS "by by-table format ", report_pairs, "tsv", false},
    {"sharing", "each", K_MERS "by by-table ", report_each, "tsv", false},
    {"sharing", NULL, K_MERS "by by-table ", report_sharing, "tsv", false},
    {"growth", "new", K_MERS "growth-by by-table triples engine ", report_growth, "tsv", true},
    {"growth", NULL, SELECT "growth-by by-table triples engine ", report_growth, "tsv", true},
    {"new", NULL, K_MERS, report_new, "bed", false},
    {"distinct", NULL, " acgt ", report_distinct, "tsv", false},
    {"json", NULL, SELECT "stats lex-count triples engine ", report_stats, "json", true},
    {"stats", NULL, SELECT "lex-count triples engine ", report_stats, "text", true},
    {"count", NULL, SELECT "triples engine ", report_count, "number", true},
    {"lex-count", NULL, " ", report_lex_count, "number", false},
    {NULL, NULL, SELECT "format triples leftmost engine ", .counts_phrases = true}};

static bool heeds(const struct job *job, const char *option)
{
    char word[32], heeded[128];
    snprintf(word, sizeof word, " %s ", option);
    snprintf(heeded, sizeof heeded, " output force threads %s %s%s",
             job->option != NULL ? job->option : "", job->with != NULL ? job->with : "",
             job->heeds);
    return strstr(heeded, word) != NULL;
}

static const struct job *choose_job(const struct command_option *options)
{
    const struct job *job = jobs;
    while (job->option != NULL &&
           !(command_has(job->option) && (job->with == NULL || command_has(job->with))))
        job++;
    for (const struct command_option *option = options; option->name != NULL; option++) {
        if (!command_has(option->name) || heeds(job, option->name))
            continue;
        const struct job *home = jobs;
        while (!heeds(home, option->name))
            home++;
        if (job->option == NULL)
            command_misused("--%s belongs to a report, such as --%s", option->name, home->option);
        command_misused(
            "--%s does not go with --%s%s", option->name, job->option,
            strcmp(option->name, "by") == 0 && job->print == report_growth ? "; give --growth-by"
            : strcmp(option->name, "format") == 0 && job->print == NULL ? "; give it to r2z-merge"
                                                                        : "");
    }
    return job;
}

// The format that is given, or else the one that the suffix names, may change a report.
static struct job with_format(struct job job, const char *format, const char *output)
{
    const char *dot = strrchr(output, '.'), *suffix = dot != NULL ? dot + 1 : "";
    bool is_phylip = format != NULL
                         ? strcmp(format, "phylip") == 0
                         : strcasecmp(suffix, "phy") == 0 || strcasecmp(suffix, "phylip") == 0;
    if (job.print == report_pairs && is_phylip)
        return (struct job){.print = report_phylip, .format = "phylip"};
    if (job.print == report_pairs && format != NULL && strcmp(format, "tsv") != 0)
        command_misused("--pairs takes the --format tsv or phylip");
    if (format != NULL && is_phylip)
        command_misused("--format phylip belongs to --sharing K --pairs");
    if (job.print == report_stats && strcasecmp(suffix, "json") == 0)
        job.format = "json";
    return job;
}

static r2z_status print_report(void *context, FILE *file, r2z_error *error)
{
    struct request *asked = context;
    asked->file = file;
    r2z_status status = asked->print(asked);
    *error = failure;
    return status;
}

// Reads a list such as "21,31,100-110".
static void add_lengths(struct request *asked, const char *text)
{
    char *copy = command_allocated(strdup(text));
    for (char *rest = copy, *range; (range = strsep(&rest, ",")) != NULL;) {
        uint64_t first = command_number("distinct", strsep(&range, "-"), 1, INT64_MAX);
        uint64_t last = range != NULL ? command_number("distinct", range, first, INT64_MAX) : first;
        if (last - first >= MOST_LENGTHS - asked->length_count)
            command_misused("--distinct takes at most %d lengths", MOST_LENGTHS);
        asked->lengths = command_allocated(
            reallocarray(asked->lengths, asked->length_count + (size_t)(last - first) + 1,
                         sizeof *asked->lengths));
        for (uint64_t k = first; k <= last; k++)
            asked->lengths[asked->length_count++] = k;
    }
    free(copy);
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

static void summarize(const struct request *asked, bool is_part)
{
    const r2z_info *info = r2z_index_info(asked->index);
    if (asked->k == 0)
        note_idle_threads(&asked->sharing.convert, info, is_part);
    command_say("n %" PRIu64 ", %s %" PRIu64 "%s, %s %" PRIu64 "%s, direction %s, %.2f s",
                info->both_strands ? info->length : info->n, command_name_of_r(info), info->r,
                info->selection      ? " (of the whole index)"
                : info->both_strands ? " (of both strands)"
                                     : "",
                is_part ? "phrases in this part" : "z", asked->phrases,
                asked->sharing.convert.triples ? " (triples)" : "",
                command_direction(info->direction), command_seconds());
}

int main(int argc, char **argv)
{
    static struct request asked;
    r2z_convert_options *options = &asked.sharing.convert;
    static struct operands distinct;
    static struct choice choice;
    const char *output = "-", *format = NULL, *engine = NULL, *place = NULL, *threads = NULL,
               *k = NULL;
    bool count = false, stats = false, growth = false, pairs = false, each = false;
    const char *growth_by = NULL, *shared_k = NULL, *allow = NULL;
    const struct command_option table[] = {
        {"output", "FILE", "where to write (default: standard output)", .text = &output},
        {"force", .help = FORCE_HELP, .flag = &options->force, .letter = 'f'},
        {"format", "FORMAT", FORMAT_HELP, .text = &format, .choices = format_name},
        CHOICE_OPTIONS(choice),
        {"triples", .help = "each phrase is a copy and then one symbol", .flag = &options->triples},
        {"leftmost", .help = "each source is the first occurrence, as in bedpe always",
         .flag = &options->leftmost},
        {"count", .help = "print only z, the number of phrases", .flag = &count},
        {"stats", .help = "print only the parse's figures and phrase lengths", .flag = &stats},
        {"json", .help = "as --stats, in JSON", .flag = &asked.json},
        {"growth", .help = "print only how many phrases each sequence or string adds",
         .flag = &growth},
        {"growth-by", "GROUP", "as --growth, with a label and the sum for each:",
         .text = &growth_by, .choices = grouping_name},
        {"new", "K", "what lies in no K-mer seen before: as BED, or in the growth", .text = &k},
        {"sharing", "K", "print how many K-mers the genomes share: the pan and core curves",
         .text = &shared_k},
        {"by", "GROUP", "what a genome is, for --sharing:", .text = &asked.by,
         .choices = grouping_name},
        {"by-table", "FILE", "for --sharing or --growth, the groups: rows of an entry and a label",
         .texts = &choice.table},
        {"along", "GENOME", "with --sharing, write bedGraph of how many hold each of its K-mers",
         .text = &asked.along},
        {"pairs", .help = "with --sharing, print each pair's K-mers and distance", .flag = &pairs},
        {"each", .help = "with --sharing, print each genome's K-mers and private ones",
         .flag = &each},
        {"markers", "FILE", "with --sharing, write BED of what just the listed genomes hold",
         .texts = &choice.other},
        {"allow", "N", "of --markers: so many genomes may differ (default: 0)", .text = &allow},
        {"one-strand", .help = "for --new and --sharing, one strand of DNA is meant",
         .flag = &options->one_strand},
        {"acgt", .help = "count only k-mers of A, C, G and T, though it is no DNA",
         .flag = &options->acgt},
        {"distinct", "K,K-K", "print only the number of distinct substrings of length K",
         .texts = &distinct},
        {"lex-count", .help = "print v, the phrases of the lex-parse; for a forward index",
         .flag = &asked.lex_count},
        {"engine", "ENGINE", "default: induction, or move if no links or with --splits:",
         .text = &engine, .choices = engine_name},
        {"threads", "N", "at most 2 for induction, else r2z-build's --splits", .text = &threads},
        {"shard", "K/N", "convert only part K of N, for r2z-merge", .text = &place},
        {0}};
    const struct command command = {
        "r2z-convert", "[INDEX]",
        "Converts an index that r2z-build wrote to the exact greedy LZ77 parse.", .options = table};
    const char *path = command_start(&command, argc, argv).paths[0];
    growth |= growth_by != NULL;
    struct job job = with_format(*choose_job(table), format, output);
    asked.print = job.print;
    asked.json = job.format != NULL && strcmp(job.format, "json") == 0;
    asked.allow = command_number("allow", allow, 0, INT64_MAX);
    if (engine != NULL)
        options->engine = engines[command_choice("engine", engine, engine_name)];
    options->threads = (uint32_t)command_number("threads", threads, 1, R2Z_MAX_THREADS);
    asked.k = k != NULL ? command_number("new", k, 1, INT64_MAX)
                        : command_number("sharing", shared_k, 1, INT64_MAX);
    asked.by = growth ? growth_by : asked.by;
    if (asked.by != NULL && choice.table.count > 0)
        command_misused("give either --by-table or --%sby", growth ? "growth-" : "");
    if (choice.table.count > 0) {
        asked.by = "group";
        asked.sharing.by = R2Z_BY_TABLE;
    } else if (asked.by != NULL)
        asked.sharing.by =
            (r2z_grouping)(R2Z_BY_NAME + command_choice("by", asked.by, grouping_name));
    asked.to_terminal = command_is_terminal(output);
    for (size_t i = 0; i < distinct.count; i++)
        add_lengths(&asked, distinct.paths[i]);
    uint32_t shard = 0, shards = 0;
    if (place != NULL) {
        command_shard(place, &shard, &shards);
        command_refuse_terminal(output, "name the part with -o");
    } else if (job.print == NULL) {
        format = command_parse_format(format, output);
    }

    r2z_index *listed = NULL;
    asked.index = command_open_selected(path, &choice, output, options->force);
    if (choice.other.count > 0)
        command_check(r2z_select(asked.index, choice.other.paths, choice.other.count,
                                 &(r2z_select_options){.from_lists = true}, &monitor, &listed,
                                 &failure));
    asked.listed = listed;
    command_check(job.print != NULL
                      ? r2z_report_file(asked.index, job.format, output, options->force,
                                        print_report, &asked, &monitor, &failure)
                  : place != NULL ? r2z_convert_shard(asked.index, options, shard, shards, output,
                                                      &monitor, &asked.phrases, &failure)
                                  : r2z_convert_file(asked.index, options, format, output, &monitor,
                                                     &asked.phrases, &failure));
    if (job.print == NULL && place == NULL)
        command_say("the parse is written as %s", format);
    if (job.counts_phrases)
        summarize(&asked, place != NULL);
    r2z_close(listed);
    command_close_selected(&choice);
    return 0;
}
