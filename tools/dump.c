// r2z-dump: shows and checks what an index holds.
#include <inttypes.h>
#include <string.h>
#include <strings.h>

#include "tools/command.h"
#include "tools/histogram.h"
#include "tools/monitor.h"

enum { SHARE_BAR = 30 };

static const char *const meanings[] = {
    [R2Z_REVERSED] = "the parse is of the BWT's text reversed",
    [R2Z_FORWARD] = "the parse is of the text itself",
    [R2Z_AS_GIVEN] = "the parse is of the text that the index was built from"};

static bool count_run(void *context, const r2z_ranked_run *run)
{
    histogram_add(context, run->length);
    return true;
}

static double per_run(const r2z_info *info, uint64_t count)
{
    return (double)count / (double)info->r;
}

static void print_figures(const r2z_info *info, bool json, FILE *file)
{
    const struct {
        const char *name;
        uint64_t value;
    } figures[] = {{"version", info->version},
                   {"n", info->n},
                   {command_name_of_r(info), info->r},
                   {"sigma", info->sigma},
                   {"strings", info->strings},
                   {"length", info->length},
                   {"rows", info->rows},
                   {"splits", info->splits},
                   {"links", info->links},
                   {"bytes", info->file_bytes}};
    for (size_t i = 0; i < sizeof figures / sizeof *figures; i++)
        fprintf(file, json ? "  \"%s\": %" PRIu64 ",\n" : "%-11s%" PRIu64 "\n", figures[i].name,
                figures[i].value);
    fprintf(file,
            json ? "  \"n_per_r\": %.3f,\n  \"bytes_per_run\": %.3f,\n"
                 : "n/r        %.2f\nbytes/run  %.2f\n",
            per_run(info, info->n), per_run(info, info->file_bytes));
    const char *direction = command_direction(info->direction);
    if (json)
        fprintf(file, "  \"collection\": %s,\n  \"direction\": \"%s\",\n",
                info->collection ? "true" : "false", direction);
    else
        fprintf(file, "kind       %s\ndirection  %s: %s\n",
                info->collection ? "collection" : "single text", direction,
                meanings[info->direction]);
    if (info->both_strands)
        fputs(json ? "  \"both_strands\": true,\n"
                   : "strands    n, r, sigma and the runs are those of both strands\n",
              file);
}

// A section's name has only letters, digits, dots and hyphens, or the index would not have opened.
static void print_json(const r2z_index *index, const struct histogram *runs, bool verified,
                       FILE *file)
{
    const r2z_info *info = r2z_index_info(index);
    fputs("{\n", file);
    print_figures(info, true, file);
    fprintf(file, "  \"verified\": %s,\n  \"sections\": [", verified ? "true" : "false");
    r2z_section section;
    for (uint64_t i = 0; r2z_index_section(index, i, &section); i++)
        fprintf(file,
                "%s\n    {\"name\": \"%s\", \"offset\": %" PRIu64 ", \"size\": %" PRIu64
                ", \"bytes_per_run\": %.3f, \"checksum\": \"%016" PRIx64 "\"}",
                i > 0 ? "," : "", section.name, section.offset, section.bytes,
                per_run(info, section.bytes), section.checksum);
    fputs("\n  ],\n  \"run_lengths\": ", file);
    histogram_print_json(runs, file);
    fputs("\n}\n", file);
}

static void print_text(const r2z_index *index, const struct histogram *runs, bool verified,
                       FILE *file)
{
    const r2z_info *info = r2z_index_info(index);
    print_figures(info, false, file);
    fprintf(file, "checked    %s\n", verified ? "checksums and contents: ok" : "checksums: ok");
    fprintf(file, "\n%-15s %12s %12s %9s  %-16s %6s\n", "section", "offset", "size", "bytes/run",
            "checksum", "share");
    r2z_section section;
    for (uint64_t i = 0; r2z_index_section(index, i, &section); i++) {
        fprintf(file, "%-15s %12" PRIu64 " %12" PRIu64 " %9.2f  %016" PRIx64 " %5.1f%%",
                section.name, section.offset, section.bytes, per_run(info, section.bytes),
                section.checksum, 100 * (double)section.bytes / (double)info->file_bytes);
        histogram_bar(section.bytes, info->file_bytes, SHARE_BAR, file);
    }
    histogram_draw(runs, "run length", file);
}

