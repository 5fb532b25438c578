// Estimates the builder's peak from the sizes of its records.
#include "builder/footprint.h"

#include <bsd/libutil.h>
#include <stdio.h>

#include "base/memory_limit.h"

// No machine is too small for less, and the limits take some system calls to read.
enum { LEAST_ESTIMATE = 16 << 20 };

// Collections of genomes leave about this share of pieces.
enum { ROWS_PER_PIECE = 16 };

// In words, for each piece: what the induction holds at its own peak, and what stays beside the
// walks for the links and for the paper's sections.
enum { INDUCING_WORDS = 30, LINKS_WORDS = 7, PAPER_WORDS = 10 };

// In bytes, for each row: the ranges, the levels and the short gaps of the search.
enum { SEARCH_BYTES = 12 };

// The largest of three stages. On the benchmark's corpora it is within a fifth of the truth.
static uint64_t estimate(const struct builder *builder, uint64_t pieces, bool links, bool paper)
{
    uint64_t rows = builder->rows.records.count;
    uint64_t time = max_u64(bytes_for(builder->params.n), 4);
    uint64_t run = builder->rows.records.size;
    uint64_t table = time + bytes_for(rows) + run + 1;
    uint64_t sample = 2 * time + 3;
    // The open/close arrays as they grow and as they are written, and what the visits have left.
    uint64_t split = 16 + 2 * time + time + 2;
    uint64_t searching = rows * (table + run + SEARCH_BYTES);
    uint64_t inducing = rows * (table + run) + pieces * time * INDUCING_WORDS;
    uint64_t walking = rows * (table + links * sample + paper * split) +
                       pieces * time * (uint64_t)(links * LINKS_WORDS + paper * PAPER_WORDS);
    return max_u64(searching, max_u64(inducing, walking));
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
    uint64_t peak = estimate(builder, pieces, builder->links, paper);
    if (builder->warned || peak < LEAST_ESTIMATE)
        return;
    uint64_t limit = memory_limit();
    if (peak <= limit)
        return;
    builder->warned = true;
    uint64_t lean = estimate(builder, pieces, true, false);
    char advice[64] = "only a BWT with fewer runs takes less";
    if (lean < peak)
        snprintf(advice, sizeof advice, "--sections links takes about %s", size_text(lean).text);
    const struct stage *stage = &builder->crew.stage;
    monitor_warn(stage->monitor, stage->error->subject,
                 "its index takes about %s of memory to build, and this process may use %s; %s",
                 size_text(peak).text, size_text(limit).text, advice);
}
