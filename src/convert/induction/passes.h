// The passes of a conversion by induction. phi_sweep.c outlines them.
#ifndef CONVERT_INDUCTION_PASSES_H
#define CONVERT_INDUCTION_PASSES_H

#include "base/sweep/far_bands.h"
#include "convert/induction/matches.h"
#include "convert/part.h"
#include "index/string_map.h"

// Rauzy induction of φ over the times of S, from the last down.
//
// What is left of φ is always the sorted list of the earlier suffixes. So the two top bands lead to
// the nearest earlier suffixes above and below the top's own, which are its previous and next
// smaller values (PSV and NSV) in the suffix array. The longer of their LCPs is the top's longest
// previous factor (LPF).

// Adds to `matches`. For a selection the times are those of reorder_open.
#define phi_sweep WORDED(phi_sweep)
bool phi_sweep(const struct part *part, struct matches *matches, struct error *error);

// The links and the literals of a selection: the whole index's, moved with their strings.
//
// The strings that are left out come last. The sweep takes them too, since the links of the others
// lead through them, but no match of the selection has its source there.

// Free the map even after a failure.
#define reorder_open WORDED(reorder_open)
bool reorder_open(struct string_map *map, const r2z_index *selection, struct error *error);

// The links no longer come by falling end, so all of them are added at once.
#define reorder_links WORDED(reorder_links)
bool reorder_links(const struct string_map *map, const r2z_index *index, struct far_bands *far,
                   struct progress progress, struct error *error);

// The symbols of S, which the links do not hold.
//
// The index has the first time of each symbol. Any other literal is an end marker, and any position
// that is no literal has the symbol of its match's source.

// Sets `firsts` to the first time of each symbol and its rank, by time. For a selection that is an
// array of its own, which the caller frees even after a failure.
#define symbols_find_firsts WORDED(symbols_find_firsts)
bool symbols_find_firsts(struct packed *firsts, const struct part *part,
                         const struct matches *matches, struct error *error);

// The rank of the symbol at a literal.
#define symbols_at_literal WORDED(symbols_at_literal)
uint64_t symbols_at_literal(const struct packed *firsts, const struct params *params,
                            word position);

// Replaces each of some positions, which are stored words, by the rank of its symbol, or with null
// `firsts` by its literal. It follows them all to their literals at once, as one where they meet.
#define symbols_find WORDED(symbols_find)
bool symbols_find(const struct part *part, const struct matches *matches,
                  const struct packed *firsts, void *positions, word count, struct error *error);

// Moves each copy's source to the first occurrence of its phrase.
//
// A stretch of S also occurs earlier exactly if it lies in a match, and then it lies in the last
// match that begins by its start. So the plain rule is: while that match holds the stretch, go back
// by the match's distance. In `abababb`, the stretch `ab` at 4 goes to 2 and to 0, where no match
// is.

// Both arrays are of stored words. Each source is replaced, unless its length is 0.
#define leftmost_find WORDED(leftmost_find)
bool leftmost_find(const struct part *part, const struct matches *matches, void *sources,
                   const void *lengths, word count, struct error *error);

#endif
