// Carries the outermost passes of each piece down its tunnel. The one pass that is under way is
// walked by itself.
#include "builder/paper/paper.h"

enum { OPEN, CLOSE, STEPS_PER_REPORT = 1 << 20 };

struct outermost_walk {
    struct walk walk;
    const struct outermost *outermost;
    struct walked walked;
};

// Some positions of a piece, of which these are the outermost.
struct outermost_lane {
    struct lane lane;
    uint64_t first, end;
    uint64_t stamps[2];
};

SPECIALIZED shared_word *words_of(const struct outermost *outermost, uint64_t row, unsigned which)
{
    return &outermost->words[(2 * row + which) * outermost->digits];
}

SPECIALIZED void raise_value(const struct outermost *outermost, shared_word *words, uint64_t value,
                             uint64_t stamp)
{
    unsigned bits = outermost->digit_bits;
    for (unsigned digit = 0; digit < outermost->digits; digit++, stamp >>= bits)
        shared_raise(&words[digit], value << bits | (stamp & ((UINT64_C(1) << bits) - 1)));
}

SPECIALIZED void pass_row(const struct outermost *outermost, const struct lf_table *table,
                          const struct outermost_lane *lane, struct place place)
{
    raise_value(outermost, words_of(outermost, place.row, OPEN),
                lf_length(table, place.row) - place.offset - lane->first, lane->stamps[OPEN]);
    raise_value(outermost, words_of(outermost, place.row, CLOSE), place.offset + lane->end,
                lane->stamps[CLOSE]);
}

// A stamp is the table's time plus one, and in a forward index that is the position's time.
SPECIALIZED uint64_t first_stamp(struct lane lane, uint64_t time, bool forward)
{
    return time + lane_first_delay(lane, forward) + !forward;
}

// False if the piece's outermost passes were over at the previous split, or if it has none.
SPECIALIZED bool enter(const struct outermost_walk *self, uint64_t piece,
                       struct outermost_lane *lane)
{
    const struct walked *walked = &self->walked;
    const uint8_t *record = record_at(&walked->records, piece);
    uint64_t first_time = field_get(record, walked->first_time);
    uint64_t last_time = field_get(record, walked->last_time);
    if (field_get(record, walked->end) == 0 ||
        max_u64(first_time, last_time) + piece_length(self->walk.pieces, piece) <=
            self->outermost->until)
        return false;
    struct lane own = lane_enter(self->walk.table, self->walk.pieces, piece);
    bool forward = self->outermost->forward;
    *lane = (struct outermost_lane){
        own,
        field_get(record, walked->first),
        field_get(record, walked->end),
        {first_stamp(own, first_time, forward), first_stamp(own, last_time, forward)}};
    return true;
}

static void outermost_work(void *context, const struct member *member)
{
    struct outermost_walk *self = context;
    const struct lf_table table = *self->walk.table;
    const struct outermost outermost = *self->outermost;
    const uint64_t tick = lane_tick(outermost.forward);
    struct dispatch dispatch = {&self->walk, .member = member};
    struct outermost_lane lanes[WALK_LANES];
    size_t count = 0;
    do {
        for (uint64_t piece; count < WALK_LANES && dispatch_next(&dispatch, &piece);)
            count += enter(self, piece, &lanes[count]);
        for (size_t i = count; i-- > 0;) {
            struct outermost_lane *lane = &lanes[i];
            struct place place = lane_step(&table, &lane->lane);
            __builtin_prefetch(words_of(&outermost, lane->lane.next.row, OPEN), 1);
            __builtin_prefetch(words_of(&outermost, lane->lane.next.row + 1, CLOSE), 1);
            pass_row(&outermost, &table, lane, place);
            lane->stamps[OPEN] += tick;
            lane->stamps[CLOSE] += tick;
            if (lane->lane.left == 0)
                *lane = lanes[--count];
        }
    } while (dispatch_go_on(&dispatch, count));
}

static bool walk_under_way(const struct outermost_walk *self, uint64_t until, struct place *at)
{
    const struct outermost *outermost = self->outermost;
    const struct walked *walked = &self->walked;
    struct outermost_lane lane = {lane_enter(self->walk.table, self->walk.pieces, walked->piece),
                                  walked->offset, .end = walked->offset + 1};
    uint64_t time = walked->time + lane_first_delay(lane.lane, outermost->forward);
    for (; lane.lane.left > 0; time += lane_tick(outermost->forward)) {
        struct place place = lane_step(self->walk.table, &lane.lane);
        lane.stamps[OPEN] = lane.stamps[CLOSE] = time + !outermost->forward;
        if (time < until)
            pass_row(outermost, self->walk.table, &lane, place);
        if (time == until)
            *at = (struct place){place.row, place.offset + walked->offset};
        if (lane.lane.left % STEPS_PER_REPORT == 0 && !team_advance(self->walk.team, 0))
            return false;
    }
    return true;
}

bool outermost_open(struct outermost *outermost, const struct params *params, struct error *error)
{
    unsigned bits = 64 - (unsigned)params->offset_bits;
    *outermost = (struct outermost){.digits = (unsigned)divide_up(bits_for(params->n), bits),
                                    .digit_bits = bits,
                                    .forward = params_forward(params)};
    return MEMORY_NEW(outermost->words, 2 * params->rows * outermost->digits, error);
}

bool outermost_advance(struct outermost *outermost, uint64_t until, bool last, struct place *place,
                       struct induction *induction, const struct lf_table *table, struct team *team)
{
    struct outermost_walk self = {.outermost = outermost};
    bool ok = induction->calls->walked(induction, until, &self.walked, team);
    if (last)
        induction->calls->free_turns(induction);
    ok = ok &&
         walk_pieces(&self.walk, table, &induction->pieces, "placing the splits", team,
                     outermost_work) &&
         (!self.walked.under_way || walk_under_way(&self, until, place));
    records_free(&self.walked.records);
    outermost->until = until;
    return ok;
}

void outermost_write(const struct outermost *outermost, const struct packed *l_order,
                     struct packed values, struct packed stamps)
{
    const struct outermost own = *outermost;
    const struct field value = {0, values.width / 8, low_mask(values.width)};
    for (uint64_t row = 0; row < values.count / 2; row++) {
        uint64_t table_row = own.forward ? packed_get(l_order, row) : row;
        for (unsigned which = OPEN; which <= CLOSE; which++) {
            uint64_t stamp = 0, word = 0;
            for (unsigned digit = own.digits; digit-- > 0;) {
                word =
                    atomic_load_explicit(&words_of(&own, row, which)[digit], memory_order_relaxed);
                stamp = stamp << own.digit_bits | (word & low_mask(own.digit_bits));
            }
            field_put(values.bytes + (2 * table_row + which) * value.bytes, value,
                      word >> own.digit_bits);
            packed_put(&stamps, 2 * table_row + which, stamp);
        }
    }
}
