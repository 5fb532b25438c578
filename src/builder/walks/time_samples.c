// Walks from all marks at once and links the pieces.
#include "builder/walks/time_samples.h"

#include "base/keys.h"
#include "base/memory.h"
#include "format/bounds.h"
#include "index/lanes.h"

enum { ROWS_PER_MARK = 32, FEWEST_MARKS = 1 << 17, LEAST_SPACING = 32 };
enum { ROWS_PER_COUNT = 8, ROUNDS_PER_REPORT = 1 << 10, PIECES_PER_CLAIM = 16 };

// In `next`: the piece ends on the end marker in the row that the other bits give.
#define ENDS_STRING (UINT64_C(1) << 63)

// The first `strings` pieces start at the end markers' images, the others at the marks.
struct piece {
    struct place start;
    uint64_t length, next;
};

struct sampler {
    struct move_table table;
    uint64_t marker, strings;
    uint64_t *marker_rows; // rising
    uint64_t spacing_mask;
    unsigned spacing_bits;
    struct piece *pieces;
    uint64_t count;
    uint64_t *first_piece; // of every ROWS_PER_COUNT-th row's marks
    shared_word claimed;
    struct team *team;
};

// A row's marks are evenly spaced from this offset on. It is a hash, so that the marks are spread
// over the text even where all the runs start in one part of it, and a walk needs no table.
#define FIRST_MARK(row, spacing_mask)                                                              \
    ((((row) << 13) + ((row) << 8) + ((row) << 3) + (row) + ((row) >> 5)) & (spacing_mask))

static inline uint64_t marks_in(const struct sampler *sampler, uint64_t row)
{
    struct move move = table_get(&sampler->table, row);
    uint64_t covered = move.length + sampler->spacing_mask - FIRST_MARK(row, sampler->spacing_mask);
    return move.symbol == sampler->marker ? 0 : covered >> sampler->spacing_bits;
}

static uint64_t piece_at(const struct sampler *sampler, struct place mark)
{
    uint64_t piece = sampler->first_piece[mark.row / ROWS_PER_COUNT];
    for (uint64_t row = mark.row - mark.row % ROWS_PER_COUNT; row < mark.row; row++)
        piece += marks_in(sampler, row);
    return piece + (mark.offset >> sampler->spacing_bits);
}

static bool place_marks(struct sampler *sampler, uint64_t n, struct error *error)
{
    uint64_t rows = sampler->table.rows;
    uint64_t spacing = max_u64(n / max_u64(rows / ROWS_PER_MARK, FEWEST_MARKS), LEAST_SPACING);
    sampler->spacing_bits = bits_for(spacing - 1);
    sampler->spacing_mask = low_mask(sampler->spacing_bits);
    sampler->first_piece = memory_new(rows / ROWS_PER_COUNT + 1, sizeof(uint64_t), error);
    uint64_t capacity = 0;
    sampler->count = sampler->strings;
    sampler->pieces =
        memory_grow(NULL, &capacity, sampler->count + n / spacing, sizeof *sampler->pieces, error);
    if (sampler->first_piece == NULL || sampler->pieces == NULL)
        return false;
    for (uint64_t row = 0, string = 0; row < rows; row++) {
        if (row % ROWS_PER_COUNT == 0)
            sampler->first_piece[row / ROWS_PER_COUNT] = sampler->count;
        struct move move = table_get(&sampler->table, row);
        if (move.symbol == sampler->marker) {
            sampler->marker_rows[string] = row;
            sampler->pieces[string++].start = move.to;
        }
        uint64_t marks = marks_in(sampler, row);
        if (marks == 0)
            continue;
        struct piece *pieces =
            memory_grow(sampler->pieces, &capacity, sampler->count + marks, sizeof *pieces, error);
        if (pieces == NULL)
            return false;
        sampler->pieces = pieces;
        for (uint64_t i = 0; i < marks; i++)
            pieces[sampler->count++].start = (struct place){
                row, FIRST_MARK(row, sampler->spacing_mask) + (i << sampler->spacing_bits)};
    }
    return true;
}

static bool start_lane(struct sampler *sampler, struct claim *claim, struct lanes *lanes, size_t i)
{
    uint64_t piece = claim_next(claim, &sampler->claimed, PIECES_PER_CLAIM);
    if (piece >= sampler->count)
        return false;
    // A walk steps off its own mark; one from an image may meet a mark at once.
    bool at_mark = piece >= sampler->strings;
    struct place place = sampler->pieces[piece].start;
    lanes_set(lanes, i, at_mark ? table_aim(&sampler->table, place, false) : place, at_mark,
              SYMBOLS_BOUND, piece);
    return true;
}

