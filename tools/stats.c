// The reports that are figures: z, v, and the parse's statistics.
#include <inttypes.h>

#include "tools/histogram.h"
#include "tools/monitor.h"
#include "tools/reports.h"

struct phrase_tally {
    struct request *asked;
    uint64_t literals, longest;
    struct histogram lengths;
    bool is_measured;
    r2z_measures measures;
    uint64_t v; // if it is asked for
};

static bool take(void *context, const r2z_phrase *phrase)
{
    struct phrase_tally *tally = context;
    uint64_t covered =
        phrase->length + (tally->asked->sharing.convert.triples || phrase->length == 0);
    tally->asked->phrases++;
    tally->literals += phrase->length == 0;
    tally->longest = covered > tally->longest ? covered : tally->longest;
    histogram_add(&tally->lengths, covered);
    return true;
}

static r2z_status convert(struct phrase_tally *tally)
{
    return r2z_convert(tally->asked->index, &tally->asked->sharing.convert, take, tally, &monitor,
                       &failure);
}

static r2z_status print_number(r2z_status status, FILE *file, uint64_t number)
{
    progress_clear();
    if (status == R2Z_OK)
        fprintf(file, "%" PRIu64 "\n", number);
    return status;
}

r2z_status report_count(struct request *asked)
{
    struct phrase_tally tally = {.asked = asked};
    r2z_status status = convert(&tally);
    return print_number(status, asked->file, asked->phrases);
}

r2z_status report_lex_count(struct request *asked)
{
    uint64_t v;
    r2z_status status = r2z_lex_count(asked->index, &v, &monitor, &failure);
    if (status == R2Z_OK && r2z_index_info(asked->index)->both_strands)
        command_say("this counts the phrases of both strands");
    return print_number(status, asked->file, v);
}

static void print_stats(const struct phrase_tally *tally, FILE *file)
{
    const struct request *asked = tally->asked;
    const r2z_info *info = r2z_index_info(asked->index);
    bool json = asked->json;
    uint64_t n = info->both_strands ? info->length : info->n;
    double z = (double)asked->phrases;
    const char *r = command_name_of_r(info);
    char r_per_z[32];
    snprintf(r_per_z, sizeof r_per_z, json ? "%s_per_z" : "%s/z", r);
    fprintf(file,
            json ? "{\n  \"n\": %" PRIu64 ",\n  \"%s\": %" PRIu64 ",\n  \"z\": %" PRIu64
                   ",\n  \"n_per_z\": %.3f,\n  \"%s\": %.3f,\n  \"literals\": %" PRIu64
                   ",\n  \"longest\": %" PRIu64 ",\n  \"direction\": \"%s\",\n"
                 : "n          %" PRIu64 "\n%-10s %" PRIu64 "\nz          %" PRIu64
                   "\nn/z        %.3f\n%-10s %.3f\nliterals   %" PRIu64 "\nlongest    %" PRIu64
                   "\ndirection  %s\n",
            n, r, info->r, asked->phrases, z > 0 ? (double)n / z : 0, r_per_z,
            z > 0 ? (double)info->r / z : 0, tally->literals, tally->longest,
            command_direction(info->direction));
    if (asked->sharing.convert.triples)
        fputs(json ? "  \"triples\": true,\n" : "z counts   triples\n", file);
    if (info->both_strands)
        fprintf(file,
                json ? "  \"both_strands\": true,\n"
                     : "strands    %s, %sdelta and repeat are those of both strands\n",
                r, asked->lex_count ? "v, " : "");
    if (info->selection)
        fputs(json ? "  \"r_is_of_whole_index\": true,\n"
                   : "selection  the runs are those of the whole index\n",
              file);
    if (asked->lex_count)
        fprintf(file, json ? "  \"v\": %" PRIu64 ",\n" : "v          %" PRIu64 "\n", tally->v);
    const r2z_measures *measures = &tally->measures;
    double delta =
        measures->delta_k == 0 ? 0 : (double)measures->delta_distinct / (double)measures->delta_k;
    if (tally->is_measured)
        fprintf(file,
                json ? "  \"delta\": %.6f,\n  \"delta_k\": %" PRIu64
                       ",\n  \"longest_repeat\": %" PRIu64 ",\n"
                     : "delta      %.3f\nat k       %" PRIu64 "\nrepeat     %" PRIu64 "\n",
                delta, measures->delta_k, measures->longest_repeat);
    else if (json)
        fputs("  \"delta\": null,\n  \"delta_k\": null,\n  \"longest_repeat\": null,\n", file);
    if (json) {
        fputs("  \"histogram\": ", file);
        histogram_print_json(&tally->lengths, file);
        fputs("\n}\n", file);
    } else {
        histogram_draw(&tally->lengths, "phrase length", file);
    }
}

// A selection has no links of its own to be measured.
r2z_status report_stats(struct request *asked)
{
    const r2z_info *info = r2z_index_info(asked->index);
    struct phrase_tally tally = {asked, .is_measured = info->links > 0 && !info->selection};
    r2z_status status =
        asked->lex_count ? r2z_lex_count(asked->index, &tally.v, &monitor, &failure) : R2Z_OK;
    if (status == R2Z_OK)
        status = convert(&tally);
    if (status == R2Z_OK && tally.is_measured)
        status =
            r2z_measure(asked->index, NULL, &tally.measures, NULL, NULL, 0, &monitor, &failure);
    progress_clear();
    if (status != R2Z_OK)
        return status;
    print_stats(&tally, asked->file);
    if (!tally.is_measured)
        command_say("delta and the longest repeat are left out, since %s",
                    info->selection ? "only the whole index has them" : "they need links");
    return R2Z_OK;
}
