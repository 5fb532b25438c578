// Lists the turns with their winners, which the log shows only to one who reads it backwards.
#include "builder/induction/passes.h"

static word most_laps(const struct turns *turns)
{
    word most = 1;
    for (uint64_t i = 0; i < turns->laps.count; i++) {
        struct laps laps;
        STORED_GET(laps, turns->laps.bytes, i);
        most = max_word(most, laps.count);
    }
    return most;
}

bool joins_find(const struct induction *induction, struct joins *joins, struct team *team)
{
    const struct turns *turns = &((const struct worded_induction *)induction)->turns;
    *joins = (struct joins){.roots = memory_new(turns->strings, sizeof *joins->roots, team->error)};
    joins->loser = records_add_field(&joins->records, turns->pieces);
    joins->winner = records_add_field(&joins->records, turns->pieces);
    joins->laps = records_add_field(&joins->records, most_laps(turns));
    joins->prepends = records_add_field(&joins->records, 1);
    uint64_t left = turns->log.count - turns->laps.count;
    if (joins->roots == NULL || !records_allocate(&joins->records, left, team->error))
        return false;
    for (word string = 0; string < turns->strings; string++)
        joins->roots[string] = turns->roots[string].band;
    struct rewind rewind;
    rewind_start(&rewind, turns, "checking the strands", team);
    for (size_t count; (count = rewind_next(&rewind, joins->records.bytes, 0)) > 0;) {
        for (size_t i = 0; i < count; i++) {
            uint8_t *turn = record_at(&joins->records, --left);
            field_put(turn, joins->loser, rewind.batch[i].loser);
            field_put(turn, joins->winner, rewind.batch[i].winner);
            field_put(turn, joins->laps, rewind.laps.count);
            field_put(turn, joins->prepends, rewind.batch[i].code & TURN_PREPENDS);
        }
    }
    return !rewind.stopped;
}
