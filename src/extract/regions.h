// Regions as samtools spells them: NAME, NAME:FROM, NAME:FROM-TO and NAME:-TO, counted from 1 with
// both ends included. Braces around NAME set it off from the range where it holds a colon itself.
// A line of BED serves too, and so does a FASTA title.
#ifndef EXTRACT_REGIONS_H
#define EXTRACT_REGIONS_H

#include "index/strings.h"

struct region {
    struct string string;
    uint64_t from, to; // from 0, without `to`, and within the string
    bool other_strand; // by BED's sixth column
    bool is_bed;
    const char *title; // as it was given, with so many bytes; for BED, the name
    size_t title_length;
    bool cut; // it was asked to go further
};

// Finds them all in one pass over the strings. The caller frees the result.
struct region *regions_find(const r2z_index *index, const char *const *texts, size_t count,
                            struct error *error);

#endif
