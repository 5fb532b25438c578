// The order of the stages: the genomes, the gaps, the chains, their sweep, and its replay.
#include "sharing/holders.h"

#include "base/progress.h"
#include "call.h"
#include "index/check.h"
#include "sharing/induction/chain_sweep.h"

// What the replay's sets may take: about as much as the sweep's queue has given back.
enum { REPLAY_BYTES_PER_LINK = 12, SPARE_REPLAY_BYTES = 4 << 20 };

static bool check_question(const r2z_index *index, uint64_t k, const r2z_sharing_options *options,
                           struct error *error)
{
    if (k == 0)
        return FAIL(error, R2Z_USAGE, NULL, "K is at least 1");
    if (index->info.both_strands && k % 2 == 0)
        return FAIL(error, R2Z_USAGE, NULL,
                    "with both strands K must be odd, since a K-mer of even length can be its own "
                    "reverse complement, and the strands' counts could not be halved");
    return call_check_threads(options->convert.threads, error) &&
           index_check_links(index, "counting shared k-mers", error);
}

static bool find_leader(struct holders *self, const char *label, struct error *error)
{
    const char *noun = grouping_noun(self->genomes.by);
    enum lookup found = grouping_find(&self->genomes, label, &self->chains.leader, error);
    if (found == LOOKUP_UNKNOWN)
        return FAIL_WITH(error, R2Z_CAUSE_GROUPING, R2Z_DATA, NULL,
                         "each genome is a %s, and none is called '%.300s'", noun, label);
    if (found == LOOKUP_AMBIGUOUS)
        return FAIL(error, R2Z_DATA, NULL, "more than one %s is called '%.300s'", noun, label);
    self->chains.has_leader = found == LOOKUP_FOUND;
    return self->chains.has_leader &&
           names_check_for_bed(self->chains.index, &self->genomes, self->chains.leader, error);
}

static bool count(struct holders *self, uint32_t threads, const r2z_monitor *monitor,
                  struct error *error)
{
    struct chains *chains = &self->chains;
    const r2z_info *info = &chains->index->whole->info;
    struct stage stage = {monitor, "reading the links", info->links, error};
    struct team team = {threads_count(threads, info->n), .progress = stage_progress(&stage),
                        .error = error};
    if (!chains_find(chains, &team))
        return false;
    stage = (struct stage){monitor, "following the k-mers", chains->sites, error};
    team.done = 0;
    uint64_t bytes = bytes_for(max_u64(chains->sites, chain_sweep_most_sets(chains)));
    if (!CHOOSE_WORDED(chain_sweep, bytes)(chains, &self->log, &team))
        return false;
    stage = (struct stage){monitor, "counting the genomes", 0, error};
    self->counts = union_log_replay(
        &self->log, REPLAY_BYTES_PER_LINK * info->links + SPARE_REPLAY_BYTES, &team);
    records_free(&self->log.unions);
    return self->counts != NULL;
}

bool holders_find(struct holders *self, const r2z_index *index, uint64_t k, const char *leader,
                  const r2z_sharing_options *options, const r2z_monitor *monitor,
                  struct error *error)
{
    static const r2z_sharing_options defaults;
    options = options != NULL ? options : &defaults;
    self->chains = (struct chains){index, k, .genomes = &self->genomes};
    return check_question(index, k, options, error) &&
           strings_check_whole(index->whole, monitor, error) &&
           check_sections(index, (enum section_id[]){SECTION_LINKS, SECTION_UNKNOWN}, monitor,
                          error) &&
           gaps_open_for_genomes(&self->gaps, index, &options->convert, error) &&
           grouping_of_genomes(&self->genomes, index, options->by, monitor, error) &&
           (leader == NULL || find_leader(self, leader, error)) &&
           gaps_find(&self->gaps, index->whole, options->convert.threads, monitor) &&
           count(self, options->convert.threads, monitor, error);
}

void holders_free(struct holders *self)
{
    grouping_free(&self->genomes);
    chains_free(&self->chains);
    records_free(&self->log.unions);
    records_free(&self->log.firsts);
    records_free(&self->log.copies);
    memory_free(self->counts);
    memory_free(self->gaps.entries);
}

// Cuts sites of one string down to the first whose k-mers all touch a gap, or all do not. Returns
// whether they do.
static bool cut_at_gap(const struct holders *self, uint64_t *place, struct share *sites)
{
    const struct chains *chains = &self->chains;
    *place = records_seek(&chains->order, chains->first_site, *place, sites->first + 1) - 1;
    uint64_t string = records_get(&chains->order, *place, chains->string);
    uint64_t start =
        string_map_start(&chains->map, string) + sites->first - chains_first_site(chains, *place);
    uint64_t limit = start + sites->end - sites->first + chains->k - 1, from = start;
    uint64_t end = gaps_next_island(&self->gaps, &from, limit, chains->k);
    if (from == start) {
        sites->end = sites->first + end - from - chains->k + 1;
        return false;
    }
    sites->end = min_u64(sites->end, sites->first + from - start);
    return true;
}

bool holders_next(const struct holders *self, struct first_cursor *cursor, struct share *sites,
                  uint64_t *count)
{
    const struct union_log *log = &self->log;
    if (cursor->taken == log->firsts.count)
        return false;
    uint64_t i = log->firsts.count - 1 - cursor->taken,
             end = records_get(&log->firsts, i, log->end);
    *sites =
        (struct share){max_u64(cursor->site, end - records_get(&log->firsts, i, log->width)), end};
    *count = atomic_load_explicit(&self->counts[i], memory_order_relaxed);
    if (*count > 0 && self->gaps.count > 0 && cut_at_gap(self, &cursor->place, sites))
        *count = 0;
    cursor->site = sites->end;
    cursor->taken += sites->end == end;
    return true;
}
