// The blocks' counts add up, so memory does not grow with the genomes. The plain rule replays the
// whole log for each block. But the log grows with the genomes too, so where they are many it is
// narrowed to a part of the blocks, and that log to a part of those, and so on.
#include "sharing/union_log.h"

enum { PARTS = 6 };

struct replay_work {
    struct replay plan;
    shared_word claimed;
    shared_word *counts; // until the end, each less the one before it
};

static struct range genomes_of(const struct replay *plan, struct range blocks)
{
    uint64_t first = plan->genomes.first, width = 64 * plan->words;
    return (struct range){first + blocks.first * width,
                          min_u64(first + blocks.end * width, plan->genomes.end)};
}

// A table has a row of bits for each set. Any genome outside the block stays the empty set.
SPECIALIZED bool replay_block(struct replay_work *work, const struct union_log *shared_log,
                              uint64_t block, uint64_t *table, size_t words,
                              const struct member *member)
{
    const struct replay *plan = &work->plan;
    const struct union_log log = *shared_log;
    const struct set_places places =
        log_places(&log, genomes_of(plan, (struct range){block, block + 1}));
    for (uint64_t genome = 0; genome < places.genomes; genome++)
        table[words * (FIRST_GENOME + genome) + genome / 64] = UINT64_C(1) << genome % 64;
    uint64_t before[MOST_BLOCK_WORDS] = {0}, after[MOST_BLOCK_WORDS];
    for (uint64_t i = 0, questions = 0; i < log.unions.count; i++) {
        if (UNLIKELY(i % UNIONS_PER_REPORT == 0) && !member_advance(member, 0))
            return false;
        struct set_union ahead =
            log_union_at(&log, min_u64(i + UNIONS_AHEAD, log.unions.count - 1), places);
        __builtin_prefetch(table + words * ahead.one, 1);
        __builtin_prefetch(table + words * ahead.other);
        struct set_union entry = log_union_at(&log, i, places);
        const uint64_t *one = table + words * entry.one, *other = table + words * entry.other;
        if (entry.result != NO_GENOMES) {
            uint64_t both[MOST_BLOCK_WORDS];
            for (size_t word = 0; word < words; word++)
                both[word] = one[word] | other[word];
            memcpy(table + words * entry.result, both, words * sizeof *both);
            continue;
        }
        struct change change = {block, log_first_asked(&log, questions++), before, after};
        uint64_t changed = 0;
        int more = 0;
        for (size_t word = 0; word < words; word++) {
            after[word] = one[word] | other[word];
            changed |= after[word] ^ before[word];
            more += __builtin_popcountll(after[word]) - __builtin_popcountll(before[word]);
        }
        if (more != 0)
            work->counts[change.first] += (uint64_t)more;
        if (changed != 0 && plan->take != NULL &&
            !plan->take(plan->context, &change, member->error))
            return false;
        memcpy(before, after, words * sizeof *after);
    }
    return member_advance(member, 1);
}

BITWISE static bool replay_one(struct replay_work *work, const struct union_log *log,
                               uint64_t block, const struct member *member)
{
    size_t words = work->plan.words;
    struct aligned room =
        memory_new_aligned(FIRST_GENOME + 64 * words + log->sets - log->first_variable,
                           words * sizeof(uint64_t), LINE_PAIR, member->error);
    bool ok = room.items != NULL &&
              (words == 1   ? replay_block(work, log, block, room.items, 1, member)
               : words == 2 ? replay_block(work, log, block, room.items, 2, member)
               : words == 4 ? replay_block(work, log, block, room.items, 4, member)
                            : replay_block(work, log, block, room.items, MOST_BLOCK_WORDS, member));
    memory_free(room.block);
    return ok;
}

// One of so many parts of some blocks. It calls itself only log(blocks) deep.
// NOLINTNEXTLINE(misc-no-recursion)
static bool replay_part(struct replay_work *work, const struct union_log *log, struct range all,
                        uint64_t part, uint64_t parts, const struct member *member)
{
    struct range blocks = {all.first + (all.end - all.first) * part / parts,
                           all.first + (all.end - all.first) * (part + 1) / parts};
    uint64_t count = blocks.end - blocks.first;
    if (count == 1)
        return replay_one(work, log, blocks.first, member);
    struct union_log narrow;
    bool ok = union_log_narrow(&narrow, log, genomes_of(&work->plan, blocks), member);
    for (uint64_t i = 0; ok && i < min_u64(count, PARTS); i++)
        ok = replay_part(work, &narrow, blocks, i, min_u64(count, PARTS), member);
    union_log_free(&narrow);
    return ok;
}

static void replay_parts(void *context, const struct member *member)
{
    struct replay_work *work = context;
    const struct replay *plan = &work->plan;
    uint64_t part = work->claimed++;
    while (part < plan->parts &&
           replay_part(work, plan->log, (struct range){0, plan->blocks}, part, plan->parts, member))
        part = work->claimed++;
}

struct replay replay_plan(const struct union_log *log, struct range genomes, uint64_t budget,
                          const struct team *team)
{
    uint64_t all_words = divide_up(genomes.end - genomes.first, 64);
    uint64_t bytes_per_word = sizeof(uint64_t) * (log->sets - log->first_variable + 1);
    uint64_t words = max_u64(budget / bytes_per_word, 2); // of all the threads' sets together
    uint64_t members = min_u64(team_members(team, log->unions.count * all_words), words);
    uint64_t parts = members * divide_up(PARTS, members);
    // A narrowed log has far fewer sets, so its blocks can be wide.
    bool narrows = all_words >= 2 * parts * MOST_BLOCK_WORDS;
    struct replay plan = {log, genomes, .words = narrows ? MOST_BLOCK_WORDS : 1};
    while (plan.words < MOST_BLOCK_WORDS && 2 * plan.words * members <= words &&
           plan.words * members < all_words)
        plan.words *= 2;
    plan.blocks = divide_up(all_words, plan.words);
    plan.parts = narrows ? parts : plan.blocks;
    plan.members = (unsigned)min_u64(members, max_u64(plan.parts, 1));
    return plan;
}

shared_word *replay_run(struct replay plan, struct team *team)
{
    uint64_t firsts = plan.log->firsts.count;
    struct replay_work work = {plan,
                               .counts = memory_new(firsts, sizeof *work.counts, team->error)};
    team_begin(team, "counting the genomes", plan.blocks);
    if (work.counts == NULL || !team_run(team, plan.members, replay_parts, &work)) {
        memory_free(work.counts);
        return NULL;
    }
    for (uint64_t i = 1; i < firsts; i++)
        atomic_init(&work.counts[i], work.counts[i] + work.counts[i - 1]);
    return work.counts;
}
