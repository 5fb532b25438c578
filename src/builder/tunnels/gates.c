// Finds the pieces.
//
// A wide piece is what a gate has of one row. Every such piece holds a *seed*: a position that
// makes its class a gate, or one beside a long head. So the seeds are listed and sorted, each
// learns of the nearest short seams in its row, and seeds that no such seam parts become one piece.
#include "builder/tunnels/gates.h"

// Extra gates keep the tunnels short, so that there are enough for all the lanes and threads.
enum { ROWS_PER_GATE = 1024, ROWS_PER_MARK = 32, FEWEST_MARKS = 1 << 17, LEAST_MARK_SPACING = 32 };

enum { BLOCKS_PER_REPORT = 256, AHEAD = 48 };

struct seeds {
    struct records records;
    struct field position, row;
    // The offsets of the last short seam up to the seed and of the first after it, among those that
    // lie in its row and between it and the next seed either way. Without one, that is the row's
    // start or its length.
    struct field seam_above, seam_below;
};

// What the threads share.
struct sowing {
    struct seeds seeds;
    struct lf_table table;
    const struct short_lcps *lcps;
    uint64_t marker, spacing;
    struct team *team;
    unsigned members;
    struct member_states own; // each one's seeds, while they are listed
    uint64_t *directory;      // once they are sorted
};

SPECIALIZED bool add_seed(struct seeds *seeds, const struct lf_table *table, struct place place,
                          struct error *error)
{
    if (!records_reserve(&seeds->records, seeds->records.count + 1, error))
        return false;
    uint8_t *seed = record_at(&seeds->records, seeds->records.count++);
    place = lf_settle(table, place);
    field_put(seed, seeds->position, lf_start(table, place.row) + place.offset);
    field_put(seed, seeds->row, place.row);
    field_put(seed, seeds->seam_above, 0);
    field_put(seed, seeds->seam_below, lf_length(table, place.row));
    return true;
}

static void list_share(void *context, const struct member *member)
{
    const struct sowing *self = context;
    const struct lf_table table = self->table;
    const struct places frontier = self->lcps->frontier;
    const uint64_t spacing = self->spacing, marker = self->marker;
    struct seeds *seeds = member_state(&self->own, member->number);
    struct error *error = member->error;
    struct range share = member_share(member, table.rows);
    bool ok = true;
    for (uint64_t row = share.first, extra = divide_up(row, spacing) * spacing;
         ok && row < share.end; row++) {
        struct place head = {row, 0};
        enum head_state state = head_state(lf_spare(&table, row));
        if (state != HEAD_SHORT || row == extra)
            ok = add_seed(seeds, &table, head, error);
        extra += row == extra ? spacing : 0;
        if (ok && state != HEAD_SHORT)
            ok = add_seed(seeds, &table, (struct place){row - 1, lf_length(&table, row - 1) - 1},
                          error);
        if (ok && (state == HEAD_WAITS || lf_symbol(&table, row) == marker))
            ok = add_seed(seeds, &table, lf_aim(&table, head), error);
    }
    share = member_share(member, frontier.records.count);
    for (uint64_t i = share.first; ok && i < share.end; i++)
        ok = add_seed(seeds, &table, places_get(&frontier, i), error);
}

static bool list_seeds(struct sowing *self)
{
    struct error *error = self->team->error;
    if (!member_states_new(&self->own, self->members, sizeof self->seeds, error))
        return false;
    for (unsigned i = 0; i < self->members; i++)
        *(struct seeds *)member_state(&self->own, i) = self->seeds;
    bool ok = team_run(self->team, self->members, list_share, self);
    self->seeds = *(struct seeds *)member_state(&self->own, 0);
    for (unsigned i = 1; i < self->members; i++) {
        struct seeds *own = member_state(&self->own, i);
        ok = ok &&
             records_append(&self->seeds.records, own->records.bytes, own->records.count, error);
        records_free(&own->records);
    }
    memory_free(self->own.room.block);
    return ok;
}

