// Runs the product on a text and holds the result against the references.
#ifndef TESTS_HARNESS_H
#define TESTS_HARNESS_H

#include "builder/builder.h"
#include "convert/part.h"
#include "r2z.h"
#include "tests/support/reference.h"
#include "tests/support/suite.h"

struct parse {
    r2z_phrase *phrases;
    size_t count, capacity;
};

struct recipe {
    bool forward;
    struct overrides overrides;
    uint32_t splits, threads;
    r2z_sections sections;
    const r2z_monitor *monitor;
};

// Two-word rows and 8-byte open/close entries.
#define LARGEST_FIELDS ((struct overrides){.offset_bits = 48})

// The symbols of a string; in a collection '#' ends each. The caller frees them.
struct text harness_text(const char *letters, bool collection);

// A seeded text of mutated copies over `sigma` letters, with `strings` end markers.
struct text harness_random_text(uint64_t *seed, size_t size, uint64_t sigma, size_t strings);

// The caller frees the symbols.
struct text harness_bwt(struct text text);

// Writes the index of some symbols, which need not be a BWT.
r2z_status harness_try_runs(const r2z_run *runs, size_t count, bool collection,
                            struct recipe recipe, const char *path, r2z_error *result);
r2z_status harness_try_bwt(struct text bwt, struct recipe recipe, const char *path,
                           r2z_error *result);

// Writes the index of the BWT of `text`.
void harness_build(struct text text, struct recipe recipe, const char *path);

// Writes the index whose parse is that of the bytes in the file `text`.
void harness_build_file(const char *text, struct recipe recipe, const char *path);

// Builds from one file through the public call, and replaces any output.
r2z_status harness_try_file(const char *input, const char *output, r2z_build_options options,
                            r2z_error *error);

r2z_index *harness_open(const char *path);

// The caller frees the phrases.
struct parse harness_convert(const r2z_index *index, r2z_convert_options options);

// The same by induction, within limits.
struct parse harness_induce(const r2z_index *index, bool triples, struct induction_limits limits);

// Asserts that the lengths are the brute-force parser's and that every source and symbol is true.
void harness_check_parse(struct text expected, struct parse parse, bool triples);

// Asserts that the first sources are those of a plain search, by single steps and by the treap.
void harness_check_leftmost(const r2z_index *index, struct text expected);

// Asserts that each time has one link, with the neighbour and the LCP of a plain suffix array.
void harness_check_links(const r2z_index *index, struct text text, bool forward);

// Builds in both directions, through wide and narrow tunnels, and checks the links, and every
// engine with and without threads and triples.
void harness_check_text(struct text text, struct recipe recipe);

// Asserts that induction gives the move engine's lengths and symbols, as pairs and as triples.
void harness_check_against_move(const r2z_index *index);

bool harness_same_phrases(struct parse a, struct parse b);
bool harness_same_files(const char *a, const char *b);

// Asserts that a call succeeded, and shows its message if not.
#define ASSERT_OK(call)                                                                            \
    do {                                                                                           \
        r2z_error error = {0};                                                                     \
        harness_assert_ok(call, &error, __FILE__, __LINE__);                                       \
    } while (0)
void harness_assert_ok(r2z_status status, const r2z_error *error, const char *file, unsigned line);

#endif
