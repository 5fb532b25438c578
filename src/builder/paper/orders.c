// Sorts the rows by their images, for the paper's arrays and for the forward parse.
#include "builder/paper/orders.h"

#include "builder/aside.h"
#include "index/predecessor.h"
#include "index/rmq.h"

// Where a symbol's next row stands in F: among the rows, and among the positions.
struct tally {
    uint64_t rank, start;
};

struct orders {
    struct lf_table table;
    const struct params *params;
    struct tally *first; // of each symbol
    struct made {
        uint8_t *bytes;
        size_t size;
    } l_starts, f_starts, f_order;
};

static bool count_symbols(struct orders *orders, struct error *error)
{
    const struct lf_table table = orders->table;
    struct tally *first = orders->first =
        memory_new(orders->params->sigma + 1, sizeof *first, error);
    if (first == NULL)
        return false;
    for (uint64_t row = 0; row < table.rows; row++) {
        struct tally *tally = &first[lf_symbol(&table, row) + 1];
        tally->rank++;
        tally->start += lf_length(&table, row);
    }
    for (uint64_t symbol = 1; symbol < orders->params->sigma; symbol++) {
        first[symbol].rank += first[symbol - 1].rank;
        first[symbol].start += first[symbol - 1].start;
    }
    return true;
}

// For a pass over the rows. The caller frees them.
static struct tally *new_tallies(const struct orders *orders, struct error *error)
{
    struct tally *next = memory_new(orders->params->sigma, sizeof *next, error);
    return next == NULL ? NULL
                        : memcpy(next, orders->first, (size_t)orders->params->sigma * sizeof *next);
}

static bool emit_earliest(const struct orders *orders, const struct visits *visits,
                          const struct emitter *emitter, struct error *error)
{
    const struct params *params = orders->params;
    const struct lf_table table = orders->table;
    struct packed earliest = {0}, rmq = {0};
    struct tally *next = new_tallies(orders, error);
    bool ok = next != NULL && section_allocate(SECTION_EARLIEST, 0, params, &earliest, error) &&
              section_allocate(SECTION_RMQ, 0, params, &rmq, error);
    if (ok) {
        for (uint64_t row = 0; row < table.rows; row++)
            packed_put(&earliest, next[lf_symbol(&table, row)].rank++,
                       records_get(&visits->rows, row, visits->earliest));
        rmq_build(&earliest, &rmq);
    }
    ok = ok && section_emit(emitter, SECTION_EARLIEST, 0, params, earliest.bytes) &&
         section_emit(emitter, SECTION_RMQ, 0, params, rmq.bytes);
    memory_free(earliest.bytes);
    memory_free(rmq.bytes);
    memory_free(next);
    return ok;
}

SPECIALIZED bool make_predecessor(const struct orders *orders, enum section_id id, uint64_t *keys,
                                  struct made *made, struct error *error)
{
    const struct lf_table table = orders->table;
    struct tally *next = new_tallies(orders, error);
    if (next == NULL)
        return false;
    for (uint64_t row = 0; row < table.rows; row++) {
        uint64_t symbol = lf_symbol(&table, row);
        struct tally *tally = &next[symbol];
        if (id == SECTION_L_STARTS)
            keys[row] = lf_start(&table, row);
        else
            keys[tally->rank++] = id == SECTION_F_STARTS ? tally->start : symbol * table.rows + row;
        if (id == SECTION_F_STARTS)
            tally->start += lf_length(&table, row);
    }
    memory_free(next);
    made->bytes = predecessor_build(keys, table.rows, section_universe(id, orders->params),
                                    &made->size, error);
    return made->bytes != NULL;
}

static bool make_in_f_order(void *context, struct crew *crew)
{
    struct orders *orders = context;
    uint64_t *keys = memory_new(orders->table.rows, sizeof *keys, crew->error);
    bool ok = keys != NULL &&
              make_predecessor(orders, SECTION_F_STARTS, keys, &orders->f_starts, crew->error) &&
              make_predecessor(orders, SECTION_F_ORDER, keys, &orders->f_order, crew->error);
    memory_free(keys);
    return ok;
}

static bool make_l_starts(struct orders *orders, struct error *error)
{
    uint64_t *keys = memory_new(orders->table.rows, sizeof *keys, error);
    bool ok =
        keys != NULL && make_predecessor(orders, SECTION_L_STARTS, keys, &orders->l_starts, error);
    memory_free(keys);
    return ok;
}

static bool emit_made(const struct emitter *emitter, enum section_id id, struct made made)
{
    return emitter->emit(emitter->context, id, 0, made.bytes, made.size);
}

bool orders_emit_backward(const struct lf_table *table, const struct visits *visits,
                          const struct params *params, const struct emitter *emitter,
                          struct crew *crew)
{
    struct orders orders = {*table, params, .first = NULL};
    struct aside in_f_order = {make_in_f_order, .context = &orders};
    bool ok = count_symbols(&orders, crew->error) && aside_start(&in_f_order, crew, table->rows) &&
              emit_earliest(&orders, visits, emitter, crew->error) &&
              make_l_starts(&orders, crew->error) &&
              emit_made(emitter, SECTION_L_STARTS, orders.l_starts);
    ok = aside_finish(&in_f_order, crew, ok) &&
         emit_made(emitter, SECTION_F_STARTS, orders.f_starts) &&
         emit_made(emitter, SECTION_F_ORDER, orders.f_order);
    memory_free(orders.l_starts.bytes);
    memory_free(orders.f_starts.bytes);
    memory_free(orders.f_order.bytes);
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
