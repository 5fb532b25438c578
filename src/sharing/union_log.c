// Replays the log for one block of genomes at a time, with a bit for each. The blocks' counts add
// up, so the threads take a block each, and memory does not grow with the genomes.
#include "sharing/union_log.h"

enum { MOST_WORDS = 8, AHEAD = 16, UNIONS_PER_REPORT = 1 << 18 };

struct replay {
    const struct union_log *log;
    size_t words; // of a set
    uint64_t blocks;
    shared_word claimed;
    shared_word *counts;
};

// A block's table holds the empty set, each of its own genomes alone, and the sets that change. A
// genome of another block counts as the empty set.
SPECIALIZED uint64_t row_of(uint64_t set, uint64_t first_genome, uint64_t genomes,
                            uint64_t first_variable)
{
    uint64_t own = set - first_genome < genomes ? 1 + set - first_genome : 0;
    return set >= first_variable ? 1 + genomes + set - first_variable : own;
}

SPECIALIZED bool replay_block(struct replay *replay, uint64_t block, uint64_t *table, size_t words,
                              const struct member *member)
{
    const struct union_log log = *replay->log;
    const uint64_t genomes = 64 * words, first = FIRST_GENOME + block * genomes;
    shared_word *count = replay->counts;
    for (uint64_t i = 0; i < log.unions.count; i++) {
        const uint8_t *ahead = record_at(&log.unions, min_u64(i + AHEAD, log.unions.count - 1));
        __builtin_prefetch(
            table + words * row_of(field_get(ahead, log.one), first, genomes, log.first_variable),
            1);
        __builtin_prefetch(table + words * row_of(field_get(ahead, log.other), first, genomes,
                                                  log.first_variable));
        const uint8_t *entry = record_at(&log.unions, i);
        const uint64_t *one =
            table + words * row_of(field_get(entry, log.one), first, genomes, log.first_variable);
        const uint64_t *other =
            table + words * row_of(field_get(entry, log.other), first, genomes, log.first_variable);
        uint64_t both[MOST_WORDS], size = 0, result = field_get(entry, log.result);
        for (size_t word = 0; word < words; word++)
            both[word] = one[word] | other[word];
        if (result != NO_GENOMES) {
            memcpy(table + words * (1 + genomes + result - log.first_variable), both,
                   words * sizeof *both);
        } else {
            for (size_t word = 0; word < words; word++)
                size += (uint64_t)__builtin_popcountll(both[word]);
            if (size > 0)
                atomic_fetch_add_explicit(count, size, memory_order_relaxed);
            count++;
        }
        if (UNLIKELY(i % UNIONS_PER_REPORT == 0) && !member_advance(member, 0))
            return false;
    }
    return member_advance(member, 1);
}

static void replay_blocks(void *context, const struct member *member)
{
    struct replay *replay = context;
    size_t words = replay->words;
    struct aligned room =
        memory_new_aligned(1 + 64 * words + replay->log->sets - replay->log->first_variable,
                           words * sizeof(uint64_t), LINE_PAIR, member->error);
    uint64_t *table = room.items;
    bool ok = table != NULL;
    for (size_t genome = 0; ok && genome < 64 * words; genome++)
        table[words * (1 + genome) + genome / 64] = UINT64_C(1) << genome % 64;
    for (uint64_t block; ok && (block = replay->claimed++) < replay->blocks;)
        ok = words == 1   ? replay_block(replay, block, table, 1, member)
             : words == 2 ? replay_block(replay, block, table, 2, member)
             : words == 4 ? replay_block(replay, block, table, 4, member)
                          : replay_block(replay, block, table, MOST_WORDS, member);
    memory_free(room.block);
}

shared_word *union_log_replay(const struct union_log *log, uint64_t budget, struct team *team)
{
    uint64_t all_words = divide_up(log->first_variable - FIRST_GENOME, 64);
    uint64_t bytes_per_word = sizeof(uint64_t) * (log->sets - log->first_variable + 1);
    uint64_t words = max_u64(budget / bytes_per_word, 2); // of all the threads' sets together
    uint64_t members =
        min_u64(min_u64(team_members(team, log->unions.count * all_words), all_words), words);
    struct replay replay = {
        log, 1, .counts = memory_new(log->firsts.count, sizeof *replay.counts, team->error)};
    while (replay.words < MOST_WORDS && 2 * replay.words * members <= words &&
           replay.words * members < all_words)
        replay.words *= 2;
    replay.blocks = divide_up(all_words, replay.words);
    if (replay.counts != NULL && team_run(team, (unsigned)members, replay_blocks, &replay))
        return replay.counts;
    memory_free(replay.counts);
    return NULL;
}
