// Finds where each row's image starts.
#include "builder/images.h"

#include "base/memory.h"

static bool start_forward(struct images *images, const struct row_list *list, uint64_t sigma,
                          struct error *error)
{
    images->table = images->in_f_order = memory_new(list->count, sizeof *images->in_f_order, error);
    uint64_t *next = images->next_row = memory_new(sigma, sizeof *next, error);
    if (images->in_f_order == NULL || next == NULL)
        return false;
    for (uint64_t i = 0; i < list->count; i++)
        next[list->items[i].symbol]++;
    for (uint64_t symbol = 1; symbol < sigma; symbol++)
        next[symbol] += next[symbol - 1];
    for (uint64_t i = list->count; i-- > 0;)
        images->in_f_order[--next[list->items[i].symbol]] = list->items[i];
    return true;
}

bool images_start(struct images *images, const struct row_list *list, const struct params *params,
                  struct error *error)
{
    bool forward = params_forward(params);
    *images = (struct images){.table = list->items};
    struct place *cursors = memory_new(forward ? 1 : params->sigma, sizeof *cursors, error);
    images->cursors = cursors;
    if (cursors == NULL)
        return false;
    if (forward)
        return start_forward(images, list, params->sigma, error);
    for (uint64_t i = 0; i < list->count; i++)
        cursors[list->items[i].symbol].offset += list->items[i].length;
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
    memory_free(images->in_f_order);
    memory_free(images->next_row);
    memory_free(images->cursors);
}

bool images_fill_table(const struct row_list *list, const struct params *params,
                       struct move_table *table, uint64_t *l_order, struct error *error)
{
    struct images images;
    bool ok = images_start(&images, list, params, error);
    for (uint64_t i = 0; ok && i < list->count; i++) {
        r2z_run piece = list->items[i];
        uint64_t row = i;
        if (images.next_row != NULL)
            row = l_order[i] = images.next_row[piece.symbol]++;
        table_put(table, row,
                  (struct move){piece.symbol, piece.length, images_next(&images, piece.symbol)});
        images_pass(&images, piece);
    }
    images_free(&images);
    return ok;
}

struct marker {
    uint64_t piece, row;
    struct place image;
};

bool images_tie_markers(struct move_table *table, const struct params *params,
                        const struct string_end *ends, uint64_t *l_order, struct error *error)
{
    if (params->strings == 1)
        return true;
    struct marker *by_rank = memory_new(params->strings, sizeof *by_rank, error);
    if (by_rank == NULL)
        return false;
    bool forward = params_forward(params);
    for (uint64_t piece = 0, rank = 0; rank < params->strings; piece++) {
        uint64_t row = forward ? l_order[piece] : piece;
        struct move move = table_get(table, row);
        if (move.symbol == params->marker)
            by_rank[rank++] = (struct marker){piece, row, move.to};
    }
    for (uint64_t string = 0; string < params->strings; string++) {
        uint64_t next = (string + 1) % params->strings;
        const struct marker *ending = &by_rank[forward ? string : ends[string].marker];
        const struct marker *leading = &by_rank[forward ? ends[next].marker : next];
        table_put(table, ending->row, (struct move){params->marker, 1, leading->image});
        if (forward)
            l_order[leading->piece] = ending->row;
    }
    memory_free(by_rank);
    return true;
}
