// Reads the log backwards.
#include "builder/induction/turns.h"

enum { ENTRIES_PER_REPORT = 1 << 16 };

void rewind_start(struct rewind *rewind, const struct turns *turns, const char *stage,
                  struct team *team)
{
    *rewind = (struct rewind){turns, turns->entries, turns->ties.count, turns->laps.count,
                              .progress = team_begin(team, stage, turns->entries)};
}

SPECIALIZED word log_entry(const uint8_t *log, unsigned entry_bits, uint64_t i)
{
    return (word)bits_take(log, &(uint64_t){i * entry_bits}, entry_bits);
}

// The log names the loser only. The plain rule for the winner:
//
//     in a tie, it is the last tower among the ties, and leaves from the top;
//     otherwise its rest stayed on top for the next turn, on its own side.
//
// The loser was on top on the other side. Masks choose, since no branch could be foreseen.
static size_t read_turns(struct rewind *rewind, size_t most)
{
    const struct turns turns = *rewind->turns;
    uint64_t left = rewind->log_left, ties_left = rewind->ties_left;
    word leaving = rewind->top[LEAVING], arriving = rewind->top[ARRIVING];
    size_t count = 0;
    for (; count < most; count++, left--) {
        word entry = log_entry(turns.log.bytes, turns.entry_bits, left - 1);
        if (UNLIKELY((entry & TURN_LAPS) == TURN_LAPS))
            break;
        bool tie = entry & TURN_TIE, prepends = entry & TURN_PREPENDS;
        const uint8_t *tied = record_at(&turns.ties, ties_left -= tie);
        struct tower used_up = {(word)field_get(tied, turns.tied_band), word_get(tied, 0)};
        word loser = entry / TURN_CODES;
        word winner = word_if(tie, used_up.band) | word_if(prepends, arriving) |
                      word_if(!tie & !prepends, leaving);
        leaving = winner ^ word_if(prepends, winner ^ loser);
        arriving = leaving ^ winner ^ loser;
        rewind->batch[count] =
            (struct undo){loser, winner, word_if(tie, used_up.length), entry % TURN_CODES};
    }
    rewind->log_left = left;
    rewind->ties_left = ties_left;
    rewind->top[LEAVING] = leaving;
    rewind->top[ARRIVING] = arriving;
    return count;
}

size_t rewind_next(struct rewind *rewind, const uint8_t *states, size_t size)
{
    const struct turns *turns = rewind->turns;
    struct laps *laps = &rewind->laps;
    uint64_t before = rewind->log_left;
    if (before == 0)
        return 0;
    rewind->regained = 0;
    if (laps->turns == 0 &&
        (log_entry(turns->log.bytes, turns->entry_bits, before - 1) & TURN_LAPS) == TURN_LAPS) {
        rewind->log_left--;
        STORED_GET(*laps, turns->laps.bytes, --rewind->laps_left);
        rewind->regained = (laps->count - 1) * laps->period;
    } else if (laps->turns == 0) {
        *laps = (struct laps){.count = 1};
    }
    uint64_t most = laps->turns > 0 ? laps->turns : rewind->log_left;
    size_t count = read_turns(rewind, (size_t)min_u64(most, UNDO_BATCH));
    for (size_t i = 0; i < count && i < UNDO_AHEAD; i++)
        undo_request(rewind->batch[i], states, size);
    laps->turns -= word_if(laps->turns > 0, (word)count);
    if (before / ENTRIES_PER_REPORT != rewind->log_left / ENTRIES_PER_REPORT)
        rewind->stopped = !progress_report(rewind->progress, turns->entries - rewind->log_left);
    return rewind->stopped ? 0 : count;
}
