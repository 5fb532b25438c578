// Regions as samtools spells them: NAME, NAME:FROM, NAME:FROM-TO and NAME:-TO, counted from 1 with
// both ends included. Braces around NAME set it off from the range where it holds a colon itself.
// A FASTA title serves too, and in a file so does a row of BED.
#ifndef EXTRACT_REGIONS_H
#define EXTRACT_REGIONS_H

#include "strings/grouping.h"

struct region {
    uint64_t string;
    uint64_t from, to; // from 0, without `to`, and within the string
    bool other_strand;
    uint64_t title; // its offset in the titles
};

struct regions {
    struct region *items;
    uint64_t count, capacity;
    struct texts titles;
    const r2z_index *index;
    struct grouping names;
    struct error *error;
};

// Finds the regions of the options' files, and then the given ones. The strings' sections have been
// checked. Free the regions even after a failure.
bool regions_find(struct regions *regions, const r2z_index *index, const char *const *texts,
                  size_t count, const r2z_extract_options *options, struct error *error);

void regions_free(struct regions *regions);

#endif
