// Steps from each piece until the position is in a piece again.
#include "builder/tunnels/tunnels.h"

enum { MOST_RANKED_PIECES = 64, MOST_RANKED_WIDTH = 1 << 14 };

struct tunnel_walk {
    struct walk walk;
    const struct exchange *exchange;
    uint64_t *directory; // of the pieces
    uint64_t strings;
    struct row_notes notes;
    const struct fingerprint *of_symbol;
};

struct tunnel_lane {
    struct lane lane; // its `left` starts as UINT64_MAX
    uint64_t piece;
};

// What a lane has besides, where notes are taken.
struct noting_lane {
    uint64_t width;
    struct place passed; // by its last step
    uint64_t symbols[MOST_NOTED_SYMBOLS / 64];
};

// And where fingerprints are.
struct printing_lane {
    uint64_t symbol;         // that its last step read
    struct fingerprint read; // before that
};

// A lane that may be in a piece.
struct arrival {
    size_t lane;
    uint64_t position;
    uint64_t nearby; // no later than the first piece of its row
};

// If the lane was in a piece before its last step, this ends its tunnel there.
static bool arrives(const struct tunnel_walk *self, struct arrival arrival,
                    const struct tunnel_lane *lane)
{
    const struct exchange *exchange = self->exchange;
    const struct pieces *pieces = self->walk.pieces;
    uint64_t after = records_seek_near(&exchange->records, exchange->position, arrival.nearby,
                                       arrival.position + 1);
    if (after == arrival.nearby)
        return false;
    const uint8_t *gate = record_at(&exchange->records, after - 1);
    uint64_t offset = arrival.position - field_get(gate, exchange->position);
    if (offset >= piece_width(pieces, after - 1))
        return false;
    records_put(&exchange->records, lane->piece, exchange->to,
                field_get(gate, exchange->from) + offset);
    records_put(&pieces->records, lane->piece, pieces->length, UINT64_MAX - lane->lane.left);
    return true;
}

// A round's notes. Each is written a round later, when its row has come from memory.
struct pending_notes {
    size_t count;
    struct {
        uint32_t *at, note;
    } items[2 * WALK_LANES];
};

static void write_notes(const struct pending_notes *pending)
{
    for (size_t i = 0; i < pending->count; i++)
        *pending->items[i].at = pending->items[i].note;
}

// Each note is made in any case and kept where it counts, which spares two branches.
SPECIALIZED size_t note_step(const struct row_notes *notes, const struct lf_table *table,
                             const struct tunnel_lane *lane, struct noting_lane *noting,
                             struct pending_notes *pending, size_t count)
{
    struct place place = noting->passed;
    uint64_t symbol = lf_symbol(table, place.row), step = UINT64_MAX - lane->lane.left;
    noting->symbols[symbol / 64] |= UINT64_C(1) << symbol % 64;
    pending->items[count].at = &notes->rows[place.row][NOTE_HEAD];
    pending->items[count].note = row_note(notes, lane->piece, step);
    count += place.offset == 0;
    pending->items[count].at = &notes->rows[place.row][NOTE_END];
    pending->items[count].note = row_note(notes, lane->piece, step);
    return count + (place.offset + noting->width == lf_length(table, place.row));
}

static void note_symbols(const struct row_notes *notes, uint64_t piece, const uint64_t *symbols)
{
    for (size_t i = 0; i < notes->symbol_bytes; i++)
        notes->symbols[piece * notes->symbol_bytes + i] = (uint8_t)(symbols[i / 8] >> i % 8 * 8);
}

enum walk_kind { NARROW, WIDE, NOTING };

