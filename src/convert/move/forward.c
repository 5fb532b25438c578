// Steps the two candidate sources of a phrase beside the walk.
#include "convert/move/forward.h"

void forward_begin(struct forward *match, struct neighbours *neighbours, uint64_t time)
{
    neighbours_resolve(neighbours, ABOVE, BELOW);
    for (enum flank flank = ABOVE; flank <= BELOW; flank++)
        match->candidates[flank] = neighbours_candidate(neighbours, flank, time);
}

// The place `span` positions on one flank of the walk, outside its row.
SPECIALIZED struct place place_beside(const struct move_table *table, const struct visit *visit,
                                      enum flank flank, uint64_t span, bool one_word)
{
    if (flank == BELOW)
        return (struct place){visit->row, visit->room[ABOVE] + span};
    struct place place = {visit->row, visit->room[ABOVE]};
    while (place.offset < span && place.row > 0)
        place.offset += table_read(table, --place.row, one_word).length;
    place.offset -= span;
    return place;
}

// A candidate that shared the walk's last row lies in the image of that row, so finding it passes
// no more rows than a step does.
SPECIALIZED void follow(struct forward *match, const struct move_table *table,
                        const struct visit *visit, enum flank flank, bool one_word)
{
    if (forward_room(match, flank) <= visit->room[flank])
        return;
    struct source_candidate *candidate = &match->candidates[flank];
    struct place place = candidate->state == CANDIDATE_AIMED
                             ? candidate->place
                             : place_beside(table, visit, flank, candidate->span, one_word);
    place = table_settle(table, place, one_word);
    if (place.row == visit->row) {
        uint64_t here = visit->room[ABOVE];
        candidate->state = CANDIDATE_BESIDE;
        candidate->span = flank == ABOVE ? here - place.offset : place.offset - here;
    } else if (table_read(table, place.row, one_word).symbol ==
               table_read(table, visit->row, one_word).symbol) {
        candidate->state = CANDIDATE_AIMED;
        candidate->place = table_aim(table, place, one_word);
    } else {
        candidate->state = CANDIDATE_NONE;
        candidate->span = 0;
    }
}

SPECIALIZED bool extend(struct forward *match, const r2z_index *index, const struct visit *visit,
                        bool one_word)
{
    const struct move_table table = *index_table(index);
    if (table_read(&table, visit->row, one_word).symbol == index->params.marker)
        return false;
    follow(match, &table, visit, ABOVE, one_word);
    follow(match, &table, visit, BELOW, one_word);
    const struct source_candidate *best =
        &match->candidates[match->candidates[ABOVE].state != CANDIDATE_NONE ? ABOVE : BELOW];
    if (best->state == CANDIDATE_NONE)
        return false;
    match->distance = best->distance;
    return true;
}

bool forward_extend(struct forward *match, const r2z_index *index, const struct visit *visit)
{
    return index_table(index)->two_words ? extend(match, index, visit, false)
                                         : extend(match, index, visit, true);
}
