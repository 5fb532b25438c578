// Cuts rows of the builder's own table, where an index has no move table to balance them for.
#ifndef LF_UNCROWD_H
#define LF_UNCROWD_H

#include "lf/lf_table.h"

// If many steps would have to search for their row, this builds the table again from shorter rows.
// It saves a seventh of the time on source code and on 16S genes. Whole genomes never need it.
bool uncrowd(struct lf_table *table, const struct params *params, struct team *team);

#endif