// Few positions are in a piece. A wide one needs a row that has any, and a narrow one is a mark or
// a string's start. The lanes that pass that test are looked up together, after the round.
// So a step is noted and printed in the next round, once it is known to be within the tunnel.
SPECIALIZED void walk_tunnels(struct tunnel_walk *self, const struct member *member,
                              enum walk_kind kind, bool prints)
{
    const struct lf_table table = *self->walk.table;
    const struct pieces *pieces = self->walk.pieces;
    const struct row_notes notes = self->notes;
    const uint64_t *directory = self->directory;
    const struct fingerprint *of_symbol = self->of_symbol;
    const uint64_t strings = self->strings;
    const unsigned mark_bits = pieces->mark_bits;
    struct dispatch dispatch = {&self->walk, .member = member};
    struct tunnel_lane lanes[WALK_LANES];
    struct noting_lane noting[WALK_LANES];
    struct printing_lane printing[WALK_LANES];
    struct pending_notes rounds[2] = {0}, *pending = rounds;
    size_t count = 0;
    do {
        size_t noted = 0;
        for (uint64_t piece; count < WALK_LANES && dispatch_next(&dispatch, &piece); count++) {
            struct place place = piece_place(pieces, piece);
            lanes[count] = (struct tunnel_lane){{lf_aim(&table, place), UINT64_MAX}, piece};
            if (kind == NOTING)
                noting[count] = (struct noting_lane){piece_width(pieces, piece), .passed = place};
            if (prints)
                printing[count] =
                    (struct printing_lane){lf_symbol(&table, place.row), PRINT_OF_NOTHING};
            lf_request(&table, lanes[count].lane.next.row);
        }
        struct arrival arrivals[WALK_LANES];
        size_t suspects = 0;
        for (size_t i = count; i-- > 0;) {
            if (kind == NOTING)
                noted = note_step(&notes, &table, &lanes[i], &noting[i], pending, noted);
            struct place place = lane_step(&table, &lanes[i].lane);
            if (kind == NOTING)
                noting[i].passed = place;
            if (prints)
                printing[i] = (struct printing_lane){
                    lf_symbol(&table, place.row),
                    print_join(printing[i].read, of_symbol[printing[i].symbol])};
            uint64_t position = lf_start(&table, place.row) + place.offset;
            arrivals[suspects] = (struct arrival){i, position, place.row};
            if (kind == NARROW) {
                suspects += (position == gates_mark(position >> mark_bits, mark_bits)) |
                            (position - table.first_string < strings);
            } else {
                suspects += row_directory_has(directory, place.row);
                __builtin_prefetch(&directory[lanes[i].lane.next.row / DIRECTORY_ROWS]);
            }
        }
        for (size_t i = 0; i < suspects; i++) {
            uint64_t nearby = arrivals[i].nearby =
                row_directory_first(directory, arrivals[i].nearby);
            __builtin_prefetch(record_at(&self->exchange->records, nearby));
            __builtin_prefetch(record_at(&self->exchange->records, nearby) + 64);
            __builtin_prefetch(record_at(&pieces->records, nearby) + 16);
        }
        if (kind == NOTING) {
            pending->count = noted;
            for (size_t i = 0; i < noted; i++)
                __builtin_prefetch(pending->items[i].at, 1);
            pending = &rounds[pending == rounds];
            write_notes(pending);
        }
        for (size_t i = 0; i < suspects; i++) {
            size_t lane = arrivals[i].lane;
            if (!arrives(self, arrivals[i], &lanes[lane]))
                continue;
            count--;
            if (kind == NOTING) {
                note_symbols(&notes, lanes[lane].piece, noting[lane].symbols);
                noting[lane] = noting[count];
            }
            if (prints) {
                self->exchange->prints[lanes[lane].piece] = printing[lane].read;
                printing[lane] = printing[count];
            }
            lanes[lane] = lanes[count];
        }
    } while (dispatch_go_on(&dispatch, count));
    write_notes(&rounds[pending == rounds]);
}

