// Estimates the builder's peak from the sizes of its records.
#include "builder/footprint.h"

#include <bsd/libutil.h>

#include "base/memory_limit.h"

// No machine is too small for less, and the limits take some system calls to read.
enum { LEAST_ESTIMATE = 16 << 20 };

// Collections of genomes leave about this share of pieces.
enum { ROWS_PER_PIECE = 16 };

// In words: what the induction holds for a piece at its own peak, and what stays beside the walks.
enum { INDUCING_WORDS = 36, LINKS_WORDS = 7, PAPER_WORDS = 18 };

static uint64_t estimate(const struct builder *builder, uint64_t pieces, bool paper)
{
    uint64_t rows = builder->rows.records.count;
    uint64_t time = max_u64(bytes_for(builder->params.n), 4);
    uint64_t length = builder->rows.length.bytes;
    uint64_t table = time + bytes_for(rows) + length + builder->rows.symbol.bytes + 1;
    uint64_t sample = 2 * time + 3;
    // The open/close arrays as they grow and as they are written, and what the visits have left.
    uint64_t split = 16 + 2 * length + 2 * time + time + bytes_for(rows) + 2;
    uint64_t inducing = rows * (table + length + 1) + pieces * time * INDUCING_WORDS;
    uint64_t walking = paper ? rows * (table + split) + pieces * time * PAPER_WORDS
                             : rows * (table + sample) + pieces * time * LINKS_WORDS;
    return max_u64(inducing, walking);
}

struct size_text {
    char text[8];
};

static struct size_text size_text(uint64_t bytes)
{
    struct size_text size;
    humanize_number(size.text, sizeof size.text - 1, (int64_t)min_u64(bytes, INT64_MAX / 100), "B",
                    HN_AUTOSCALE, HN_DECIMAL | HN_DIVISOR_1000);
    return size;
}

void footprint_check(struct builder *builder, uint64_t pieces, bool paper)
{
    pieces = pieces > 0 ? pieces : builder->rows.records.count / ROWS_PER_PIECE;
    uint64_t peak = estimate(builder, pieces, paper);
    if (builder->warned || peak < LEAST_ESTIMATE || peak <= memory_limit())
        return;
    builder->warned = true;
    uint64_t lean = estimate(builder, pieces, false);
    const struct stage *stage = &builder->crew.stage;
    if (lean < peak)
        monitor_warn(stage->monitor, stage->error->subject,
                     "its index takes about %s of memory to build, and this process may use %s; "
                     "--sections links takes about %s",
                     size_text(peak).text, size_text(memory_limit()).text, size_text(lean).text);
    else
        monitor_warn(stage->monitor, stage->error->subject,
                     "its index takes about %s of memory to build, and this process may use %s; "
                     "only a BWT with fewer runs takes less",
                     size_text(peak).text, size_text(memory_limit()).text);
}
