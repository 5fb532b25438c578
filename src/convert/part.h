// What an engine is asked for: the parse of one part of S, or of all of it.
#ifndef CONVERT_PART_H
#define CONVERT_PART_H

#include "base/sweep/word.h"
#include "base/threads.h"
#include "format/parse_file.h"
#include "index/index.h"

// Where phrases go. False stops the work, and the error has then been set.
struct phrase_taker {
    bool (*take)(void *context, const r2z_phrase *phrase);
    void *context;
};

// Passes on the phrases from `from` on. `expected` is the file's own trailer, known beforehand.
bool replay_part(struct stream *stream, const struct parse_trailer *expected, uint64_t from,
                 struct phrase_taker taker);

// As a shard's file names them. A stored part may be by any of the three.
enum engine_id { ENGINE_MOVE, ENGINE_PAPER, ENGINE_INDUCTION };

// Zero is the default. Tests set them all, so that short texts reach every case.
struct induction_limits {
    uint64_t *turns;     // if not null, receives the number that the sweep took
    uint64_t items;      // the matches, and the triples' symbols, that are held in memory
    uint64_t steps;      // that the search for the first sources takes one by one
    unsigned word_bytes; // the least that a stored word takes
    bool second_thread;  // is used however small the input, and however little it is given
};

// Hears in order of the matches with `least` symbols or more, as times [begin, end) that also occur
// `distance` earlier, and then of an empty one at the end of S. False stops the work, and the error
// has then been set.
struct match_taker {
    bool (*take)(void *context, uint64_t begin, uint64_t end, uint64_t distance);
    void *context;
    uint64_t least;
};

struct part {
    const r2z_index *index;
    enum engine_id engine;
    struct induction_limits limits;
    bool triples;
    bool leftmost;          // each source is the first occurrence, which only induction finds
    bool folds;             // its phrases, of both strands, have yet to go through fold.h
    bool second_thread;     // induction may use one
    uint32_t shard, shards; // from 1; the walking engines share out the index's splits

    struct phrase_taker taker;
    // For induction only, which may then have no `taker`. Before that one, these hear in turn the
    // pairs of the walk through all the strands, and the matches.
    struct phrase_taker early;
    struct match_taker matches;
    struct progress progress; // hears now and then how many more symbols are done
};

// The split at which a shard starts; for shards + 1, the number of splits.
uint64_t part_split(const struct part *part, uint32_t shard);

// The time at which a shard starts; for shards + 1, the length of S.
uint64_t part_start(const struct part *part, uint32_t shard);

// The header of the file that holds the part, or with shard 0 the whole parse.
struct parse_header part_header(const struct part *part);

// Parses a part with a walking engine: from its split until it meets a later part.
bool greedy_parse(const struct part *part, struct parse_trailer *result, struct error *error);

// The same into a part's file.
bool part_file_write(struct part part, struct sink *sink, struct parse_trailer *result);

// Passes on the whole parse from the links, in time that follows the runs. The first chooses among
// the others, which are for each size of word.
typedef bool induction_parser(const struct part *part, struct error *error);
induction_parser induction_parse, EVERY_WORDED(induction_parse);

// One conversion on this machine: its engine, its threads and its watch.

// Refuses what cannot run, and fills the index and the options of a part.
bool schedule_plan(const r2z_index *index, const r2z_convert_options *options, struct part *part,
                   struct error *error);

// Passes the whole parse to the part's taker.
bool schedule_whole(struct part part, uint32_t threads, const r2z_monitor *monitor,
                    struct error *error);

// Writes the part's shard.
bool schedule_shard(struct part part, struct sink *sink, const r2z_monitor *monitor,
                    uint64_t *phrases);

// A watch checks the file's checksums beside a conversion, and reports its progress.
// It starts zeroed, but for `monitor`, `error` and `total`.
struct watch {
    const r2z_monitor *monitor;
    struct error *error;
    uint64_t total;
    shared_word done; // symbols, of the `total`
    struct part part;
    struct task checker;
};

// Passes the whole parse to the part's taker, by a walking engine on so many threads.
bool workers_parse(struct watch *watch, struct part part, uint32_t threads);

#endif
