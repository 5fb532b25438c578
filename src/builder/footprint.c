// Estimates the builder's peak from the sizes of its records.
#include "builder/builder.h"

#include "gauge.h"

// Collections of genomes leave about this share of pieces.
enum { ROWS_PER_PIECE = 16 };

// In words, for each piece: what the induction holds at its own peak, what it has mapped then, and
// what stays beside the walks for the links and for the paper's sections.
enum { INDUCING_WORDS = 24, INDUCING_MAPPED_WORDS = 42, LINKS_WORDS = 7, PAPER_WORDS = 10 };

// In bytes, for each row: the ranges, the levels and the short seams of the search.
enum { SEARCH_BYTES = 12 };

// The buffers of a thread, beyond its share of the rows.
enum { THREAD_BYTES = 256 << 10 };

struct build_size {
    uint64_t rows, pieces;
    bool links, paper;
};

// The largest of the stages. Room that is `mapped` counts even if it is never written.
static uint64_t estimate(const struct builder *builder, struct build_size size, bool mapped)
{
    uint64_t rows = size.rows, pieces = size.pieces;
    uint64_t time = max_u64(bytes_for(builder->params.n), 4);
    uint64_t run = builder->rows.records.size;
    uint64_t table = time + bytes_for(rows) + run + 1;
    uint64_t sample = 2 * time + 3;
    // The open/close arrays as they grow and as they are written, and what the visits have left.
    uint64_t split = 16 + 2 * time + time + 2;
    uint64_t searching = rows * (table + run + SEARCH_BYTES);
    uint64_t inducing =
        rows * (run + (builder_folds(builder, rows, pieces, size.paper) ? 1 : table)) +
        pieces * time * (mapped ? INDUCING_MAPPED_WORDS : INDUCING_WORDS);
    uint64_t walking =
        rows * (table + size.links * sample + size.paper * split) +
        pieces * time * (uint64_t)(size.links * LINKS_WORDS + size.paper * PAPER_WORDS);
    // The links get room for their longest codes, and again for the shares of the other threads.
    uint64_t threads = team_members(&builder->team, rows);
    uint64_t room = links_most_bits(builder->params.n) * (2 * threads - 1) / threads / 8;
    uint64_t listing =
        rows * (2 * sample + room + size.paper * (threads > 1 ? table + split : table));
    return max_u64(max_u64(searching, inducing),
                   max_u64(walking, mapped && size.links ? listing : 0)) +
           (threads - 1) * (THREAD_BYTES + mapped * task_stack_bytes());
}

static struct need need_of(const struct builder *builder, struct build_size size)
{
    const struct records *rows = &builder->rows.records, *table = &builder->table.records;
    uint64_t mapped = estimate(builder, size, true);
    return (struct need){
        estimate(builder, size, false) - rows->count * rows->size - table->count * table->size,
        mapped - min_u64(mapped, rows->capacity * rows->size + table->capacity * table->size)};
}

static void expect(const struct builder *builder, struct build_size size)
{
    struct need need = need_of(builder, size);
    struct need lean = need_of(builder, (struct build_size){size.rows, size.pieces, .links = true});
    struct forecast forecast = {need, .advice = "only a BWT with fewer runs takes less"};
    if (lean.resident < need.resident && lean.mapped < need.mapped)
        forecast = (struct forecast){need,
                                     {need.resident - lean.resident, need.mapped - lean.mapped},
                                     "an index of only the links"};
    gauge_expect(builder->team.stage.monitor, forecast);
}

// Each end marker is a row, and is in a piece of its own.
void footprint_check_rows(const struct builder *builder, bool paper)
{
    uint64_t strings = builder->params.strings;
    uint64_t rows = max_u64(builder->link_count, builder->rows.records.count);
    if (rows < ROWS_BOUND) // or they are refused
        expect(builder, (struct build_size){rows, max_u64(rows / ROWS_PER_PIECE, strings),
                                            builder->links, paper});
}

void footprint_check_pieces(const struct builder *builder, uint64_t pieces)
{
    expect(builder, (struct build_size){builder->table.rows, pieces, builder->links,
                                        params_has_table(&builder->params)});
}
