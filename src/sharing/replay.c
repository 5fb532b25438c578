// The blocks' counts add up, so the threads take a block each, and memory does not grow with the
// genomes.
#include "sharing/replay.h"

enum { AHEAD = 16, UNIONS_PER_REPORT = 1 << 18 };

struct replay_work {
    struct replay plan;
    shared_word claimed;
    shared_word *counts; // until the end, each less the one before it
};

// A block's table holds the empty set, each of its own genomes alone, and the sets that change. A
// genome of another block counts as the empty set.
struct block_table {
    uint64_t *rows;
    uint64_t first_genome, genomes, first_variable; // as numbers of sets
};

SPECIALIZED uint64_t *row_of(struct block_table table, uint64_t set, size_t words)
{
    uint64_t own = set - table.first_genome < table.genomes ? 1 + set - table.first_genome : 0;
    return table.rows +
           words *
               (set >= table.first_variable ? 1 + 64 * words + set - table.first_variable : own);
}

SPECIALIZED bool replay_block(struct replay_work *work, uint64_t block, uint64_t *rows,
                              size_t words, const struct member *member)
{
    const struct replay *plan = &work->plan;
    const struct union_log log = *plan->log;
    const uint64_t first = plan->genomes.first + block * 64 * words;
    const struct block_table table = {rows, FIRST_GENOME + first,
                                      min_u64(64 * words, plan->genomes.end - first),
                                      log.first_variable};
    uint64_t before[MOST_BLOCK_WORDS] = {0}, after[MOST_BLOCK_WORDS];
    struct change change = {block, 0, before, after};
    for (uint64_t i = 0; i < log.unions.count; i++) {
        if (UNLIKELY(i % UNIONS_PER_REPORT == 0) && !member_advance(member, 0))
            return false;
        const uint8_t *ahead = record_at(&log.unions, min_u64(i + AHEAD, log.unions.count - 1));
        __builtin_prefetch(row_of(table, field_get(ahead, log.one), words), 1);
        __builtin_prefetch(row_of(table, field_get(ahead, log.other), words));
        const uint8_t *entry = record_at(&log.unions, i);
        const uint64_t *one = row_of(table, field_get(entry, log.one), words);
        const uint64_t *other = row_of(table, field_get(entry, log.other), words);
        uint64_t result = field_get(entry, log.result);
        for (size_t word = 0; word < words; word++)
            after[word] = one[word] | other[word];
        if (result != NO_GENOMES) {
            memcpy(row_of(table, result, words), after, words * sizeof *after);
            continue;
        }
        if (memcmp(before, after, words * sizeof *after) != 0) {
            int64_t more = 0;
            for (size_t word = 0; word < words; word++)
                more += __builtin_popcountll(after[word]) - __builtin_popcountll(before[word]);
            work->counts[change.first] += (uint64_t)more;
            if (plan->take != NULL && !plan->take(plan->context, &change, member->error))
                return false;
            memcpy(before, after, words * sizeof *after);
        }
        change.first++;
    }
    return member_advance(member, 1);
}

BITWISE static void replay_blocks(void *context, const struct member *member)
{
    struct replay_work *work = context;
    const struct union_log *log = work->plan.log;
    size_t words = work->plan.words;
    struct aligned room = memory_new_aligned(1 + 64 * words + log->sets - log->first_variable,
                                             words * sizeof(uint64_t), LINE_PAIR, member->error);
    uint64_t *rows = room.items;
    bool ok = rows != NULL;
    for (size_t genome = 0; ok && genome < 64 * words; genome++)
        rows[words * (1 + genome) + genome / 64] = UINT64_C(1) << genome % 64;
    for (uint64_t block; ok && (block = work->claimed++) < work->plan.blocks;)
        ok = words == 1   ? replay_block(work, block, rows, 1, member)
             : words == 2 ? replay_block(work, block, rows, 2, member)
             : words == 4 ? replay_block(work, block, rows, 4, member)
                          : replay_block(work, block, rows, MOST_BLOCK_WORDS, member);
    memory_free(room.block);
}

struct replay replay_plan(const struct union_log *log, struct share genomes, uint64_t budget,
                          const struct team *team)
{
    uint64_t all_words = divide_up(genomes.end - genomes.first, 64);
    uint64_t bytes_per_word = sizeof(uint64_t) * (log->sets - log->first_variable + 1);
    uint64_t words = max_u64(budget / bytes_per_word, 2); // of all the threads' sets together
    uint64_t members = min_u64(team_members(team, log->unions.count * all_words), words);
    struct replay plan = {log, genomes, 1,
                          .members = (unsigned)min_u64(members, max_u64(all_words, 1))};
    while (plan.words < MOST_BLOCK_WORDS && 2 * plan.words * members <= words &&
           plan.words * members < all_words)
        plan.words *= 2;
    plan.blocks = divide_up(all_words, plan.words);
    return plan;
}

shared_word *replay_run(struct replay plan, struct team *team)
{
    uint64_t firsts = plan.log->firsts.count;
    struct replay_work work = {plan,
                               .counts = memory_new(firsts, sizeof *work.counts, team->error)};
    team_begin(team, "counting the genomes", plan.blocks);
    if (work.counts == NULL || !team_run(team, plan.members, replay_blocks, &work)) {
        memory_free(work.counts);
        return NULL;
    }
    for (uint64_t i = 1; i < firsts; i++)
        atomic_init(&work.counts[i], work.counts[i] + work.counts[i - 1]);
    return work.counts;
}
