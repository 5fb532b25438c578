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

    FILE *growth; // if not null, gets a line for each string
    uint64_t strings, string_start, phrases_before;
};

static bool take(void *context, const r2z_phrase *phrase)
{
    struct tally *tally = context;
    bool has_symbol = tally->options->triples || phrase->length == 0;
    uint64_t covered = phrase->length + has_symbol;
    tally->phrases++;
    tally->literals += phrase->length == 0;
    tally->longest = covered > tally->longest ? covered : tally->longest;
    histogram_add(&tally->lengths, covered);
    if (tally->growth == NULL || !has_symbol || phrase->symbol != tally->info->marker)
        return true;
    uint64_t end = phrase->position + covered;
    fprintf(tally->growth, "%" PRIu64 "\t%" PRIu64 "\t%" PRIu64 "\t%" PRIu64 "\n", tally->strings++,
            end - 1 - tally->string_start, tally->phrases - tally->phrases_before, tally->phrases);
    tally->string_start = end;
    tally->phrases_before = tally->phrases;
    return !ferror(tally->growth);
}

static double per_phrase(const struct tally *tally, uint64_t count)
{
    return tally->phrases == 0 ? 0 : (double)count / (double)tally->phrases;
}

static void print_stats(const struct tally *tally, bool json, FILE *file)
{
    const r2z_info *info = tally->info;
    fprintf(file,
            json ? "{\n  \"n\": %" PRIu64 ",\n  \"r\": %" PRIu64 ",\n  \"z\": %" PRIu64
                   ",\n  \"n_per_z\": %.3f,\n  \"r_per_z\": %.3f,\n  \"literals\": %" PRIu64
                   ",\n  \"longest\": %" PRIu64 ",\n  \"direction\": \"%s\",\n  \"histogram\": "
                 : "n          %" PRIu64 "\nr          %" PRIu64 "\nz          %" PRIu64
                   "\nn/z        %.3f\nr/z        %.3f\nliterals   %" PRIu64 "\nlongest    %" PRIu64
                   "\ndirection  %s\n",
            info->n, info->r, tally->phrases, per_phrase(tally, info->n),
            per_phrase(tally, info->r), tally->literals, tally->longest,
            command_direction(info->direction));
    if (json) {
        histogram_print_json(&tally->lengths, file);
        fputs("\n}\n", file);
    } else {
        histogram_draw(&tally->lengths, "phrase length", file);
    }
}

static r2z_status print(void *context, FILE *file, r2z_error *error)
{
    struct tally *tally = context;
    if (tally->report == REPORT_GROWTH) {
        tally->growth = file;
        fputs("string\tlength\tphrases\ttotal\n", file);
    }
    r2z_status status =
        r2z_convert(tally->index, tally->options, take, tally, command_monitor(), error);
    progress_clear();
    if (status == R2Z_OK && tally->report == REPORT_COUNT)
        fprintf(file, "%" PRIu64 "\n", tally->phrases);
    else if (status == R2Z_OK && tally->report != REPORT_GROWTH)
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
    return tally.phrases;
}
