// r2z-build: from a BWT, texts, sequence files or indexes to an index.
#include <bsd/libutil.h>
#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "tools/command.h"

static CHOICES(order_name, "detect", "first", "byte")

    static CHOICES(sections_name, "all", "paper", "links", "runs")

    // It may end in k, M, G or T, for a power of 1,024.
    static uint64_t batch_symbols(const char *text)
{
    uint64_t symbols = 0;
    if (text != NULL &&
        (!isdigit((unsigned char)*text) || expand_number(text, &symbols) != 0 || symbols == 0))
        command_misused("--batch '%.100s' is invalid: it takes a number from 1, such as 500M",
                        text);
    return symbols;
}

static struct operands share_of(struct operands inputs, const char *place)
{
    uint32_t shard, shards;
    command_shard(place, &shard, &shards);
    if (shards > inputs.count)
        command_misused("--shard: %zu inputs cannot make %" PRIu32 " shares", inputs.count, shards);
    size_t first = (size_t)((uint64_t)inputs.count * (shard - 1) / shards);
    inputs.count = (size_t)((uint64_t)inputs.count * shard / shards) - first;
    inputs.paths += first;
    return inputs;
}

// r2z-slurm tells by these whether its parts are of today's inputs.
static int show_inputs(struct operands inputs)
{
    for (size_t i = 0; i < inputs.count; i++) {
        struct stat file;
        if (stat(inputs.paths[i], &file) != 0) {
            int reason = errno;
            fputs("r2z-build: ", stderr);
            command_print_name(stderr, inputs.paths[i], R2Z_FOR_LINE);
            fprintf(stderr, ": cannot open: %s\n", strerror(reason));
            return EXIT_DATA;
        }
        command_print_name(stdout, inputs.paths[i], R2Z_FOR_CELL);
        printf("\t%jd\t%jd.%09ld\t%jd.%09ld\n", (intmax_t)file.st_size,
               (intmax_t)file.st_mtim.tv_sec, file.st_mtim.tv_nsec, (intmax_t)file.st_ctim.tv_sec,
               file.st_ctim.tv_nsec);
    }
    command_flush_output();
    return 0;
}

int main(int argc, char **argv)
{
    r2z_build_options options = {0};
    const char *output = NULL, *splits = NULL, *threads = NULL, *primary = NULL, *order = NULL;
    const char *sections = NULL, *batch = NULL, *shard = NULL;
    static struct operands lists;
    static struct choice choice;
    bool shows_inputs = false;
    const struct command_option table[] = {
        {"output", "INDEX", "the index to write (required)", .text = &output},
        {"force", .help = FORCE_HELP, .flag = &options.force, .letter = 'f'},
        {"list", "FILE", "read the inputs that FILE names, one a line", .texts = &lists},
        CHOICE_OPTIONS(choice),
        {"from", "FORMAT", "the input's format, if its bytes or name do not tell:",
         .text = &options.format, .choices = r2z_input_format},
        {"forward", .help = "parse the BWT's text itself, not its reverse",
         .flag = &options.forward},
        {"both-strands", .help = "of DNA: a phrase may also copy a reverse complement",
         .flag = &options.both_strands},
        {"one-strand", .help = "keep a BWT's strands apart, or drop an index's other one",
         .flag = &options.one_strand},
        {"collection", .help = "the BWT is of many strings (for --from bwt, runs, heads)",
         .flag = &options.collection},
        {"order", "ORDER", "whether `$` sorts first or by its byte (for --from bwt):",
         .text = &order, .choices = order_name},
        {"primary", "P", "the number that divbwt() returned (for --from divbwt)", .text = &primary},
        {"lengths", "FILE", "the .len file, if not beside the input (for --from heads)",
         .text = &options.lengths},
        {"names", "FILE", "names for a BWT's strings: a list, or a .fai file",
         .text = &options.names},
        {"distinct-names", .help = "add _ and its string's number to each name that is repeated",
         .flag = &options.distinct_names},
        {"sections", "WHICH", "what the index holds (default: all; runs is only for sending):",
         .text = &sections, .choices = sections_name},
        {"batch", "N", "sort about N symbols at a time (default: as memory allows)",
         .text = &batch},
        {"shard", "K/N", "read only the K-th of N shares of the inputs", .text = &shard},
        {"show-inputs", .help = "only print each input's name, size and times of change",
         .flag = &shows_inputs},
        {"splits", "N", "convert with the move engine, on up to N threads or jobs",
         .text = &splits},
        {"threads", "N", "threads to build with (default: one for each processor)",
         .text = &threads},
        {0}};
    const struct command command = {
        "r2z-build",
        "-o INDEX [INPUT]...",
        "Builds an index, for r2z-convert, from a Burrows-Wheeler transform (BWT) or from\n"
        "text, FASTA or FASTQ files and other indexes. The BWT of a text gives the parse of that\n"
        "text REVERSED, unless --forward is given. The other inputs are joined and parsed as "
        "given.",
        table,
        .many_operands = true,
        .lists = &lists};
    struct operands operands = command_start(&command, argc, argv);
    struct operands own = shard != NULL ? share_of(operands, shard) : operands;
    if (shows_inputs)
        return show_inputs(own);
    if (output == NULL)
        command_misused("-o INDEX is required");
    options.splits = (uint32_t)command_number("splits", splits, 1, R2Z_MAX_SPLITS);
    options.threads = (uint32_t)command_number("threads", threads, 1, R2Z_MAX_THREADS);
    options.primary = command_number("primary", primary, 1, INT64_MAX);
    options.order = (r2z_order)command_choice("order", order, order_name);
    options.sections = (r2z_sections)command_choice("sections", sections, sections_name);
    options.batch = batch_symbols(batch);
    command_refuse_terminal(output, "name a file with -o");
    command_check(r2z_check_output(output, lists.paths, lists.count, true, &failure));
    command_check(
        r2z_check_output(output, operands.paths, operands.count, options.force, &failure));
    static r2z_input *given;
    given = command_allocated(calloc(own.count + 1, sizeof *given));
    for (size_t i = 0; i < own.count; i++)
        given[i].path = own.paths[i];
    if (choice.selected.count + choice.excluded.count > 0) {
        if (own.count > 1)
            command_misused("--select and --exclude take one input, which is an index");
        choice.other = (struct operands){&options.names, options.names != NULL};
        *given =
            (r2z_input){.index = command_open_selected(*own.paths, &choice, output, options.force)};
    }

    r2z_info info;
    command_check(r2z_build(given, own.count, output, &options, &monitor, &info, NULL, &failure));
    command_close_selected(&choice);
    char size[8];
    humanize_number(size, sizeof size - 1, (int64_t)info.file_bytes, "B", HN_AUTOSCALE,
                    HN_DECIMAL | HN_DIVISOR_1000);
    if (info.direction == R2Z_REVERSED)
        command_say(
            "the parse will be of the reversed text; --forward gives that of the text itself");
    command_say(
        "n %" PRIu64 ", %s %" PRIu64 "%s, strings %" PRIu64 ", direction %s, index %s, %.2f s",
        info.n, command_name_of_r(&info), info.r, info.both_strands ? " (of both strands)" : "",
        info.strings, command_direction(info.direction), size, command_seconds());
    return 0;
}
