// Sorts the rows by their images, for the paper's arrays and for the forward parse.
#include "builder/orders.h"

#include "index/predecessor.h"
#include "index/rmq.h"

// Where a symbol's next row stands in F: among the rows, and among the positions.
struct tally {
    uint64_t rank, start;
};

struct orders {
    struct lf_table table;
    const struct params *params;
    const struct emitter *emitter;
    struct error *error;
    struct tally *first, *next;
    uint64_t *keys;
};

// The caller frees `first`.
static bool count_symbols(struct orders *orders)
{
    struct tally *first = orders->first =
        memory_new(2 * orders->params->sigma + 1, sizeof *first, orders->error);
    if (first == NULL)
        return false;
    orders->next = first + orders->params->sigma + 1;
    for (uint64_t row = 0; row < orders->table.rows; row++) {
        struct tally *tally = &first[lf_symbol(&orders->table, row) + 1];
        tally->rank++;
        tally->start += lf_length(&orders->table, row);
    }
    for (uint64_t symbol = 1; symbol < orders->params->sigma; symbol++) {
        first[symbol].rank += first[symbol - 1].rank;
        first[symbol].start += first[symbol - 1].start;
    }
    return true;
}

static struct tally *restart(struct orders *orders)
{
    return memcpy(orders->next, orders->first,
                  (size_t)orders->params->sigma * sizeof(struct tally));
}

static bool emit_earliest(struct orders *orders, const struct visits *visits)
{
    const struct params *params = orders->params;
    struct packed earliest = {0};
    struct packed rmq = {0};
    bool ok = section_allocate(SECTION_EARLIEST, 0, params, &earliest, orders->error) &&
              section_allocate(SECTION_RMQ, 0, params, &rmq, orders->error);
    if (ok) {
        struct tally *next = restart(orders);
        for (uint64_t row = 0; row < params->rows; row++)
            packed_put(&earliest, next[lf_symbol(&orders->table, row)].rank++,
                       records_get(&visits->rows, row, visits->earliest));
        rmq_build(&earliest, &rmq);
    }
    ok = ok && section_emit(orders->emitter, SECTION_EARLIEST, 0, params, earliest.bytes) &&
         section_emit(orders->emitter, SECTION_RMQ, 0, params, rmq.bytes);
    memory_free(earliest.bytes);
    memory_free(rmq.bytes);
    return ok;
}

static bool emit_predecessor(struct orders *orders, enum section_id id)
{
    const struct lf_table table = orders->table;
    struct tally *next = restart(orders);
    for (uint64_t row = 0; row < table.rows; row++) {
        uint64_t symbol = lf_symbol(&table, row);
        struct tally *tally = &next[symbol];
        if (id == SECTION_L_STARTS)
            orders->keys[row] = lf_start(&table, row);
        else
            orders->keys[tally->rank++] =
                id == SECTION_F_STARTS ? tally->start : symbol * table.rows + row;
        tally->start += lf_length(&table, row);
    }
    size_t size;
    uint8_t *bytes = predecessor_build(orders->keys, table.rows,
                                       section_universe(id, orders->params), &size, orders->error);
    bool ok = bytes != NULL && orders->emitter->emit(orders->emitter->context, id, 0, bytes, size);
    memory_free(bytes);
    return ok;
}

bool orders_emit_backward(const struct lf_table *table, const struct visits *visits,
                          const struct params *params, const struct emitter *emitter,
                          struct error *error)
{
    struct orders orders = {*table, params, emitter, error, NULL, NULL, NULL};
    orders.keys = memory_new(params->rows, sizeof *orders.keys, error);
    bool ok = orders.keys != NULL && count_symbols(&orders) && emit_earliest(&orders, visits) &&
              emit_predecessor(&orders, SECTION_L_STARTS) &&
              emit_predecessor(&orders, SECTION_F_STARTS) &&
              emit_predecessor(&orders, SECTION_F_ORDER);
    memory_free(orders.keys);
    memory_free(orders.first);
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
