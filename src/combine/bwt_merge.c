// Walks the shorter part's strings from their ends, and beside each suffix its gap in the other
// part, the host. A suffix whose symbol is that of the row at its gap lengthens that row. Any other
// is an insertion, at its gap plus its own position. The result is the lengthened rows, parted by
// those.
#include "combine/bwt_part.h"

#include "combine/host_table.h"
#include "combine/insertions.h"
#include "gauge.h"
#include "lf/lanes.h"

// The strings' ends are enough starts if each thread gets so many times the longest string.
enum { STRINGS_PER_THREAD = 12 };

enum { MOST_HELD = 512, MANY_STRINGS = 1 << 14, STRINGS_PER_CLAIM = 8, ROWS_PER_REPORT = 1 << 20 };

// About what a run of either part takes. The insertions come on top.
enum { RUN_BYTES = 22 };

struct merge {
    struct walk walk;
    struct lf_table walked;
    struct host_table host;
    uint64_t strings;       // of the walked part
    struct place first_gap; // that of their empty suffixes
    struct footholds footholds;

    shared_word *gains; // of each row of the host
    struct insertions insertions;
    shared_word steps;
};

struct merge_lane {
    struct lane lane; // its `left` starts as UINT64_MAX
    struct place gap;
};

static struct merge_lane enter(const struct merge *self, uint64_t number)
{
    if (number < self->strings)
        return (struct merge_lane){{{0, number}, UINT64_MAX}, self->first_gap};
    struct foothold foothold = self->footholds.items[number - self->strings];
    return (struct merge_lane){{foothold.place, UINT64_MAX}, foothold.gap};
}

// A walk ends at a marker, or before the foothold of another.
static void merge_work(void *context, const struct member *member)
{
    struct merge *self = context;
    const struct lf_table walked = self->walked, host = self->host.table;
    const uint64_t abreast = self->walk.per_claim;
    const uint64_t most =
        min_u64(max_u64(divide_up(self->walk.count, member->count), abreast), WALK_LANES);
    shared_word *gains = self->gains;
    struct dispatch dispatch = {&self->walk, .member = member, .counts_steps = true};
    struct merge_lane lanes[WALK_LANES];
    struct insertion held[MOST_HELD];
    size_t count = 0, met = 0;
    uint64_t steps = 0;
    do {
        // Footholds that are claimed together start together.
        for (uint64_t number;
             (count + abreast <= most || dispatch.claim.next < dispatch.claim.end) &&
             dispatch_next(&dispatch, &number);)
            lanes[count++] = enter(self, number);
        for (size_t i = count; i-- > 0;) {
            struct merge_lane *lane = &lanes[i];
            struct place place = lane_step(&walked, &lane->lane);
            if (UNLIKELY(*lf_spare(&walked, place.row)) && lane->lane.left < UINT64_MAX - 1 &&
                footholds_have(&self->footholds, place)) {
                *lane = lanes[--count];
                continue;
            }
            struct place gap = lf_settle(&host, lane->gap);
            uint64_t symbol = lf_symbol(&walked, place.row);
            uint64_t position = lf_start(&walked, place.row) + place.offset;
            if (UNLIKELY(lf_symbol(&host, gap.row) != symbol))
                met = insertion_add(held, met,
                                    (struct insertion){position, position, place.row,
                                                       lf_start(&host, gap.row) + gap.offset});
            else
                atomic_fetch_add_explicit(&gains[gap.row], 1, memory_order_relaxed);
            steps++;
            lane->gap = host_step(&self->host, &host, gap, symbol);
            __builtin_prefetch(&gains[lane->gap.row], 1);
            if (UNLIKELY(symbol == 0))
                *lane = lanes[--count];
        }
        if (UNLIKELY(met > MOST_HELD - WALK_LANES)) {
            if (!insertions_add(&self->insertions, held, met, member->error))
                member->team->stopped = true;
            met = 0;
        }
    } while (dispatch_go_on(&dispatch, count));
    self->steps += steps;
    (void)insertions_add(&self->insertions, held, met, member->error);
}

