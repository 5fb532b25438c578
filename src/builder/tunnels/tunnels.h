// The first walk through the tunnels, which finds how long each is and where it arrives.
#ifndef BUILDER_TUNNELS_TUNNELS_H
#define BUILDER_TUNNELS_TUNNELS_H

#include "builder/tunnels/fingerprints.h"
#include "builder/tunnels/row_notes.h"

// The tunnels as an interval exchange: LF induced on the gates, whose positions are numbered gate
// by gate. The strings' starts come first, in order.
struct exchange {
    struct records records;     // for each piece
    struct field position;      // its first in the BWT; absent if the gates hold every position
    struct field from, to;      // the numbers of that position, and of the one at which it arrives
    struct fingerprint *prints; // of what LF reads along each tunnel, if they are taken
};

// Also sets the pieces' lengths, and fills the notes if they are open. It takes fingerprints unless
// those `of_symbol` are null. Free the exchange even after a failure.
bool tunnels_walk(struct exchange *exchange, const struct row_notes *notes,
                  const struct fingerprint *of_symbol, struct pieces *pieces,
                  const struct lf_table *table, const struct params *params, struct team *team);
void exchange_free(struct exchange *exchange);

#endif
