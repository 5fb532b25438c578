// Finds the pieces.
//
// A wide piece is what a gate has of one row. Every such piece holds a *seed*: a position that
// makes its group a gate, or one beside a long head. So the seeds are listed and sorted, each
// learns of the nearest short gaps in its row, and seeds that no such gap parts become one piece.
#include "builder/gates.h"

#include "base/record_sort.h"
#include "builder/row_directory.h"

// Extra gates keep the tunnels short, so that there are enough for all the lanes and threads.
enum { ROWS_PER_GATE = 1024, ROWS_PER_MARK = 32, FEWEST_MARKS = 1 << 17, LEAST_MARK_SPACING = 32 };

enum { BATCH = 256, BATCHES_PER_REPORT = 256 };

struct seeds {
    struct records records;
    struct field position, row;
    // The offsets of the last short gap up to the seed and of the first after it, among those that
    // lie in its row and between it and the next seed either way. 0 where there is none.
    struct field gap_above, gap_below;
};

static bool add_seed(struct seeds *seeds, const struct lf_table *table, struct place place,
                     struct error *error)
{
    if (!records_reserve(&seeds->records, seeds->records.count + 1, error))
        return false;
    uint8_t *seed = record_at(&seeds->records, seeds->records.count++);
    place = lf_settle(table, place);
    field_put(seed, seeds->position, lf_start(table, place.row) + place.offset);
    field_put(seed, seeds->row, place.row);
    field_put(seed, seeds->gap_above, 0);
    field_put(seed, seeds->gap_below, 0);
    return true;
}

// At depth 0 every head is long and no row is cut, so the heads alone serve.
static bool list_seeds(struct seeds *seeds, const struct lf_table *table,
                       const struct short_lcps *lcps, uint64_t marker, uint64_t spacing,
                       struct error *error)
{
    bool ok = true;
    for (uint64_t row = 0, extra = 0; ok && row < table->rows; row++) {
        struct place head = {row, 0};
        uint8_t lcp = *lf_head_lcp(table, row);
        if (lcp >= HEAD_LONG || row == extra)
            ok = add_seed(seeds, table, head, error);
        extra += row == extra ? spacing : 0;
        if (lcps->depth == 0)
            continue;
        if (ok && lcp >= HEAD_LONG)
            ok = add_seed(seeds, table, (struct place){row - 1, lf_length(table, row - 1) - 1},
                          error);
        if (ok && (lcp == HEAD_WAITS || lf_symbol(table, row) == marker))
            ok = add_seed(seeds, table, lf_aim(table, head), error);
    }
    for (uint64_t i = 0; ok && lcps->depth > 0 && i < lcps->frontier.records.count; i++)
        ok = add_seed(seeds, table, places_get(&lcps->frontier, i), error);
    return ok;
}

// The gap lies in a row that has seeds, and the first of those is not before `from`.
static void show_gap(const struct seeds *seeds, struct place gap, uint64_t position, uint64_t from)
{
    uint64_t next = records_seek(&seeds->records, seeds->position, from, position);
    uint8_t *seed = record_at(&seeds->records, next);
    if (next < seeds->records.count && field_get(seed, seeds->row) == gap.row &&
        gap.offset > field_get(seed, seeds->gap_above))
        field_put(seed, seeds->gap_above, gap.offset);
    if (next == 0)
        return;
    seed -= seeds->records.size;
    if (field_get(seed, seeds->row) == gap.row &&
        gap.offset - 1 < field_get(seed, seeds->gap_below) - 1)
        field_put(seed, seeds->gap_below, gap.offset);
}

