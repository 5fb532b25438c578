// Walks the tunnels with their pieces' times. Where a tunnel's first position is a row's head, or
// its last one ends a row, that is a sample. No position is in two tunnels, so no threads meet.
//
// Where the first walk took notes, those give the samples. Only a few tunnels are then walked
// again: the ones too long for a note, and the ones in which a symbol first occurs.
#include "builder/links/links.h"

enum { AHEAD = 16, ROWS_PER_GIVING = 1 << 18 };

// The times of a tunnel's first step: that of its first position, and that of its last.
struct entry_times {
    uint64_t of[2];
};

struct sample_walk {
    struct walk walk;
    const struct lf_table *table;
    const struct induction *induction;
    bool forward;
    const struct samples *samples; // with one for each row, and one more for the last position
    shared_word *first_times;      // for each symbol
    const struct row_notes *notes;
    struct entry_times *entries; // for each piece, while the notes are read
    bool *again;                 // for each piece, whether it is walked; null for all
    uint64_t marker;
    shared_word heads;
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
    struct lane lane = lane_enter(self->table, &self->induction->pieces, piece);
    uint64_t first = field_get(times, induction->first);
    return (struct sample_lane){lane, piece_width(&self->induction->pieces, piece),
                                first + lane_first_delay(lane, self->forward),
                                field_get(times, induction->last) - first,
                                field_get(times, induction->earliest) - self->forward - first};
}

// The samples of one round. Each is written a round later, when its record has come from memory.
struct found {
    size_t count;
    struct {
        uint8_t *at;
        uint64_t time;
    } items[2 * WALK_LANES];
};

// It is noted in any case and kept where it counts, which spares a branch.
SPECIALIZED void note(struct found *found, size_t *count, bool is_sample, uint8_t *at,
                      uint64_t time)
{
    found->items[*count].at = at;
    found->items[*count].time = time;
    *count += is_sample;
}

static void write_found(const struct found *found, struct field field)
{
    field.offset = 0;
    for (size_t i = 0, count = found->count; i < count; i++)
        field_put(found->items[i].at, field, found->items[i].time);
}

static void sample_work(void *context, const struct member *member)
{
    struct sample_walk *self = context;
    const struct lf_table table = *self->table;
    const struct samples samples = *self->samples;
    const uint64_t tick = lane_tick(self->forward);
    shared_word *first_times = self->first_times;
    struct dispatch dispatch = {&self->walk, .member = member};
    struct sample_lane lanes[WALK_LANES];
    struct found rounds[2] = {0}, *found = rounds;
    size_t count = 0;
    do {
        for (uint64_t piece; count < WALK_LANES && dispatch_next(&dispatch, &piece);)
            if (self->again == NULL || self->again[piece])
                lanes[count++] = enter(self, piece);
        size_t noted = 0;
        for (size_t i = count; i-- > 0;) {
            struct sample_lane *lane = &lanes[i];
            struct place place = lane_step(&table, &lane->lane);
            uint8_t *sample = record_at(&samples.rows, place.row);
            assert(place.offset + lane->width <= lf_length(&table, place.row)); // Lemma 2
            bool ends_row = place.offset + lane->width == lf_length(&table, place.row);
            note(found, &noted, place.offset == 0, sample + samples.time.offset, lane->time);
            note(found, &noted, ends_row, sample + samples.rows.size + samples.above.offset,
                 lane->time + lane->last);
            earliest_note(&first_times[lf_symbol(&table, place.row)], lane->time + lane->earliest);
            lane->time += tick;
            if (lane->lane.left == 0)
                *lane = lanes[--count];
        }
        found->count = noted;
        for (size_t i = 0; i < noted; i++)
            __builtin_prefetch(found->items[i].at, 1);
        found = &rounds[found == rounds];
        write_found(found, samples.time);
    } while (dispatch_go_on(&dispatch, count));
    write_found(&rounds[found == rounds], samples.time);
}

// A spoiled note gives some time, which the walk then replaces.
static void read_notes(void *context, const struct member *member)
{
    const struct sample_walk *self = context;
    const struct samples samples = *self->samples;
    const struct row_notes notes = *self->notes;
    const struct entry_times *entries = self->entries;
    const uint64_t tick = lane_tick(self->forward), mask = low_mask(notes.piece_bits);
    struct range share = member_share(member, self->table->rows);
    for (uint64_t row = share.first; row < share.end;) {
        uint64_t first = row, end = min_u64(row + ROWS_PER_GIVING, share.end);
        for (; row < end; row++) {
            const uint32_t *ahead = notes.rows[min_u64(row + AHEAD, end - 1)];
            __builtin_prefetch(&entries[ahead[NOTE_HEAD] & mask]);
            __builtin_prefetch(&entries[ahead[NOTE_END] & mask]);
            uint64_t head = notes.rows[row][NOTE_HEAD], last = notes.rows[row][NOTE_END];
            head = entries[head & mask].of[NOTE_HEAD] + (head >> notes.piece_bits) * tick;
            last = entries[last & mask].of[NOTE_END] + (last >> notes.piece_bits) * tick;
            records_put(&samples.rows, row, samples.time, head);
            records_put(&samples.rows, row + 1, samples.above, last);
        }
        memory_give_back(notes.rows + first, notes.rows + end);
    }
}

