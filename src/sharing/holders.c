// The order of the stages: the genomes, the gaps, the chains and their sweep.
#include "sharing/holders.h"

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

bool holders_open(struct holders *self, const r2z_index *index, uint64_t k,
                  const r2z_sharing_options *options, const r2z_monitor *monitor,
                  struct error *error)
{
    static const r2z_sharing_options defaults;
    options = options != NULL ? options : &defaults;
    *self = (struct holders){.chains = {index, k, .genomes = &self->genomes},
                             .threads = options->convert.threads};
    team_open(&self->team, threads_count(self->threads, index->whole->info.n), monitor, error);
    return check_question(index, k, options, error) &&
           strings_check_whole(index->whole, monitor, error) &&
           check_section(index, SECTION_LINKS, monitor, error) &&
           gaps_open_for_genomes(&self->gaps, index, &options->convert, error) &&
           grouping_of_genomes(&self->genomes, index, options->by, monitor, error);
}

bool holders_sweep(struct holders *self)
{
    struct chains *chains = &self->chains;
    struct team *team = &self->team;
    if (!gaps_find(&self->gaps, chains->index->whole, self->threads, team->stage.monitor))
        return false;
    team_begin(team, "reading the links", chains->index->info.links);
    if (!chains_find(chains, team))
        return false;
    team_begin(team, "following the k-mers", chains->sites);
    uint64_t bytes = bytes_for(max_u64(chains->sites, chain_sweep_most_sets(chains)));
    return CHOOSE_WORDED(chain_sweep, bytes)(chains, &self->log, team);
}

struct replay holders_plan(const struct holders *self, uint64_t first, uint64_t end)
{
    return replay_plan(&self->log, (struct range){first, end},
                       REPLAY_BYTES_PER_LINK * self->chains.index->info.links + SPARE_REPLAY_BYTES,
                       &self->team);
}

void holders_free(struct holders *self)
{
    grouping_free(&self->genomes);
    chains_free(&self->chains);
    union_log_free(&self->log);
    memory_free(self->gaps.entries);
}

// Cuts the sites down to the first whose k-mers all touch a gap, or all do not. Returns whether
// they do.
static bool cut_at_gap(const struct holders *self, uint64_t place, struct range *sites)
{
    const struct chains *chains = &self->chains;
    uint64_t string = records_get(&chains->order, place, chains->string);
    uint64_t start =
        string_map_start(&chains->map, string) + sites->first - chains_first_site(chains, place);
    uint64_t limit = start + sites->end - sites->first + chains->k - 1, from = start;
    uint64_t end = gaps_next_island(&self->gaps, &from, limit, chains->k);
    if (from == start) {
        sites->end = sites->first + end - from - chains->k + 1;
        return false;
    }
    sites->end = min_u64(sites->end, sites->first + from - start);
    return true;
}

bool holders_next(const struct holders *self, struct first_cursor *cursor)
{
    const struct union_log *log = &self->log;
    const struct chains *chains = &self->chains;
    if (cursor->taken == log->firsts.count)
        return false;
    cursor->first = log->firsts.count - 1 - cursor->taken;
    uint64_t end = records_get(&log->firsts, cursor->first, log->end);
    uint64_t start = end - records_get(&log->firsts, cursor->first, log->width);
    if (start >= chains->chosen_sites)
        return false;
    cursor->sites = (struct range){max_u64(cursor->sites.end, start), end};
    cursor->place = records_seek(&chains->order, chains->first_site, cursor->place, end) - 1;
    cursor->touches_gap = self->gaps.count > 0 && cut_at_gap(self, cursor->place, &cursor->sites);
    cursor->taken += cursor->sites.end == end;
    return true;
}
