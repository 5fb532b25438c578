// Gathers a parse's figures and prints them.
#include "tools/stats.h"

#include <inttypes.h>

#include "tools/command.h"
#include "tools/histogram.h"
#include "tools/progress.h"

struct tally {
    const r2z_index *index;
    const r2z_info *info;
    const r2z_convert_options *options;
    enum report report;

    uint64_t phrases, literals, longest;
    struct histogram lengths;
    r2z_measures measures; // if the index has links
};

static bool take(void *context, const r2z_phrase *phrase, bool reverse)
{
    (void)reverse;
    struct tally *tally = context;
    bool has_symbol = tally->options->triples || phrase->length == 0;
    uint64_t covered = phrase->length + has_symbol;
    tally->phrases++;
    tally->literals += phrase->length == 0;
    tally->longest = covered > tally->longest ? covered : tally->longest;
    histogram_add(&tally->lengths, covered);
    return true;
}

static double per_phrase(const struct tally *tally, uint64_t count)
{
    return tally->phrases == 0 ? 0 : (double)count / (double)tally->phrases;
}

// A selection has no links of its own to be measured.
static bool is_measured(const struct tally *tally)
{
    return tally->report != REPORT_COUNT && tally->info->links > 0 && !tally->info->selection;
}

static void print_stats(const struct tally *tally, bool json, FILE *file)
{
    const r2z_info *info = tally->info;
    uint64_t n = info->both_strands ? info->length : info->n;
    fprintf(file,
            json ? "{\n  \"n\": %" PRIu64 ",\n  \"r\": %" PRIu64 ",\n  \"z\": %" PRIu64
                   ",\n  \"n_per_z\": %.3f,\n  \"r_per_z\": %.3f,\n  \"literals\": %" PRIu64
                   ",\n  \"longest\": %" PRIu64 ",\n  \"direction\": \"%s\",\n"
                 : "n          %" PRIu64 "\nr          %" PRIu64 "\nz          %" PRIu64
                   "\nn/z        %.3f\nr/z        %.3f\nliterals   %" PRIu64 "\nlongest    %" PRIu64
                   "\ndirection  %s\n",
            n, info->r, tally->phrases, per_phrase(tally, n), per_phrase(tally, info->r),
            tally->literals, tally->longest, command_direction(info->direction));
    if (tally->options->triples)
        fputs(json ? "  \"triples\": true,\n" : "z counts   triples\n", file);
    if (info->both_strands)
        fputs(json ? "  \"both_strands\": true,\n"
                   : "strands    r, delta and repeat are those of both strands\n",
              file);
    const r2z_measures *measures = &tally->measures;
    double delta =
        measures->delta_k == 0 ? 0 : (double)measures->delta_distinct / (double)measures->delta_k;
    if (info->selection)
        fputs(json ? "  \"r_is_of_whole_index\": true,\n"
                   : "selection  r is that of the whole index, also in r/z\n",
              file);
    if (is_measured(tally))
        fprintf(file,
                json ? "  \"delta\": %.6f,\n  \"delta_k\": %" PRIu64
                       ",\n  \"longest_repeat\": %" PRIu64 ",\n"
                     : "delta      %.3f\nat k       %" PRIu64 "\nrepeat     %" PRIu64 "\n",
                delta, measures->delta_k, measures->longest_repeat);
    else if (json)
        fputs("  \"delta\": null,\n  \"delta_k\": null,\n  \"longest_repeat\": null,\n", file);
    if (info->selection)
        command_say(
            "delta and the longest repeat are left out, since only the whole index has them");
    else if (info->links == 0)
        command_say("delta and the longest repeat need links, which this index does not have");
    if (json) {
        fputs("  \"histogram\": ", file);
        histogram_print_json(&tally->lengths, file);
        fputs("\n}\n", file);
    } else {
        histogram_draw(&tally->lengths, "phrase length", file);
    }
}

static r2z_status print(void *context, FILE *file, r2z_error *error)
{
    struct tally *tally = context;
    r2z_status status =
        r2z_convert_strands(tally->index, tally->options, take, tally, command_monitor(), error);
    if (status == R2Z_OK && is_measured(tally))
        status =
            r2z_measure(tally->index, &tally->measures, NULL, NULL, 0, command_monitor(), error);
    progress_clear();
    if (status == R2Z_OK && tally->report == REPORT_COUNT)
        fprintf(file, "%" PRIu64 "\n", tally->phrases);
    else if (status == R2Z_OK)
        print_stats(tally, tally->report == REPORT_JSON, file);
    return status;
}

uint64_t stats_report(const r2z_index *index, const r2z_convert_options *options,
                      enum report report, const char *output)
{
    struct tally tally = {
        .index = index, .info = r2z_index_info(index), .options = options, .report = report};
    r2z_error error;
    command_check(r2z_report_file(index, output, print, &tally, command_monitor(), &error), &error);
    if (report != REPORT_COUNT)
        command_say_whose_r(tally.info);
    if (is_measured(&tally))
        command_doubt(index, R2Z_DOUBT_GAPS);
    return tally.phrases;
}
