// Sorts the rows by their images, for the paper's arrays and for the forward parse.
#include "builder/paper/paper.h"

#include "index/rmq.h"

struct orders {
    struct lf_table table;
    const struct params *params;
    uint64_t *first; // the rank in F of each symbol's first row
    const struct emitter *emitter;
};

static bool count_symbols(struct orders *orders, struct error *error)
{
    const struct lf_table table = orders->table;
    uint64_t *first = orders->first = memory_new(orders->params->sigma + 1, sizeof *first, error);
    for (uint64_t row = 0; first != NULL && row < table.rows; row++)
        first[lf_symbol(&table, row) + 1]++;
    for (uint64_t symbol = 1; first != NULL && symbol < orders->params->sigma; symbol++)
        first[symbol] += first[symbol - 1];
    return first != NULL;
}

// For a pass over the rows. The caller frees them.
static uint64_t *new_ranks(const struct orders *orders, struct error *error)
{
    return memory_copy(orders->first, orders->params->sigma, sizeof *orders->first, error);
}

static bool emit_earliest(const struct orders *orders, const struct visits *visits,
                          struct error *error)
{
    const struct params *params = orders->params;
    const struct lf_table table = orders->table;
    struct packed earliest = {0}, rmq = {0};
    uint64_t *next = new_ranks(orders, error);
    bool ok = next != NULL && section_allocate(SECTION_EARLIEST, 0, params, &earliest, error) &&
              section_allocate(SECTION_RMQ, 0, params, &rmq, error);
    if (ok) {
        for (uint64_t row = 0; row < table.rows; row++)
            packed_put(&earliest, next[lf_symbol(&table, row)]++,
                       records_get(&visits->rows, row, visits->earliest));
        rmq_build(&earliest, &rmq);
    }
    ok = ok && section_emit(orders->emitter, SECTION_EARLIEST, 0, params, earliest.bytes) &&
         section_emit(orders->emitter, SECTION_RMQ, 0, params, rmq.bytes);
    memory_free(earliest.bytes, rmq.bytes, next);
    return ok;
}

SPECIALIZED bool emit_set(const struct orders *orders, enum section_id id, uint64_t *keys,
                          struct error *error)
{
    const struct lf_table table = orders->table;
    uint64_t *next = new_ranks(orders, error);
    if (next == NULL)
        return false;
    for (uint64_t row = 0; row < table.rows; row++) {
        uint64_t symbol = lf_symbol(&table, row);
        struct place image = lf_aim(&table, (struct place){row, 0});
        if (id == SECTION_L_STARTS)
            keys[row] = lf_start(&table, row);
        else
            keys[next[symbol]++] = id == SECTION_F_STARTS
                                       ? lf_start(&table, image.row) + image.offset
                                       : symbol * table.rows + row;
    }
    memory_free(next);
    size_t size;
    uint8_t *bytes =
        predecessor_build(keys, table.rows, section_universe(id, orders->params), &size, error);
    bool ok = bytes != NULL && orders->emitter->emit(orders->emitter->context, id, 0, bytes, size);
    memory_free(bytes);
    return ok;
}

bool orders_emit_backward(const struct lf_table *table, const struct visits *visits,
                          const struct params *params, const struct emitter *emitter,
                          struct error *error)
{
    struct orders orders = {*table, params, .emitter = emitter};
    uint64_t *keys = NULL;
    bool ok = count_symbols(&orders, error) && emit_earliest(&orders, visits, error) &&
              MEMORY_NEW(keys, table->rows, error) &&
              emit_set(&orders, SECTION_L_STARTS, keys, error) &&
              emit_set(&orders, SECTION_F_STARTS, keys, error) &&
              emit_set(&orders, SECTION_F_ORDER, keys, error);
    memory_free(keys, orders.first);
    return ok;
}

bool orders_emit_forward(const struct packed *l_order, const struct params *params,
                         const struct emitter *emitter, struct error *error)
{
    struct packed rank;
    if (!section_allocate(SECTION_L_RANK, 0, params, &rank, error))
        return false;
    for (uint64_t i = 0; i < params->rows; i++)
        packed_put(&rank, packed_get(l_order, i), i);
    bool ok = section_emit(emitter, SECTION_L_ORDER, 0, params, l_order->bytes) &&
              section_emit(emitter, SECTION_L_RANK, 0, params, rank.bytes);
    memory_free(rank.bytes);
    return ok;
}