// The lane has just stepped off a mark or an end marker.
static void end_lane(const struct sampler *sampler, const struct lanes *lanes, size_t i,
                     struct place place)
{
    struct piece *piece = &sampler->pieces[lanes->tag.lane[i]];
    bool at_marker = table_get(&sampler->table, place.row).symbol == sampler->marker;
    piece->length = lanes->clock.lane[i] - !at_marker;
    piece->next = at_marker ? ENDS_STRING | place.row : piece_at(sampler, place);
}

SPECIALIZED void walk_pieces(struct sampler *sampler, unsigned member, bool one_word)
{
    const struct move_table table = sampler->table;
    const uint64_t marker = sampler->marker;
    const uint64_t spacing_mask = sampler->spacing_mask;
    struct lanes lanes = {0};
    struct claim claim = {0, 0};
    while (lanes.count < LANES && start_lane(sampler, &claim, &lanes, lanes.count))
        continue;
    uint64_t done = 0;
    for (uint64_t rounds = 1; lanes.count > 0; rounds++) {
        struct round round = {0};
        union lane_array rows, offsets, ended;
        lane_vector any_ended = {0};
        while (lanes_round(&lanes, &table, one_word, &round)) {
            size_t block = round.block;
            lane_vector at_mark =
                LANES_EQUAL(round.offset & spacing_mask, FIRST_MARK(round.row, spacing_mask));
            any_ended |= ended.block[block] =
                (at_mark | LANES_EQUAL(round.symbol, marker)) & round.stepped;
            rows.block[block] = round.row;
            offsets.block[block] = round.offset;
        }
        for (size_t i = lanes_any(&any_ended) ? lanes.count : 0; i-- > 0;) {
            if (!ended.lane[i])
                continue;
            end_lane(sampler, &lanes, i, (struct place){rows.lane[i], offsets.lane[i]});
            done += lanes.clock.lane[i];
            if (!start_lane(sampler, &claim, &lanes, i))
                lanes_remove(&lanes, i);
        }
        if (rounds % ROUNDS_PER_REPORT == 0) {
            if (!team_advance(sampler->team, member, done))
                return;
            done = 0;
        }
    }
}

VECTORIZED static void sampler_work(void *context, unsigned member)
{
    struct sampler *sampler = context;
    if (sampler->table.two_words)
        walk_pieces(sampler, member, false);
    else
        walk_pieces(sampler, member, true);
}

// The rank, among the table's end markers, of the one that a last piece names.
static uint64_t marker_rank(const struct sampler *sampler, uint64_t next)
{
    return keys_rank(sampler->marker_rows, sampler->strings, next & ~ENDS_STRING);
}

// Under FL the walk from an image ends on the marker of its string, and those stand in order.
static void find_strings(struct time_samples *samples, const struct sampler *sampler)
{
    for (uint64_t image = 0; image < sampler->strings; image++) {
        uint64_t next = image;
        while (!(next & ENDS_STRING))
            next = sampler->pieces[next].next;
        samples->ends[marker_rank(sampler, next)].marker = image;
    }
}

// Under LF the walk from image i spells string i, and ends on the marker before that string in L.
static void link_pieces(struct time_samples *samples, const struct sampler *sampler, bool forward)
{
    const struct piece *pieces = sampler->pieces;
    if (forward && sampler->strings > 1)
        find_strings(samples, sampler);
    for (uint64_t string = 0; string < sampler->strings; string++) {
        uint64_t next = forward ? samples->ends[string].marker : string;
        for (; !(next & ENDS_STRING); next = pieces[next].next) {
            if (pieces[next].length > 0)
                samples->items[samples->count++] =
                    (struct time_sample){samples->reached, pieces[next].start};
            samples->reached += pieces[next].length;
            samples->ends[string].length += pieces[next].length;
        }
        if (!forward)
            samples->ends[string].marker = marker_rank(sampler, next);
    }
}

bool time_samples_take(struct time_samples *samples, const struct move_table *table,
                       const struct params *params, struct team *team)
{
    struct error *error = team->error;
    struct sampler sampler = {
        .table = *table, .marker = params->marker, .strings = params->strings, .team = team};
    *samples = (struct time_samples){0};
    sampler.marker_rows = memory_new(sampler.strings, sizeof *sampler.marker_rows, error);
    bool ok = sampler.marker_rows != NULL && place_marks(&sampler, params->n, error) &&
              team_run(team, sampler_work, &sampler);
    if (ok) {
        samples->items = memory_new(sampler.count, sizeof *samples->items, error);
        samples->ends = memory_new(sampler.strings, sizeof *samples->ends, error);
        ok = samples->items != NULL && samples->ends != NULL;
    }
    if (ok)
        link_pieces(samples, &sampler, params_forward(params));
    memory_free(sampler.marker_rows);
    memory_free(sampler.pieces);
    memory_free(sampler.first_piece);
    return ok;
}

void time_samples_free(struct time_samples *samples)
{
    memory_free(samples->items);
    memory_free(samples->ends);
    *samples = (struct time_samples){0};
}