// Most gaps lie in rows without seeds. The others are picked out first, without a branch.
static bool show_gaps(const struct seeds *seeds, const struct lf_table *table,
                      const struct gap_list *list, const uint64_t *directory, struct team *team)
{
    const uint8_t *bytes = list->bytes;
    const uint64_t bits = list->bits, rows = table->rows;
    struct place gap = {0, 0};
    for (uint64_t bit = 0, batches = 1; bit < bits; batches++) {
        struct place batch[BATCH];
        size_t count = 0;
        while (count < BATCH && bit < bits) {
            gap_list_read(bytes, &bit, rows, &gap);
            batch[count] = gap;
            count += row_directory_has(directory, gap.row);
        }
        for (size_t i = 0; i < count; i++) {
            __builtin_prefetch(record_at(&table->records, batch[i].row));
            __builtin_prefetch(
                record_at(&seeds->records, row_directory_first(directory, batch[i].row)));
        }
        for (size_t i = 0; i < count; i++)
            show_gap(seeds, batch[i], lf_start(table, batch[i].row) + batch[i].offset,
                     row_directory_first(directory, batch[i].row));
        if (batches % BATCHES_PER_REPORT == 0 && !team_advance(team, 0, 0))
            return false;
    }
    return true;
}

static bool bound_seeds(const struct seeds *seeds, const struct lf_table *table,
                        const struct short_lcps *lcps, struct team *team)
{
    uint64_t *directory = row_directory_new(table->rows, team->error);
    bool ok = directory != NULL;
    for (uint64_t i = 0; ok && i < seeds->records.count; i++)
        row_directory_add(directory, records_get(&seeds->records, i, seeds->row), i);
    for (unsigned i = 0; ok && i < lcps->lists; i++)
        ok = show_gaps(seeds, table, &lcps->inner[i], directory, team);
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
                              records_get(records, i, seeds->gap_above)};
        while (i + 1 < records->count && records_get(records, i, seeds->gap_below) == 0 &&
               records_get(records, i + 1, seeds->row) == first.row)
            i++;
        uint64_t end = records_get(records, i, seeds->gap_below);
        add_piece(pieces, first, (end > 0 ? end : lf_length(table, first.row)) - first.offset);
    }
}

bool gates_find_wide(struct pieces *pieces, const struct lf_table *table,
                     const struct params *params, struct overrides overrides, struct crew *crew)
{
    struct seeds seeds = {0};
    seeds.position = records_add_field(&seeds.records, table->n);
    seeds.row = records_add_field(&seeds.records, table->rows);
    seeds.gap_above = records_add_field(&seeds.records, table->longest);
    seeds.gap_below = records_add_field(&seeds.records, table->longest);
    struct short_lcps lcps;
    bool ok = short_lcps_find(&lcps, table, params, overrides, crew);
    *pieces = (struct pieces){.depth = lcps.depth};
    crew_begin(crew, "finding the gates", 0);
    ok = ok &&
         list_seeds(&seeds, table, &lcps, params->marker,
                    overrides.gate_spacing > 0 ? overrides.gate_spacing : ROWS_PER_GATE,
                    crew->error) &&
         records_sort(&seeds.records, seeds.position, table->n, &crew->team) &&
         bound_seeds(&seeds, table, &lcps, &crew->team);
    short_lcps_free(&lcps);
    // A tunnel passes no group twice, and each level has at most one gap for each row.
    uint64_t longest = min_u64(table->n, pieces->depth * table->rows + 1);
    ok =
        ok && open_pieces(pieces, table, seeds.records.count, table->longest, longest, crew->error);
    if (ok)
        join_seeds(pieces, &seeds, table);
    records_free(&seeds.records);
    return ok;
}

bool gates_find_narrow(struct pieces *pieces, const struct lf_table *table,
                       const struct params *params, struct overrides overrides, struct crew *crew)
{
    uint64_t spacing = overrides.gate_spacing;
    if (spacing == 0)
        spacing = max_u64(table->n / max_u64(table->rows / ROWS_PER_MARK, FEWEST_MARKS),
                          LEAST_MARK_SPACING);
    *pieces = (struct pieces){.mark_bits = bits_for(spacing - 1)};
    if (!open_pieces(pieces, table, (table->n >> pieces->mark_bits) + 1 + params->strings, 1,
                     table->n, crew->error))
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
