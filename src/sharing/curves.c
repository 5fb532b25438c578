// The histogram of the k-mers by their genomes, and the mean curves that follow from it.
#include "sharing/holders.h"

// A term this small adds nothing to a mean, and the later ones of its series are smaller.
#define NEGLIGIBLE 1e-30L

struct curve_point {
    uint64_t kmers;
    long double missed, core; // the mean k-mers in none, and in all, of m genomes
};

// Of all the choices of m among N genomes, the share that lies within j given ones is
// C(j, m) / C(N, m). That is the share for m - 1, times (j - m + 1) / (N - m + 1). A k-mer in i
// genomes is in all that are chosen with j = i, and in none of them with j = N - i.
static void add_series(struct curve_point *points, uint64_t genomes, uint64_t i, bool in_all)
{
    uint64_t j = in_all ? i : genomes - i;
    long double mean = (long double)points[i].kmers;
    for (uint64_t m = 1; m <= j && mean > NEGLIGIBLE; m++) {
        mean = mean * (long double)(j - m + 1) / (long double)(genomes - m + 1);
        *(in_all ? &points[m].core : &points[m].missed) += mean;
    }
}

// Returns the number of k-mers. With both strands, each was counted once for each.
static uint64_t fill_points(struct curve_point *points, const struct holders *holders,
                            const shared_word *counts)
{
    for (struct first_cursor at = {0}; holders_next(holders, &at);)
        if (!at.touches_gap)
            points[counts[at.first]].kmers += at.sites.end - at.sites.first;
    uint64_t all = 0;
    for (uint64_t i = 1; i <= holders->genomes.count; i++) {
        all += points[i].kmers >>= holders->chains.index->info.both_strands;
        add_series(points, holders->genomes.count, i, true);
        add_series(points, holders->genomes.count, i, false);
    }
    return all;
}

r2z_status r2z_sharing(const r2z_index *index, uint64_t k, const r2z_sharing_options *options,
                       bool (*take)(void *context, const r2z_sharing_row *row), void *context,
                       const r2z_monitor *monitor, r2z_error *error)
{
    struct error failure = {.subject = index->file.name};
    struct holders holders;
    shared_word *counts = NULL;
    struct curve_point *points = NULL;
    bool ok =
        holders_open(&holders, index, k, options, monitor, &failure) && holders_sweep(&holders) &&
        (counts = replay_run(holders_plan(&holders, 0, holders.genomes.count), &holders.team)) !=
            NULL &&
        MEMORY_NEW(points, holders.genomes.count + 1, &failure);
    uint64_t all = ok ? fill_points(points, &holders, counts) : 0;
    for (uint64_t m = 1; ok && m <= holders.genomes.count; m++) {
        // In one genome the two are the same, and must not be rounded apart.
        long double pan = m == 1 ? points[m].core : (long double)all - points[m].missed;
        ok = take(context,
                  &(r2z_sharing_row){m, points[m].kmers, (double)pan, (double)points[m].core}) ||
             CANCELLED(&failure);
    }
    memory_free(points, counts);
    holders_free(&holders);
    return call_end(&failure, error);
}