BITWISE static void tunnel_work(void *context, const struct member *member)
{
    struct tunnel_walk *self = context;
    bool prints = self->of_symbol != NULL;
    if (pieces_are_narrow(self->walk.pieces))
        walk_tunnels(self, member, NARROW, prints);
    else if (self->notes.rows == NULL)
        walk_tunnels(self, member, WIDE, prints);
    else
        walk_tunnels(self, member, NOTING, prints);
}

static void place_pieces(const struct exchange *exchange, uint64_t *directory,
                         const struct pieces *pieces, const struct lf_table *table,
                         uint8_t *starts_gate)
{
    for (uint64_t piece = 0; piece < pieces->records.count; piece++) {
        struct place place = piece_place(pieces, piece);
        lf_request(table, piece_ahead(pieces, piece));
        records_put(&exchange->records, piece, exchange->position,
                    lf_start(table, place.row) + place.offset);
        row_directory_add(directory, place.row, piece);
        starts_gate[piece] =
            pieces_are_narrow(pieces) ||
            ((place.offset > 0) | (head_state(lf_spare(table, place.row)) == HEAD_SHORT));
    }
    starts_gate[pieces->records.count] = true;
}

// A tunnel arrives within one gate, so the gates may be numbered in any order. The sweep removes
// the highest numbers first, and removing a gate takes a turn for each band that passes it by then.
// So the gates with the fewest pieces get the highest *ranks*. Among those with one piece, where
// tunnels only join, the widest go first: they lie furthest down, and each band then passes just
// one of them. Collections of genomes take 12% to 21% fewer turns than in the order of L.
static uint64_t gate_rank(uint64_t pieces, uint64_t width, uint64_t widest)
{
    return pieces > 1 ? 1 + MOST_RANKED_PIECES - min_u64(pieces, MOST_RANKED_PIECES)
                      : MOST_RANKED_PIECES + min_u64(width, widest);
}

// One pass of a counting sort: it adds each gate's width to its rank's entry. Before that, if it
// `numbers`, the gate gets the entry as its first number. The strings' starts have rank 0.
SPECIALIZED void tally_gates(const struct tunnel_walk *self, const uint8_t *starts_gate,
                             uint64_t *entries, uint64_t widest, bool numbers)
{
    const struct pieces pieces = *self->walk.pieces;
    const struct exchange exchange = *self->exchange;
    const uint64_t first_string = self->walk.table->first_string, strings = self->strings;
    for (uint64_t first = 0, end; first < pieces.records.count; first = end) {
        uint64_t width = piece_width(&pieces, first);
        for (end = first + 1; !starts_gate[end]; end++)
            width += piece_width(&pieces, end);
        bool is_start =
            records_get(&exchange.records, first, exchange.position) - first_string < strings;
        uint64_t *entry = &entries[is_start ? 0 : gate_rank(end - first, width, widest)];
        for (uint64_t piece = first, number = *entry; numbers && piece < end;
             number += piece_width(&pieces, piece++))
            records_put(&exchange.records, piece, exchange.from, number);
        *entry += width;
    }
}

static bool number_pieces(const struct tunnel_walk *self, struct error *error)
{
    const struct pieces *pieces = self->walk.pieces;
    uint64_t widest = min_u64(pieces->records.count, MOST_RANKED_WIDTH),
             ranks = MOST_RANKED_PIECES + widest + 1;
    uint8_t *starts_gate = memory_new(pieces->records.count + 1, 1, error);
    uint64_t *firsts = starts_gate != NULL ? memory_new(ranks + 1, sizeof *firsts, error) : NULL;
    bool ok = firsts != NULL;
    if (ok) {
        place_pieces(self->exchange, self->directory, pieces, self->walk.table, starts_gate);
        tally_gates(self, starts_gate, firsts + 1, widest, false);
        for (uint64_t rank = 1; rank < ranks; rank++)
            firsts[rank] += firsts[rank - 1];
        tally_gates(self, starts_gate, firsts, widest, true);
    }
    memory_free(starts_gate, firsts);
    return ok;
}

