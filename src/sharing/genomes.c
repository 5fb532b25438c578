// The k-mers of each genome, and its row of the matrix of all pairs.
#include <math.h>

#include "sharing/holders.h"

struct genome {
    uint64_t kmers, private_kmers; // with both strands, twice as many
    char number[NUMBER_BYTES];     // its label, if it has no other
};

struct census {
    bool with_pairs;
    struct error *error;
    struct holders holders;
    struct replay replay;
    struct pairs pairs;
    uint64_t *sums; // the k-mers of the log's firsts before each one, and of them all
    struct genome *genomes;
};

static bool add_up_firsts(struct census *self)
{
    uint64_t firsts = self->holders.log.firsts.count;
    if (!MEMORY_NEW(self->sums, firsts + 1, self->error))
        return false;
    for (struct first_cursor at = {0}; holders_next(&self->holders, &at);)
        if (!at.touches_gap)
            self->sums[at.first + 1] += at.sites.end - at.sites.first;
    for (uint64_t i = 0; i < firsts; i++)
        self->sums[i + 1] += self->sums[i];
    return true;
}

// A genome that joins the set gains all the later k-mers, and one that leaves loses them again.
static bool take_change(void *context, const struct change *change, struct error *error)
{
    struct census *self = context;
    uint64_t later = self->sums[self->holders.log.firsts.count] - self->sums[change->first];
    struct genome *genomes = self->genomes + change->block * self->replay.words * 64;
    for (size_t word = 0; word < self->replay.words; word++, genomes += 64)
        for (uint64_t bits = change->before[word] ^ change->after[word]; bits != 0;
             bits &= bits - 1) {
            int bit = __builtin_ctzll(bits);
            genomes[bit].kmers += change->after[word] >> bit & 1 ? later : -later;
        }
    return !self->with_pairs || pairs_take_change(&self->pairs, change, error);
}

static bool count(struct census *self)
{
    struct holders *holders = &self->holders;
    const struct chains *chains = &holders->chains;
    self->replay = holders_plan(holders, 0, holders->genomes.count);
    self->replay.take = take_change;
    self->replay.context = self;
    if (!MEMORY_NEW(self->genomes, holders->genomes.count, self->error) || !add_up_firsts(self) ||
        (self->with_pairs && !pairs_open(&self->pairs, self->replay, self->error)))
        return false;
    shared_word *counts = replay_run(self->replay, &holders->team);
    records_free(&holders->log.unions);
    // A k-mer that one genome holds has its first occurrence there.
    for (struct first_cursor at = {0}; counts != NULL && holders_next(holders, &at);)
        if (!at.touches_gap && counts[at.first] == 1)
            self->genomes[records_get(&chains->order, at.place, chains->genome) - FIRST_GENOME]
                .private_kmers += at.sites.end - at.sites.first;
    bool ok = counts != NULL &&
              (!self->with_pairs || pairs_fill(&self->pairs, counts, self->sums, &holders->team));
    memory_free(counts);
    return ok;
}

struct row {
    uint64_t *shared;
    double *jaccard, *distance;
};

// With s shared k-mers and d others, 2j / (1 + j) is 1 / (1 + d / 2s).
static void fill_row(const struct census *self, uint64_t own, struct row row)
{
    const struct chains *chains = &self->holders.chains;
    for (uint64_t i = 0; i < chains->genomes->count; i++) {
        uint64_t others = pairs_difference(&self->pairs, own, i);
        uint64_t shared = (self->genomes[own].kmers + self->genomes[i].kmers - others) / 2;
        row.shared[i] = shared >> chains->index->info.both_strands;
        row.jaccard[i] = shared > 0 ? (double)shared / (double)(shared + others) : 0;
        row.distance[i] = shared > 0
                              ? log1p((double)others / (double)(2 * shared)) / (double)chains->k
                              : i != own;
    }
}

static void pass_on(struct census *self, bool (*take)(void *context, const r2z_genome *genome),
                    void *context)
{
    const struct grouping *groups = &self->holders.genomes;
    const bool halved = self->holders.chains.index->info.both_strands;
    const char **labels = memory_new(groups->count, sizeof *labels, self->error);
    struct row row = {0};
    bool ok = labels != NULL &&
              (!self->with_pairs ||
               (MEMORY_NEW(row.shared, groups->count, self->error) &&
                (row.jaccard = memory_new(groups->count, sizeof(double), self->error)) != NULL &&
                (row.distance = memory_new(groups->count, sizeof(double), self->error)) != NULL));
    for (uint64_t i = 0; ok && i < groups->count; i++)
        labels[i] =
            groups->labels != NULL
                ? grouping_next_label(groups, i > 0 ? labels[i - 1] : NULL)
                : string_label(&(struct string){.number = i, .name = ""}, self->genomes[i].number);
    team_begin(&self->holders.team, "listing the genomes", groups->count);
    for (uint64_t i = 0; ok && i < groups->count; i++) {
        if (self->with_pairs)
            fill_row(self, i, row);
        r2z_genome genome = {i,
                             groups->count,
                             labels,
                             self->genomes[i].kmers >> halved,
                             self->genomes[i].private_kmers >> halved,
                             row.shared,
                             row.jaccard,
                             row.distance};
        ok = (take(context, &genome) || CANCELLED(self->error)) &&
             team_advance(&self->holders.team, 1);
    }
    memory_free(labels, row.shared, row.jaccard, row.distance);
}

r2z_status r2z_sharing_genomes(const r2z_index *index, uint64_t k, bool pairs,
                               const r2z_sharing_options *options,
                               bool (*take)(void *context, const r2z_genome *genome), void *context,
                               const r2z_monitor *monitor, r2z_error *error)
{
    struct error failure = {.subject = index->file.name};
    struct census self = {pairs, .error = &failure};
    if (holders_open(&self.holders, index, k, options, monitor, &failure) &&
        holders_sweep(&self.holders) && count(&self))
        pass_on(&self, take, context);
    memory_free(self.sums, self.genomes);
    pairs_free(&self.pairs);
    holders_free(&self.holders);
    return call_end(&failure, error);
}
