// The one table of an index's sections, which drives the builder, the mapper, the verifier and
// the dump.
#ifndef INDEX_SECTIONS_H
#define INDEX_SECTIONS_H

#include "format/container.h"
#include "index/links.h"
#include "index/move_table.h"
#include "index/predecessor.h"
#include "index/run_list.h"

enum section_id {
    SECTION_PARAMS,
    SECTION_SYMBOLS,
    SECTION_MOVES,
    SECTION_L_STARTS,
    SECTION_F_STARTS,
    SECTION_F_ORDER,
    SECTION_EARLIEST,
    SECTION_RMQ,
    SECTION_L_ORDER,
    SECTION_L_RANK,
    SECTION_CHECKPOINTS,
    SECTION_SPLITS,
    SECTION_OPEN_CLOSE,
    SECTION_TIMES,
    SECTION_RUNS,
    SECTION_FIRST_SYMBOLS,
    SECTION_LINKS,
    SECTION_ONLY_RUNS,
    SECTION_STRANDS,
    SECTION_STRING_ENDS,
    SECTION_NAMES,
    SECTION_FILES,
    SECTION_UNKNOWN,
};

enum section_coding {
    CODING_PLAIN,       // whole bytes, with nothing after the last entry
    CODING_PACKED,      // base/packed.h
    CODING_PREDECESSOR, // index/predecessor.h
    CODING_MOVE_TABLE,  // index/move_table.h
    CODING_RUN_LIST,    // index/run_list.h
    CODING_LINKS,       // index/links.h
    CODING_TEXTS,       // texts that each end with a zero byte, viewed as an array of bytes
};

// Which indexes have a section.
enum section_scope {
    IN_ALL,
    WITH_TABLE, // the paper's sections
    UNDER_LF,   // those of them for one kind of table
    UNDER_FL,
    WITHOUT_TABLE,
    WHERE_NEEDED,  // it may be there or not, and changes what the others mean
    WITH_LINKS,    // from here on, a reader may skip them
    WHERE_WRITTEN, // each may be there or not
};

struct section_type {
    const char *name;
    enum section_coding coding;
    unsigned columns;   // entries that belong together
    const char *titles; // of the columns in a dump, with tabs between them
    enum section_scope scope;
    bool each_split; // it stands once for each split, as NAME.K

    // If not null, opening an index checks the section's checksum, and its entries with this.
    bool (*is_sound)(const struct packed *entries, const struct params *params);
};

// A section in a mapped file, as its coding reads it.
union section_view {
    struct packed array;
    struct predecessor set;
    struct move_table table;
    struct run_list runs;
    struct links links;
};

const struct section_type *section_type(enum section_id id);
bool section_present(enum section_id id, const struct params *params, bool has_links);

static inline uint64_t section_flags(enum section_id id)
{
    return section_type(id)->scope >= WITH_LINKS ? 0 : SECTION_REQUIRED;
}

// The size of a plain or packed section.
uint64_t section_size(enum section_id id, uint64_t split, const struct params *params);

// Every key of a predecessor set is below this.
uint64_t section_universe(enum section_id id, const struct params *params);

// False if the size is wrong.
bool section_view(enum section_id id, uint64_t split, const struct params *params,
                  const uint8_t *bytes, uint64_t size, union section_view *view);

// Finds and checks the parameters, on which the other sections' shapes depend.
bool sections_read_params(const struct container *file, struct params *params, struct error *error);

// Records "damaged: section NAME cause", and returns false.
bool section_refuse(const struct container *file, enum section_id id, uint64_t split,
                    const char *cause, struct error *error);

void section_name(enum section_id id, uint64_t split, char name[SECTION_NAME_BYTES]);
enum section_id section_named(const char *name, uint64_t *split);

// Where finished sections go: into a file, or into a comparison with one.
struct emitter {
    bool (*emit)(void *context, enum section_id id, uint64_t split, const void *bytes, size_t size);
    void *context;
};

// Allocates a plain or packed section's zeroed entries.
bool section_allocate(enum section_id id, uint64_t split, const struct params *params,
                      struct packed *array, struct error *error);

bool section_emit(const struct emitter *emitter, enum section_id id, uint64_t split,
                  const struct params *params, const void *bytes);

// For a section that is one number.
bool section_emit_number(const struct emitter *emitter, enum section_id id,
                         const struct params *params, uint64_t number);

#endif
