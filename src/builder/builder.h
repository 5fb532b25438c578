// An index in the making: from runs to the proof that they are a BWT, and from that to every
// section. The index writer and the verifier both take this way.
//
// The stages, each with its file and what it leaves:
//
//  alphabet, balance   the rows: runs or parts of runs, with ranks as symbols
//  lf_table            LF on those rows
//  uncrowd             the same on shorter rows, where that saves time
//  short_lcps          the LCPs below a depth, of which the table keeps those above the heads
//  gates               the pieces: the few ranges of positions where LF cuts or joins blocks
//  tunnels             how far LF takes each piece before it is in a gate again, and where
//  induction/          the proof, the strings' fingerprints, the pieces' times, and the long LCPs
//  paper               from a walk of the tunnels (visits), and one for each split (outermost)
//  samples, link_lists from notes of the first walk or from another, and with narrow tunnels from a
//                      search for all the LCPs
//
// `route` chooses the depth and the gates, and takes the stages from uncrowd to the proof.
#ifndef BUILDER_BUILDER_H
#define BUILDER_BUILDER_H

#include <stdbool.h>
#include <stdint.h>

#include "builder/induction/induction.h"
#include "index/sections.h"

// Choices that the builder makes by itself. Tests force them, so that short texts reach every case.

// Zero leaves a choice to the builder.
struct overrides {
    unsigned offset_bits; // of a row's length; lowered to what the format allows
    enum { TUNNELS_CHEAPER, TUNNELS_NARROW, TUNNELS_WIDE } tunnels; // for the paper's sections
    bool sets_depth;
    unsigned depth;
    uint64_t gate_spacing;   // the rows for each extra gate, or the positions for each narrow one
    uint64_t budget;         // of the induction's turns
    uint64_t segment;        // the turns that the checkpoints descend through at once
    unsigned note_step_bits; // if not 0, the first walk takes notes, with so many bits for a step
    unsigned word_bytes;     // the least
    bool folds_table;        // however few the pieces are
    bool all_threads;        // however little there is to do
};

struct builder {
    // The caller fills these; the builder then owns the arrays. With `params.rows` 0 the rows are
    // the runs, with each end marker apart.
    struct params params;
    uint64_t *values; // of each symbol
    struct run_array rows;
    bool links;
    bool prefer_move; // see index/links.h
    bool both_strands;
    bool skips_strands; // nobody will ask whether the strings are pairs
    struct overrides overrides;

    uint64_t link_count;

    struct lf_table table; // while it is folded, it is in `rows`
    // Through wide and through narrow tunnels. One may be null. With both, the first serves the
    // links and the second the paper's sections.
    struct induction *wide, *narrow;
    struct row_notes notes; // of the wide tunnels
    uint64_t reached;       // positions on the strings' walks
    struct string_end *ends;
    struct fingerprint *prints; // of each string; null unless they may be pairs
    struct team team;
};

// The builder starts zeroed, with its team open.

bool builder_prove(struct builder *builder);

// Takes over the runs' array, cuts them as the options need, and does the same. An index of only
// the runs needs no proof of those that may be trusted.
bool builder_prove_runs(struct builder *builder, struct runs *runs,
                        const r2z_build_options *options, struct overrides overrides);

// After either of those.
static inline bool builder_is_bwt(const struct builder *builder)
{
    return builder->reached == builder->params.n;
}

// Chooses the tunnels, walks them, and induces LF on their gates. It needs the table, and sets the
// inductions, `reached` and `ends`.
bool route_take(struct builder *builder);

// With many pieces the induction is the builder's peak, so the table is folded meanwhile. That
// saves 7 bytes a row, and costs a twentieth of the time. The paper's sections have a later peak.
static inline bool builder_folds(const struct builder *builder, uint64_t rows, uint64_t pieces,
                                 bool paper)
{
    return !paper && (pieces > rows / 4 || builder->overrides.folds_table);
}

// Unfolds the table, if it is folded.
bool builder_need_table(struct builder *builder, struct team *team);

// Forecasts of the peak, for the gauge: once the runs are known, for an index with or without the
// paper's sections, and again once the table is built and the pieces are known.
void footprint_check_rows(const struct builder *builder, bool paper);
void footprint_check_pieces(const struct builder *builder, uint64_t pieces);

// `split_times` is null to have them chosen.
bool builder_emit(struct builder *builder, const uint64_t *split_times,
                  const struct emitter *emitter);

void builder_free(struct builder *builder);

// Balancing cuts runs into the rows of the move table, and chooses its fields' widths.

// No step of a finished table passes more rows than this.
enum { MOST_SKIPS = 64 };

// `list` holds the runs on entry and the rows on return. Needs n, r, sigma, strings, marker and
// direction; sets rows, offset_bits and row_bytes.
bool balance_rows(struct run_array *list, struct params *params, struct overrides overrides,
                  struct team *team);

// For an index without a move table: only makes each end marker a row of its own, which gives so
// many.
bool balance_split_markers(struct run_array *list, uint64_t rows, const struct params *params,
                           struct error *error);

#endif
