// Warnings of names and letters that would make an output mean something else than it seems.
#ifndef STRINGS_DOUBTS_H
#define STRINGS_DOUBTS_H

#include "index/index.h"

// In each call, `topics` is a sum of r2z_doubt, and the warnings name the error's subject.

// Of `count` names as the index stores them. It fails only for want of memory.
bool doubts_of_names(const char *names, uint64_t count, unsigned topics, const r2z_monitor *monitor,
                     struct error *error);

// Which bytes a text holds, without its end marker, in upper case.
struct letter_set {
    bool has[256];
    bool in_case[2][26]; // each letter in upper and in lower case
    bool has_wider;
    bool collection;
};

void letters_note(struct letter_set *letters, uint64_t symbol);
void doubts_of_letters(const struct letter_set *letters, unsigned topics,
                       const r2z_monitor *monitor, const struct error *error);

// Of both. For the names it checks their sections first, and fails if they are damaged.
bool doubts_of_index(const r2z_index *index, unsigned topics, const r2z_monitor *monitor,
                     struct error *error);

// For a count that --acgt would change: a warning, if the index holds N in DNA.
void doubts_warn_of_gaps(const r2z_index *index, const r2z_monitor *monitor);

// For a table of what is new: a note, if the index holds one strand of DNA.
void doubts_note_one_strand(const r2z_index *index, const r2z_monitor *monitor);

#endif
