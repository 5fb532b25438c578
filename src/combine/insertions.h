// The walked suffixes that do not lengthen a row of the host. Those in one gap and from one row of
// the walked part are neighbours, so one *insertion* stands for them all.
#ifndef COMBINE_INSERTIONS_H
#define COMBINE_INSERTIONS_H

#include <pthread.h>

#include "lf/lf_table.h"

// The positions from `first` to `last` of the walked part.
struct insertion {
    uint64_t first, last, row, gap;
};

// Adds a suffix to so many, and returns their new number. Equal strings are walked abreast, and
// then it joins the one before.
SPECIALIZED size_t insertion_add(struct insertion *some, size_t count, struct insertion suffix)
{
    struct insertion *last = &some[count - (count > 0)];
    if (count > 0 && last->gap == suffix.gap && last->row == suffix.row) {
        last->first = min_u64(last->first, suffix.first);
        last->last = max_u64(last->last, suffix.last);
        return count;
    }
    some[count] = suffix;
    return count + 1;
}

struct insertions {
    struct records records;
    struct field first, length, row, gap; // the positions from `first` on
    uint64_t n;                           // of the walked part
    uint64_t crowd;                       // the count at which they are joined again
    const struct team *team;
    pthread_mutex_t lock;
};

// Free `records` at the end.
void insertions_open(struct insertions *insertions, const struct lf_table *walked,
                     const struct lf_table *host, const struct team *team);

// Any threads may call it at once.
bool insertions_add(struct insertions *insertions, const struct insertion *some, size_t count,
                    struct error *error);

// Sorts them, and joins those that belong together.
bool insertions_join(struct insertions *insertions, struct team *team);

#endif