// Of equal suffixes, the first part's are the smaller.
static bool walk(struct merge *self, struct bwt_part *walked, struct bwt_part *host,
                 bool host_is_first, struct team *team)
{
    struct params params = {.n = walked->n, .sigma = walked->sigma};
    bool ok = lf_table_build(&self->walked, &walked->runs, &params, team);
    records_free(&walked->runs.records);
    bool has_starts = walked->n / walked->longest >= (uint64_t)STRINGS_PER_THREAD * team->size;
    if (!ok || !uncrowd(&self->walked, &params, team) ||
        !host_table_build(&self->host, &host->runs, host->n, host->sigma, team) ||
        !(has_starts ||
          footholds_find(&self->footholds, &self->walked, walked->strings, &self->host, team)) ||
        !MEMORY_NEW(self->gains, self->host.table.rows, team->error))
        return false;
    self->strings = walked->strings;
    self->first_gap =
        lf_settle(&self->host.table, (struct place){0, host_is_first ? host->strings : 0});
    self->walk = (struct walk){&self->walked, .count = self->strings + self->footholds.count};
    self->walk.per_claim =
        max_u64(self->footholds.abreast, self->strings > MANY_STRINGS ? STRINGS_PER_CLAIM : 1);
    insertions_open(&self->insertions, &self->walked, &self->host.table, team);
    team_begin(team, "merging", walked->n);
    ok = walk_run(&self->walk, walked->n, team, merge_work);
    records_free(&self->host.by_symbol);
    // LF leads no two positions to one, so the walks end. But they may miss a cycle without a
    // marker.
    return ok &&
           (self->steps == walked->n ||
            FAIL(team->error, R2Z_DATA, NULL, "damaged: the runs of an index are no BWT")) &&
           insertions_join(&self->insertions, team);
}

static bool write_runs(const struct merge *self, struct run_batch *batch, uint64_t n,
                       struct team *team)
{
    const struct lf_table host = self->host.table;
    const struct insertions insertions = self->insertions;
    r2z_run rest = {0, 0};
    bool ok = true;
    for (uint64_t i = 0, row = 0, done = 0; ok && i <= insertions.records.count; i++) {
        const uint8_t *next =
            i < insertions.records.count ? record_at(&insertions.records, i) : NULL;
        uint64_t start =
            next == NULL ? n : field_get(next, insertions.gap) + field_get(next, insertions.first);
        assert(done <= start);
        while (ok && done < start) {
            if (rest.length == 0) {
                assert(row + 1 < host.rows);
                rest = (r2z_run){lf_symbol(&host, row), lf_length(&host, row) + self->gains[row]};
                ok = ++row % ROWS_PER_REPORT != 0 || team_advance(team, 0);
            }
            uint64_t length = min_u64(rest.length, start - done);
            ok = ok && run_batch_add(batch, (r2z_run){rest.symbol, length});
            rest.length -= length;
            done += length;
        }
        if (ok && next != NULL) {
            r2z_run run = {lf_symbol(&self->walked, field_get(next, insertions.row)),
                           field_get(next, insertions.length)};
            ok = run_batch_add(batch, run);
            done += run.length;
        }
    }
    return ok && run_batch_flush(batch);
}

bool bwt_parts_merge(struct bwt_part *first, struct bwt_part *second, struct team *team)
{
    if (second->n >= SYMBOLS_BOUND - 1 - first->n)
        return FAIL(team->error, R2Z_LIMIT, NULL, "the inputs together pass the limit of n < 2^48");
    bool host_is_first = second->n <= first->n;
    struct bwt_part *host = host_is_first ? first : second,
                    *walked = host_is_first ? second : first;
    uint64_t need = RUN_BYTES * (host->runs.records.count + walked->runs.records.count);
    gauge_expect(team->stage.monitor,
                 (struct forecast){{need, need}, .advice = "that is for merging its parts"});
    struct merge self = {0};
    struct runs runs = {0};
    struct run_batch batch = {&runs, .error = team->error};
    bool ok = progress_report(team_begin(team, "preparing to merge", 0), 0) &&
              walk(&self, walked, host, host_is_first, team) &&
              write_runs(&self, &batch, first->n + second->n, team);
    records_free(&self.walked.records);
    host_table_free(&self.host);
    records_free(&self.insertions.records);
    memory_free(self.footholds.items, self.footholds.places, self.gains);
    records_free(&first->runs.records);
    first->runs = runs.array;
    first->n += second->n;
    first->strings += second->strings;
    first->longest = max_u64(first->longest, second->longest);
    bwt_part_free(second);
    return ok;
}
