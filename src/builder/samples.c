// Walks the tunnels with their pieces' times. Where a tunnel's first position is a row's head, or
// its last one ends a row, that is a sample. No position is in two tunnels, so no threads meet.
#include "builder/samples.h"

#include "base/record_sort.h"
#include "builder/lanes.h"

struct sample_walk {
    struct walk walk;
    const struct induction *induction;
    bool forward;
    const struct samples *samples; // with one for each row, and one more for the last position
    shared_word *first_times;      // for each symbol
};

struct sample_lane {
    struct lane lane;
    uint64_t width;
    uint64_t time;           // of its first position
    uint64_t last, earliest; // less that time, modulo 2^64
};

// In a forward index the symbol of a position in L stands one earlier in S. Time 0 has the last end
// marker, and counts as no time at all.
SPECIALIZED struct sample_lane enter(const struct sample_walk *self, uint64_t piece)
{
    const struct induction *induction = self->induction;
    const uint8_t *times = record_at(&induction->times, piece);
    struct lane lane = lane_enter(self->walk.table, self->walk.pieces, piece);
    uint64_t first = field_get(times, induction->first);
    return (struct sample_lane){lane, piece_width(self->walk.pieces, piece),
                                first + lane_first_delay(lane, self->forward),
                                field_get(times, induction->last) - first,
                                field_get(times, induction->earliest) - self->forward - first};
}

static void sample_work(void *context, unsigned member)
{
    struct sample_walk *self = context;
    const struct lf_table table = *self->walk.table;
    const struct samples samples = *self->samples;
    const uint64_t tick = lane_tick(self->forward);
    shared_word *first_times = self->first_times;
    struct dispatch dispatch = {&self->walk, .member = member};
    struct sample_lane lanes[TUNNEL_LANES];
    uint8_t unwanted[3 * sizeof(uint64_t)]; // takes what is no sample, which spares a branch
    size_t count = 0;
    do {
        for (uint64_t piece; count < TUNNEL_LANES && dispatch_next(&dispatch, &piece);)
            lanes[count++] = enter(self, piece);
        for (size_t i = count; i-- > 0;) {
            struct sample_lane *lane = &lanes[i];
            struct place place = lane_step(&table, &lane->lane);
            __builtin_prefetch(record_at(&samples.heads, lane->lane.next.row), 1);
            __builtin_prefetch(record_at(&samples.heads, lane->lane.next.row + 3), 1);
            uint8_t *sample = record_at(&samples.heads, place.row);
            bool ends_row = place.offset + lane->width == lf_length(&table, place.row);
            field_put(record_if(place.offset == 0, sample, unwanted), samples.time, lane->time);
            field_put(record_if(ends_row, sample + samples.heads.size, unwanted), samples.above,
                      lane->time + lane->last);
            earliest_note(&first_times[lf_symbol(&table, place.row)], lane->time + lane->earliest);
            lane->time += tick;
            if (lane->lane.left == 0)
                *lane = lanes[--count];
        }
    } while (dispatch_go_on(&dispatch, count));
}

// Adds the LCPs, and drops the rows that go on with a run. Each long head starts a piece.
static void keep_run_heads(struct samples *result, const struct induction *induction,
                           const struct lf_table *lf_table, uint64_t marker)
{
    const struct samples samples = *result;
    const struct lf_table table = *lf_table;
    const struct pieces *pieces = &induction->pieces;
    field_put(samples.heads.bytes, samples.above,
              records_get(&samples.heads, table.rows, samples.above));
    uint64_t kept = 0;
    for (uint64_t row = 0, piece = 0, previous = marker; row < table.rows; row++) {
        uint64_t symbol = lf_symbol(&table, row), lcp = *lf_head_lcp(&table, row);
        if (lcp >= HEAD_LONG) {
            while (piece_place(pieces, piece).row < row)
                piece++;
            lcp = records_get(&induction->lcps, piece, induction->lcp);
        }
        uint8_t *sample = record_at(&samples.heads, kept);
        record_copy(sample, record_at(&samples.heads, row), samples.heads.size);
        field_put(sample, samples.lcp, lcp);
        kept += (symbol != previous) | (symbol == marker);
        previous = symbol;
    }
    result->heads.count = kept;
}

static bool order_symbols(struct samples *samples, const shared_word *first_times,
                          const struct params *params, struct team *team)
{
    samples->symbol = records_add_field(&samples->symbols, params->sigma);
    samples->first_time = records_add_field(&samples->symbols, params->n);
    if (!records_allocate(&samples->symbols, params->sigma, team->error))
        return false;
    for (uint64_t symbol = 0; symbol < params->sigma; symbol++) {
        uint8_t *record = record_at(&samples->symbols, symbol);
        field_put(record, samples->symbol, symbol);
        field_put(record, samples->first_time,
                  min_u64(earliest_time(&first_times[symbol]), params->n - 1));
    }
    return records_sort(&samples->symbols, samples->first_time, params->n, team);
}

bool samples_take(struct samples *samples, const struct induction *induction,
                  const struct lf_table *table, const struct params *params, struct crew *crew)
{
    *samples = (struct samples){0};
    samples->time = records_add_field(&samples->heads, params->n);
    samples->above = records_add_field(&samples->heads, params->n);
    samples->lcp = records_add_field(&samples->heads, induction->longest_lcp);
    struct sample_walk self = {
        .induction = induction, .forward = params_forward(params), .samples = samples};
    self.first_times = memory_new(params->sigma, sizeof *self.first_times, crew->error);
    bool ok =
        self.first_times != NULL &&
        records_allocate(&samples->heads, table->rows + 1, crew->error) &&
        walk_run(&self.walk, table, &induction->pieces, "sampling the runs", crew, sample_work) &&
        order_symbols(samples, self.first_times, params, &crew->team);
    if (ok)
        keep_run_heads(samples, induction, table, params->marker);
    memory_free(self.first_times);
    return ok;
}

void samples_free(struct samples *samples)
{
    records_free(&samples->heads);
    records_free(&samples->symbols);
}
