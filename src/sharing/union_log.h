// What a sweep of the chains leaves: the unions of sets that its turns call for, and where each
// k-mer first occurs. The sweep knows a set only by its number, so its log serves any genomes.
#ifndef SHARING_UNION_LOG_H
#define SHARING_UNION_LOG_H

#include "base/sweep/word.h"
#include "sharing/chains.h"

enum { UNIONS_AHEAD = 16, UNIONS_PER_REPORT = 1 << 16 };

// It starts zeroed.
struct union_log {
    // Set `result` becomes the union of the other two. With a `result` of NO_GENOMES the entry is a
    // *question* instead: that union is the set of the next of the firsts.
    struct records unions;
    struct field result, one, other;
    // The numbers from here on stand for sets that change, and are used again.
    uint64_t first_variable;
    uint64_t sets; // no number reaches this

    // Each of these two lists runs from the last site down, with `width` sites below each `end`.
    // The firsts are first occurrences with one set. The copies, which are kept only for the
    // leading sites, have the k-mers that lie `distance` lower.
    struct records firsts, copies;
    struct field end, width, distance;

    // A narrowed log has these in place of those lists. Each question gives the set from one of
    // the firsts on, until the next question.
    struct records asked;
    struct field first;
};

// Gives a zeroed log the fields of its unions and its questions.
void union_log_open(struct union_log *log, uint64_t first_variable, uint64_t most_sets);
void union_log_free(struct union_log *log);

// Makes a shorter log, whose sets are right for these genomes alone. Free it even after a failure.
bool union_log_narrow(struct union_log *narrow, const struct union_log *log, struct range genomes,
                      const struct member *member);

// Numbers the sets anew for a table, with some genomes only. Any other is the empty set.
struct set_places {
    uint64_t first_genome, genomes, first_variable; // the first and the last are in the log's terms
};

SPECIALIZED struct set_places log_places(const struct union_log *log, struct range genomes)
{
    return (struct set_places){FIRST_GENOME + genomes.first, genomes.end - genomes.first,
                               log->first_variable};
}

SPECIALIZED uint64_t place_of_set(struct set_places places, uint64_t set)
{
    uint64_t genome = set - places.first_genome;
    uint64_t own = genome < places.genomes ? FIRST_GENOME + genome : NO_GENOMES;
    return set >= places.first_variable
               ? FIRST_GENOME + places.genomes + set - places.first_variable
               : own;
}

struct set_union {
    uint64_t result, one, other;
};

SPECIALIZED struct set_union log_union_at(const struct union_log *log, uint64_t i,
                                          struct set_places places)
{
    return (struct set_union){place_of_set(places, records_get(&log->unions, i, log->result)),
                              place_of_set(places, records_get(&log->unions, i, log->one)),
                              place_of_set(places, records_get(&log->unions, i, log->other))};
}

// There is room for it.
SPECIALIZED void log_union(struct union_log *log, uint64_t result, uint64_t one, uint64_t other)
{
    uint8_t *entry = record_at(&log->unions, log->unions.count++);
    field_append(entry, log->result, result);
    field_append(entry, log->one, one);
    field_append(entry, log->other, other);
}

// The number among the firsts at which a question starts to hold.
SPECIALIZED uint64_t log_first_asked(const struct union_log *log, uint64_t question)
{
    return log->asked.count > 0 ? records_get(&log->asked, question, log->first) : question;
}

// A *replay* goes through the log for one *block* of genomes at a time, with a bit for each.

enum { MOST_BLOCK_WORDS = 8 };

// From this one of the log's firsts on, a block's genomes that hold the k-mers are those of
// `after`. Before a block's first change there are none.
struct change {
    uint64_t block, first;
    const uint64_t *before, *after;
};

struct replay {
    const struct union_log *log;
    struct range genomes;
    size_t words;           // of a block
    uint64_t blocks, parts; // each part is some blocks for one thread
    unsigned members;

    // Null, or what hears the changes. One thread passes it all those of a block, in order.
    bool (*take)(void *context, const struct change *change, struct error *error);
    void *context;
};

// The blocks are as wide as keeps the sets of all the threads within about `budget` bytes.
struct replay replay_plan(const struct union_log *log, struct range genomes, uint64_t budget,
                          const struct team *team);

// Gives each of the log's firsts the number of these genomes that hold its k-mers. The caller frees
// those.
shared_word *replay_run(struct replay replay, struct team *team);

// The sweep itself: Rauzy induction of the chains, from the last site down.
// Frees the chains' links. Free the log's records even after a failure.
typedef bool chain_sweeper(struct chains *chains, struct union_log *log, struct team *team);
chain_sweeper EVERY_WORDED(chain_sweep);

// Each band has a set at most, and each link makes three bands at most.
static inline uint64_t chain_sweep_most_sets(const struct chains *chains)
{
    return FIRST_GENOME + chains->genomes->count + 3 * chains->links.count + chains->order.count +
           1;
}

#endif