// Where the gates hold every position, each tunnel is one step. A position's number is then its
// distance from the first string's start, so nothing is looked up.
static void step_once(const struct exchange *exchange, const struct fingerprint *of_symbol,
                      const struct pieces *pieces, const struct lf_table *table)
{
    const uint64_t n = table->n, first = table->first_string;
    for (uint64_t piece = 0; piece < pieces->records.count; piece++) {
        struct place place = piece_place(pieces, piece), image = lf_aim(table, place);
        uint64_t from = lf_start(table, place.row) + place.offset;
        uint64_t to = lf_start(table, image.row) + image.offset;
        uint8_t *gate = record_at(&exchange->records, piece);
        field_put(gate, exchange->from, from - first + (from < first ? n : 0));
        field_put(gate, exchange->to, to - first + (to < first ? n : 0));
        records_put(&pieces->records, piece, pieces->length, 1);
        if (of_symbol != NULL)
            exchange->prints[piece] = of_symbol[lf_symbol(table, place.row)];
    }
}

bool tunnels_walk(struct exchange *exchange, const struct row_notes *notes,
                  const struct fingerprint *of_symbol, struct pieces *pieces,
                  const struct lf_table *table, const struct params *params, struct team *team)
{
    *exchange = (struct exchange){0};
    exchange->from = records_add_field(&exchange->records, pieces->positions);
    exchange->to = records_add_field(&exchange->records, pieces->positions);
    if (of_symbol != NULL && (exchange->prints = memory_new(
                                  pieces->records.count, sizeof *of_symbol, team->error)) == NULL)
        return false;
    if (pieces->positions == table->n) {
        bool ok = records_allocate(&exchange->records, pieces->records.count, team->error);
        if (ok)
            step_once(exchange, of_symbol, pieces, table);
        return ok;
    }
    exchange->position = records_add_field(&exchange->records, table->n);
    struct tunnel_walk self = {
        {table, .pieces = pieces}, exchange, row_directory_new(table->rows, team->error),
        params->strings,           *notes,   of_symbol};
    bool ok = self.directory != NULL &&
              records_allocate(&exchange->records, pieces->records.count, team->error) &&
              number_pieces(&self, team->error) &&
              walk_pieces(&self.walk, table, pieces, "walking the tunnels", team, tunnel_work);
    memory_free(self.directory);
    return ok;
}

void exchange_free(struct exchange *exchange)
{
    records_free(&exchange->records);
    memory_free(exchange->prints);
    exchange->prints = NULL;
}

// Notes save a tenth of a build of bacteria or of source code.
// The notes are held beside the induction. With fewer rows for each piece the two would pass the
// search's memory, which is the peak.
enum { ROWS_PER_NOTED_PIECE = 20, FEWEST_STEP_BITS = 7 };

bool row_notes_open(struct row_notes *notes, const struct pieces *pieces,
                    const struct lf_table *table, uint64_t sigma, unsigned step_bits,
                    struct error *error)
{
    uint64_t count = pieces->records.count;
    // Where the gates hold every position, there is no walk.
    if (sigma > MOST_NOTED_SYMBOLS || bits_for(count) > 32 - FEWEST_STEP_BITS ||
        pieces->positions == table->n ||
        (count > table->rows / ROWS_PER_NOTED_PIECE && step_bits == 0))
        return true;
    notes->piece_bits = step_bits > 0 ? 32 - step_bits : bits_for(count);
    assert(bits_for(count) <= notes->piece_bits);
    notes->symbol_bytes = (size_t)divide_up(sigma, 8);
    notes->symbols = memory_new(count, notes->symbol_bytes, error);
    return notes->symbols != NULL && MEMORY_NEW(notes->rows, table->rows, error);
}

void row_notes_free(struct row_notes *notes)
{
    memory_free(notes->rows, notes->symbols);
    *notes = (struct row_notes){0};
}
