// An open index: views into the mapped file. Their sizes are checked, their contents are not, so
// whatever is read from them is bounded before it is used as a position.
#ifndef INDEX_INDEX_H
#define INDEX_INDEX_H

#include "call.h"
#include "index/sections.h"
#include "input/labels.h"

// The name of an index that has no file.
#define IN_MEMORY "the index in memory"

// A string of a selection, as the whole index has it.
struct chosen {
    uint64_t number;
    uint64_t input; // as in `struct string`
    const char *file;
    uint64_t label; // where its group's starts in the selection's `labels`
};

// A *selection* shares the file of a whole index, and stands for an index of some of its strings.
// Its n, its strings, their ends and their names are its own. All else is still the whole's.
struct r2z_index {
    const r2z_index *whole; // itself, unless it is a selection
    struct chosen *chosen;  // in a selection, for each string
    struct texts labels;    // of a selection's table, if it has one

    struct container file;
    struct params params;
    bool has_links;
    r2z_info info;
    _Atomic uint32_t checked;        // a bit for each section that check_section has passed
    const struct section **sections; // see index_section
    union section_view views[SECTION_UNKNOWN]; // of the sections that stand once
};

static inline bool index_is_selection(const r2z_index *index)
{
    return index->whole != index;
}

static inline const struct move_table *index_table(const r2z_index *index)
{
    return &index->views[SECTION_MOVES].table;
}

static inline const struct packed *index_array(const r2z_index *index, enum section_id id)
{
    return &index->views[id].array;
}

static inline const struct predecessor *index_set(const r2z_index *index, enum section_id id)
{
    return &index->views[id].set;
}

static inline const struct links *index_links(const r2z_index *index)
{
    return &index->views[SECTION_LINKS].links;
}

struct split {
    uint64_t time;
    struct place place;
};

// Null if the index does not have it.
const struct section *index_section(const r2z_index *index, enum section_id id, uint64_t split);
union section_view index_view(const r2z_index *index, enum section_id id, uint64_t split);

// Opening has checked the splits. They are bounded again, in case another process writes to the
// file while it is mapped.
static inline struct split index_split(const r2z_index *index, uint64_t number)
{
    const struct packed *splits = index_array(index, SECTION_SPLITS);
    return (struct split){min_u64(packed_get(splits, 3 * number), index->params.n - 1),
                          {min_u64(packed_get(splits, 3 * number + 1), index->params.rows - 1),
                           packed_get(splits, 3 * number + 2)}};
}

// The value of a symbol.
static inline uint64_t index_value(const r2z_index *index, uint64_t symbol)
{
    return packed_get(index_array(index, SECTION_SYMBOLS),
                      min_u64(symbol, index->params.sigma - 1));
}

// The table row that stands at `rank` in L.
static inline uint64_t index_l_row(const r2z_index *index, uint64_t rank)
{
    if (!params_forward(&index->params))
        return rank;
    return min_u64(packed_get(index_array(index, SECTION_L_ORDER), rank), index->params.rows - 1);
}

// Under LF: the number of rows whose images in F come before that of a row with this symbol.
static inline uint64_t index_f_rank(const r2z_index *index, uint64_t symbol, uint64_t row)
{
    return predecessor_below(index_set(index, SECTION_F_ORDER), symbol * index->params.rows + row);
}

// Under LF: the row at a rank in F, which has this symbol.
static inline uint64_t index_f_row(const r2z_index *index, uint64_t symbol, uint64_t rank)
{
    uint64_t last = index->params.rows - 1;
    return min_u64(predecessor_get(index_set(index, SECTION_F_ORDER), min_u64(rank, last)) -
                       symbol * (last + 1),
                   last);
}

// As container_open. Null on failure.
r2z_index *index_open(const char *path, const uint8_t *bytes, size_t size, struct error *error);

// Opens what a committed memory sink holds, and takes that over. Null on failure.
r2z_index *index_from_sink(struct sink *sink);

// Opens the output, unless it is the index's own file.
bool index_open_output(const r2z_index *index, struct sink *sink, struct output output,
                       struct error *error);

// Both refuse an index without the sections that `user` needs.
bool index_check_links(const r2z_index *index, const char *user, struct error *error);
bool index_check_table(const r2z_index *index, const char *user, struct error *error);

// Refuses a selection, whose strings have no BWT to themselves.
bool index_check_own_bwt(const r2z_index *index, const char *user, struct error *error);

// Reports contents that cannot be true. It returns false.
bool index_refuse(const r2z_index *index, enum section_id id, uint64_t split, struct error *error);

// Makes a selection: an index of some strings of another, in any order, without a build.

// The index is a collection whose strings have been checked, and the `count` numbers differ. The
// result is null on failure. It is closed before the whole index is.
r2z_index *selection_open(const r2z_index *index, const uint64_t *numbers, uint64_t count,
                          struct error *error);

// The check that every command makes of an index: its checksums, and that its rows add up to n.

// Of the splits' own sections it checks only those of these `splits`. It reports the offset
// reached.
bool check_index(const r2z_index *index, struct range splits, struct progress progress,
                 struct error *error);

// Only the checksum of this section, if the index has it, and only once while it is open, so that
// many small calls stay quick.
bool check_section(const r2z_index *index, enum section_id id, const r2z_monitor *monitor,
                   struct error *error);

// All of it, reporting to the user's monitor.
bool check_whole_index(const r2z_index *index, const r2z_monitor *monitor, struct error *error);

#endif