// The seam lies in a row that has seeds, and the first of those is not before `from`.
SPECIALIZED void show_seam(const struct seeds *seeds, struct place seam, uint64_t position,
                           uint64_t from)
{
    uint64_t next = records_seek_near(&seeds->records, seeds->position, from, position);
    uint8_t *seed = record_at(&seeds->records, next);
    if (next < seeds->records.count && field_get(seed, seeds->row) == seam.row &&
        seam.offset > field_get(seed, seeds->seam_above))
        field_put(seed, seeds->seam_above, seam.offset);
    if (next == 0)
        return;
    seed -= seeds->records.size;
    if (field_get(seed, seeds->row) == seam.row && seam.offset < field_get(seed, seeds->seam_below))
        field_put(seed, seeds->seam_below, seam.offset);
}

// Most seams lie in rows without seeds. The others are picked out first, without a branch.
BITWISE static void show_block(const struct sowing *self, const uint8_t *bytes,
                               struct seam_block block, struct range rows)
{
    const struct seeds seeds = self->seeds;
    const struct lf_table table = self->table;
    const uint64_t *directory = self->directory;
    struct place seam = {block.first_row, 0}, batch[SEAMS_PER_BLOCK] = {0};
    size_t count = 0;
    for (uint64_t i = 0; i < block.count; i++) {
        seam_list_read(bytes, &block.bit, &seam);
        batch[count] = seam;
        count += row_directory_has(directory, seam.row) &
                 (seam.row - rows.first < rows.end - rows.first);
    }
    for (size_t i = 0; i < count; i++) {
        __builtin_prefetch(record_at(&table.records, batch[i].row));
        __builtin_prefetch(record_at(&seeds.records, row_directory_first(directory, batch[i].row)));
    }
    for (size_t i = 0; i < count; i++)
        show_seam(&seeds, batch[i], lf_start(&table, batch[i].row) + batch[i].offset,
                  row_directory_first(directory, batch[i].row));
}

// A seam changes only seeds of its own row, so each thread takes the seams in a share of the rows.
static void show_share(void *context, const struct member *member)
{
    const struct sowing *self = context;
    struct range rows = member_share(member, self->table.rows);
    for (unsigned i = 0; i < self->lcps->lists; i++) {
        const struct seam_list *list = &self->lcps->inner[i];
        for (uint64_t k = 0; k < list->block_count; k++) {
            if (list->blocks[k].first_row < rows.end && list->blocks[k].last_row >= rows.first)
                show_block(self, list->bytes, list->blocks[k], rows);
            if (k % BLOCKS_PER_REPORT == 0 && !member_advance(member, 0))
                return;
        }
    }
}

static bool bound_seeds(struct sowing *self)
{
    const struct seeds seeds = self->seeds;
    uint64_t *directory = self->directory = row_directory_new(self->table.rows, self->team->error);
    if (directory == NULL)
        return false;
    for (uint64_t i = 0; i < seeds.records.count; i++)
        row_directory_add(directory, records_get(&seeds.records, i, seeds.row), i);
    bool ok = team_run(self->team, self->members, show_share, self);
    memory_free(directory);
    return ok;
}

static bool open_pieces(struct pieces *pieces, const struct lf_table *table, uint64_t most,
                        uint64_t widest, uint64_t longest, struct error *error)
{
    pieces->row = records_add_field(&pieces->records, table->rows);
    pieces->offset = records_add_field(&pieces->records, table->longest);
    pieces->width = records_add_field(&pieces->records, widest);
    pieces->length = records_add_field(&pieces->records, longest);
    bool ok = records_allocate(&pieces->records, most, error);
    pieces->records.count = 0;
    return ok;
}

static void add_piece(struct pieces *pieces, struct place place, uint64_t width)
{
    uint8_t *piece = record_at(&pieces->records, pieces->records.count++);
    field_put(piece, pieces->row, place.row);
    field_put(piece, pieces->offset, place.offset);
    field_put(piece, pieces->width, width);
    pieces->positions += width;
}