struct summary {
    const r2z_index *index;
    bool json, verified, has_files;
    FILE *file;
};

static r2z_status print_overview(void *context, FILE *file, r2z_error *error)
{
    const struct summary *overview = context;
    struct histogram lengths = {{0}};
    r2z_status status = r2z_runs(overview->index, count_run, &lengths, &monitor, error);
    progress_clear();
    if (status == R2Z_OK)
        (overview->json ? print_json : print_text)(overview->index, &lengths, overview->verified,
                                                   file);
    return status;
}

static bool print_name(void *context, const r2z_string *string)
{
    const struct summary *table = context;
    command_print_name(table->file, string->name, R2Z_FOR_CELL);
    fprintf(table->file, table->has_files ? "\t%" PRIu64 "\t" : "\t%" PRIu64, string->length);
    if (table->has_files)
        command_print_name(table->file, string->file, R2Z_FOR_CELL);
    return fputc('\n', table->file) != EOF;
}

static r2z_status print_names(void *context, FILE *file, r2z_error *error)
{
    struct summary *table = context;
    table->file = file;
    return r2z_index_strings(table->index, print_name, table, error);
}

static void explain(const r2z_info *info, const r2z_dump_options *options)
{
    const char *section = options->section;
    if (section == NULL && info->direction == R2Z_AS_GIVEN)
        command_say("these are the runs of the BWT of the reversed text%s",
                    options->paper ? ", which is the paper's T"
                                   : "; r2z-build --forward keeps that of the text itself");
    if (section == NULL && info->both_strands)
        command_say("these are the runs of both strands");
    if (section != NULL && (strcmp(section, "names") == 0 || strcmp(section, "files") == 0))
        command_say(
            "these are the values of the section's bytes; --names lists the strings' names");
    if (section != NULL && strncasecmp(section, "max", 3) == 0)
        command_say("these are the times of section earliest, one for each row; --paper prints "
                    "them as the paper's M");
}

int main(int argc, char **argv)
{
    const char *section = NULL;
    bool json = false, verify = false, runs = false, names = false, files = false, paper = false;
    const struct command_option table[] = {
        {"json", .help = "print the figures and sections as JSON", .flag = &json},
        {"verify", .help = "also prove the contents true; costs as much as a build",
         .flag = &verify},
        {"section", "NAME", "print a section as numbers; by its name, or the README's",
         .text = &section},
        {"paper", .help = "print the arrays as Nishimoto and Tabei's paper has them",
         .flag = &paper},
        {"runs", .help = "print the BWT as r2z-build --from runs reads it", .flag = &runs},
        {"names", .help = "print each string's name and length", .flag = &names},
        {"files", .help = "as --names, with the file that each string came from", .flag = &files},
        {0}};
    const struct command command = {
        "r2z-dump", "[INDEX]", "Checks an index's checksums, and shows its figures and sections.",
        .options = table};
    const char *path = command_start(&command, argc, argv).paths[0];
    names |= files;
    if (json + runs + names + paper + (section != NULL) > 1)
        command_misused("give only one of --json, --section, --runs and --names%s",
                        paper ? ", or else --paper" : "");

    r2z_index *index = command_open_index(path);
    if (verify)
        command_check(r2z_verify(index, true, &monitor, &failure));
    if (runs || paper || section != NULL) {
        r2z_dump_options options = {section, command_is_terminal("-"), .paper = paper};
        command_check(r2z_dump_file(index, &options, "-", &monitor, &failure));
        explain(r2z_index_info(index), &options);
    } else {
        command_check(r2z_report_file(index, NULL, "-", false, names ? print_names : print_overview,
                                      &(struct summary){index, json, verify, files, NULL}, &monitor,
                                      &failure));
    }
    r2z_close(index);
    return 0;
}
