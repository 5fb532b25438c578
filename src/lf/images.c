// Finds where each row's image starts.
#include "lf/images.h"

static bool start_forward(struct images *images, const struct run_array rows, uint64_t sigma,
                          struct error *error)
{
    uint64_t *next = images->next_row = memory_new(sigma, sizeof *next, error);
    if (next == NULL || !records_allocate(&images->table.records, rows.records.count, error))
        return false;
    struct run_array in_f_order = images->table;
    for (uint64_t i = 0; i < rows.records.count; i++)
        next[run_array_get(&rows, i).symbol]++;
    for (uint64_t symbol = 1; symbol < sigma; symbol++)
        next[symbol] += next[symbol - 1];
    for (uint64_t i = rows.records.count; i-- > 0;) {
        r2z_run row = run_array_get(&rows, i);
        run_array_put(&in_f_order, --next[row.symbol], row);
    }
    return true;
}

bool images_start(struct images *images, const struct run_array *rows, const struct params *params,
                  struct error *error)
{
    bool forward = params_forward(params);
    *images = (struct images){*rows, .forward = forward};
    if (forward)
        images->table.records.bytes = NULL;
    struct place *cursors = memory_new(forward ? 1 : params->sigma, sizeof *cursors, error);
    images->cursors = cursors;
    if (cursors == NULL)
        return false;
    if (forward)
        return start_forward(images, *rows, params->sigma, error);
    for (uint64_t i = 0; i < rows->records.count; i++) {
        r2z_run row = run_array_get(rows, i);
        cursors[row.symbol].offset += row.length;
    }
    struct place start = {0, 0};
    for (uint64_t symbol = 0; symbol < params->sigma; symbol++) {
        uint64_t occurrences = cursors[symbol].offset;
        cursors[symbol] = start;
        start = images_next(images, symbol);
        start.offset += occurrences;
    }
    return true;
}

void images_free(struct images *images)
{
    if (images->forward)
        records_free(&images->table.records);
    memory_free(images->next_row, images->cursors);
}

// An end marker, by its rank among those in L.
struct marker {
    uint64_t l_row, table_row;
    struct place image; // its own rank in F, or under FL its place in L
};

static void tie_markers(struct move_table *table, const struct params *params,
                        const struct string_end *ends, const struct marker *markers,
                        struct packed *l_order)
{
    bool forward = params_forward(params);
    for (uint64_t string = 0; string < params->strings; string++) {
        uint64_t next = (string + 1) % params->strings;
        const struct marker *ending = &markers[forward ? string : ends[string].marker];
        const struct marker *leading = &markers[forward ? ends[next].marker : next];
        table_put(table, ending->table_row, (struct move){params->marker, 1, leading->image});
        if (forward)
            packed_put(l_order, leading->l_row, ending->table_row);
    }
}

static void fill_rows(const struct images images, const struct run_array rows, uint64_t marker,
                      struct move_table table, struct packed l_order, struct marker *markers)
{
    for (uint64_t i = 0; i < rows.records.count; i++) {
        r2z_run row = run_array_get(&rows, i);
        uint64_t table_row = images.forward ? images.next_row[row.symbol]++ : i;
        struct place image = images_next(&images, row.symbol);
        images_pass(&images, row);
        if (UNLIKELY(row.symbol == marker)) {
            *markers++ = (struct marker){i, table_row, image};
            continue;
        }
        table_put(&table, table_row, (struct move){row.symbol, row.length, image});
        if (images.forward)
            packed_put(&l_order, i, table_row);
    }
}

bool images_fill_table(const struct run_array *rows, const struct params *params,
                       const struct string_end *ends, struct move_table *table,
                       struct packed *l_order, struct error *error)
{
    struct images images;
    bool ok = images_start(&images, rows, params, error);
    struct marker *markers = ok ? memory_new(params->strings, sizeof *markers, error) : NULL;
    ok = markers != NULL;
    if (ok) {
        fill_rows(images, *rows, params->marker, *table, *l_order, markers);
        tie_markers(table, params, ends, markers, l_order);
    }
    memory_free(markers);
    images_free(&images);
    return ok;
}