static void join_seeds(struct pieces *pieces, const struct seeds *seeds,
                       const struct lf_table *table)
{
    const struct records *records = &seeds->records;
    for (uint64_t i = 0; i < records->count; i++) {
        struct place first = {records_get(records, i, seeds->row),
                              records_get(records, i, seeds->seam_above)};
        lf_request(table, records_get(records, min_u64(i + AHEAD, records->count - 1), seeds->row));
        uint64_t length = lf_length(table, first.row);
        while (i + 1 < records->count && records_get(records, i, seeds->seam_below) == length &&
               records_get(records, i + 1, seeds->row) == first.row)
            i++;
        add_piece(pieces, first, records_get(records, i, seeds->seam_below) - first.offset);
    }
}

// At depth 0 every head is long and no seam is short, so each row is a piece.
static bool take_rows(struct pieces *pieces, const struct lf_table *table, struct error *error)
{
    if (!open_pieces(pieces, table, table->rows, table->longest, 1, error))
        return false;
    for (uint64_t row = 0; row < table->rows; row++)
        add_piece(pieces, (struct place){row, 0}, lf_length(table, row));
    return true;
}

bool gates_find_wide(struct pieces *pieces, const struct lf_table *table,
                     const struct params *params, struct depth_limit limit, uint64_t spacing,
                     struct team *team)
{
    struct short_lcps lcps;
    struct sowing self = {.table = *table,
                          .lcps = &lcps,
                          .marker = params->marker,
                          .spacing = spacing > 0 ? spacing : ROWS_PER_GATE,
                          .team = team,
                          .members = team_members(team, table->rows)};
    struct seeds *seeds = &self.seeds;
    seeds->position = records_add_field(&seeds->records, table->n);
    seeds->row = records_add_field(&seeds->records, table->rows);
    seeds->seam_above = records_add_field(&seeds->records, table->longest);
    seeds->seam_below = records_add_field(&seeds->records, table->longest);
    bool ok = short_lcps_find(&lcps, table, params, limit, team);
    *pieces = (struct pieces){.depth = (unsigned)lcps.depth};
    if (lcps.depth == 0) {
        short_lcps_free(&lcps);
        return ok && take_rows(pieces, table, team->error);
    }
    team_begin(team, "finding the gates", 0);
    ok = ok && list_seeds(&self) &&
         records_sort(&seeds->records, seeds->position, table->n, team) && bound_seeds(&self);
    short_lcps_free(&lcps);
    // A tunnel passes no class twice, and each level has at most one seam for each row.
    uint64_t longest = min_u64(table->n, pieces->depth * table->rows + 1);
    ok = ok &&
         open_pieces(pieces, table, seeds->records.count, table->longest, longest, team->error);
    if (ok)
        join_seeds(pieces, seeds, table);
    records_free(&seeds->records);
    return ok;
}

bool gates_find_narrow(struct pieces *pieces, const struct lf_table *table,
                       const struct params *params, uint64_t spacing, struct error *error)
{
    if (spacing == 0)
        spacing = max_u64(table->n / max_u64(table->rows / ROWS_PER_MARK, FEWEST_MARKS),
                          LEAST_MARK_SPACING);
    *pieces = (struct pieces){.mark_bits = bits_for(spacing - 1)};
    if (!open_pieces(pieces, table, (table->n >> pieces->mark_bits) + 1 + params->strings, 1,
                     table->n, error))
        return false;
    // The marks and the strings' starts are merged.
    uint64_t start = table->first_string, starts_end = start + params->strings;
    for (uint64_t block = 0, row = 0;;) {
        uint64_t mark = gates_mark(block, pieces->mark_bits);
        uint64_t position = start < starts_end ? min_u64(mark, start) : mark;
        if (position >= table->n)
            return true;
        block += position == mark;
        start += position == start;
        struct place place = lf_settle(table, (struct place){row, position - lf_start(table, row)});
        add_piece(pieces, place, 1);
        row = place.row;
    }
}