// Passes do not overlap in time, so a symbol first occurs in the earliest pass that has it. The
// pass at time 0 is left out of that, since in a forward index its first position does not count.
static bool take_notes(struct sample_walk *self, const struct params *params, struct team *team)
{
    const struct row_notes *notes = self->notes;
    const struct induction *induction = self->induction;
    uint64_t pieces = induction->pieces.records.count;
    struct first_pass {
        uint64_t time, piece;
    } *firsts = memory_new(params->sigma, sizeof *firsts, team->error);
    bool ok = firsts != NULL && MEMORY_NEW(self->again, pieces, team->error) &&
              MEMORY_NEW(self->entries, pieces, team->error);
    for (uint64_t symbol = 0; ok && symbol < params->sigma; symbol++)
        firsts[symbol].time = params->n;
    for (uint64_t piece = 0; ok && piece < pieces; piece++) {
        struct sample_lane lane = enter(self, piece);
        uint64_t time = records_get(&induction->times, piece, induction->earliest);
        self->entries[piece] = (struct entry_times){{lane.time, lane.time + lane.last}};
        self->again[piece] = time == 0 || !row_notes_hold(notes, lane.lane.left);
        const uint8_t *symbols = notes->symbols + piece * notes->symbol_bytes;
        for (uint64_t symbol = 0; time > 0 && symbol < params->sigma; symbol++)
            if (time < firsts[symbol].time && symbols[symbol / 8] >> symbol % 8 & 1)
                firsts[symbol] = (struct first_pass){time, piece};
    }
    for (uint64_t symbol = 0; ok && symbol < params->sigma; symbol++)
        self->again[firsts[symbol].piece] = true;
    ok = ok && team_run(team, team_members(team, self->table->rows), read_notes, self);
    memory_free(firsts, self->entries);
    return ok;
}

// Adds the LCPs, unless a search has. Each long head starts a wide piece. A row that goes on with a
// run gets the time n.
static void finish_share(void *context, const struct member *member)
{
    struct sample_walk *self = context;
    const struct samples samples = *self->samples;
    const struct lf_table table = *self->table;
    const struct induction *induction = self->induction;
    const struct pieces pieces = induction->pieces;
    const uint64_t marker = self->marker;
    struct range share = member_share(member, table.rows);
    uint64_t piece = records_seek(&pieces.records, pieces.row, 0, share.first);
    uint64_t previous = share.first > 0 ? lf_symbol(&table, share.first - 1) : marker, heads = 0;
    for (uint64_t row = share.first; row < share.end; row++) {
        uint8_t *sample = record_at(&samples.rows, row);
        uint64_t symbol = lf_symbol(&table, row), lcp;
        if (pieces_are_narrow(&pieces)) {
            lcp = field_get(sample, samples.lcp);
        } else if (head_state(lf_spare(&table, row)) == HEAD_SHORT) {
            lcp = head_short_lcp(lf_spare(&table, row));
        } else {
            while (piece_place(&pieces, piece).row < row)
                piece++;
            assert(piece_place(&pieces, piece).row == row &&
                   piece_place(&pieces, piece).offset == 0);
            lcp = records_get(&induction->lcps, piece, induction->lcp);
        }
        bool is_head = (symbol != previous) | (symbol == marker);
        field_put(sample, samples.time, is_head ? field_get(sample, samples.time) : table.n);
        field_put(sample, samples.lcp, lcp);
        heads += is_head;
        previous = symbol;
    }
    self->heads += heads;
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
                  struct row_notes *notes, const struct lf_table *table,
                  const struct params *params, struct team *team)
{
    *samples = (struct samples){0};
    samples->time = records_add_field(&samples->rows, params->n);
    samples->above = records_add_field(&samples->rows, params->n);
    bool is_narrow = pieces_are_narrow(&induction->pieces);
    samples->lcp =
        records_add_field(&samples->rows, is_narrow ? params->n : induction->longest_lcp);
    struct sample_walk self = {.table = table,
                               .induction = induction,
                               .notes = notes,
                               .forward = params_forward(params),
                               .samples = samples,
                               .marker = params->marker};
    team_begin(team, "sampling the runs", 0);
    bool ok = MEMORY_NEW(self.first_times, params->sigma, team->error) &&
              records_allocate(&samples->rows, table->rows + 1, team->error) &&
              (notes->rows == NULL || take_notes(&self, params, team));
    row_notes_free(notes);
    ok = ok &&
         walk_pieces(&self.walk, table, &induction->pieces, "sampling the runs", team,
                     sample_work) &&
         (!is_narrow || short_lcps_find_all(&samples->rows, samples->lcp, table, params, team)) &&
         order_symbols(samples, self.first_times, params, team);
    if (ok)
        field_put(samples->rows.bytes, samples->above,
                  records_get(&samples->rows, --samples->rows.count, samples->above));
    ok = ok && team_run(team, team_members(team, table->rows), finish_share, &self);
    samples->heads = self.heads;
    memory_free(self.first_times, self.again);
    return ok;
}

void samples_free(struct samples *samples)
{
    records_free(&samples->rows);
    records_free(&samples->symbols);
}
