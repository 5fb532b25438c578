// The paper's queries on an index under LF. The engine in paper_engine.c is made of them.
#ifndef CONVERT_PAPER_PAPER_ENGINE_H
#define CONVERT_PAPER_PAPER_ENGINE_H

#include "convert/open_close.h"

// The SA interval [begin, end) of the phrase so far, and how far back it also starts.
struct paper_search {
    uint64_t begin, end;
    uint64_t distance;
};

// The row and offset of a position in L, by a predecessor search.
struct place paper_locate(const r2z_index *index, uint64_t position);

// LF of the first occurrence of the symbol at or after the position, which may be n.
uint64_t paper_rank(const r2z_index *index, uint64_t symbol, uint64_t position);

// One extension of backward search and its RMTQ: whether the longer phrase also occurs before
// `now`.
bool paper_extend(const r2z_index *index, const struct open_close *open_close,
                  struct paper_search *search, uint64_t symbol, uint64_t now);

#endif
