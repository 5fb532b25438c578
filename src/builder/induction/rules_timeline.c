// The timeline that the rules give: one pass over them for each split, and none over the text.
#include "base/sweep/radix_sort.h"
#include "builder/induction/row_times.h"
#include "builder/induction/stages.h"

// With so few splits it is quicker to sort the earliest times by their high bits only.
enum { FEW_SPLITS = 4 };

struct rules_timeline {
    struct timeline timeline;
    struct stages *stages;
    const struct move_table *table;
    const struct packed *l_order;
    bool forward;
    word *by_time; // the pieces' earliest counts, sorted by their bits from `low_bit` up
    unsigned low_bit;
    uint64_t last_marker; // the row at time n - 1
};

static uint64_t row_of(const struct rules_timeline *self, uint64_t piece)
{
    return self->forward ? packed_get(self->l_order, piece) : piece;
}

static bool advance(struct timeline *timeline, uint64_t until)
{
    const struct rules_timeline *self = (struct rules_timeline *)timeline;
    word count = (word)until + self->forward;
    word group = count >> self->low_bit;
    size_t low = 0;
    for (size_t high = (size_t)self->stages->rules.pieces; low < high;) {
        size_t middle = (low + high) / 2;
        if (self->by_time[middle] >> self->low_bit < group)
            low = middle + 1;
        else
            high = middle;
    }
    uint64_t walked = low;
    for (; low < self->stages->rules.pieces && self->by_time[low] >> self->low_bit == group; low++)
        walked += self->by_time[low] < count;
    timeline->time = until;
    timeline->rows_walked = walked - self->forward;
    return true;
}

static bool snapshot(struct timeline *timeline, struct place *place, struct packed *open_close,
                     struct packed *times)
{
    const struct rules_timeline *self = (struct rules_timeline *)timeline;
    struct stages *stages = self->stages;
    if (open_close->count == 0) {
        *place = table_get(self->table, self->last_marker).to;
        return true;
    }
    word until = (word)timeline->time + self->forward;
    struct walked *walked =
        row_times_walked(&stages->rules, self->forward, until, place,
                         stages_announce(stages, "placing the splits"), stages->stage->error);
    if (walked == NULL)
        return false;
    if (until == stages->rules.n)
        *place = (struct place){self->last_marker, 0};
    else
        place->row = row_of(self, place->row);
    for (word piece = 0; piece < stages->rules.pieces; piece++) {
        const struct outermost *sides = walked[piece].sides;
        bool any = sides[1].rank > 0;
        uint64_t row = row_of(self, piece);
        packed_put(open_close, 2 * row,
                   word_if(any, walked[piece].width - (WORD_MAX - sides[0].rank)));
        packed_put(open_close, 2 * row + 1, sides[1].rank);
        for (size_t side = 0; side < 2; side++)
            packed_put(times, 2 * row + side, word_if(any, sides[side].count + !self->forward));
        memory_give_back_behind(walked, piece + 1, sizeof *walked);
    }
    memory_free(walked);
    return true;
}

static void put_checkpoints(const struct rules_timeline *self, const uint64_t *places,
                            struct packed *checkpoints)
{
    const struct params *params = self->stages->params;
    for (uint64_t i = 0; i < checkpoints->count; i++) {
        uint64_t time = i * params->interval;
        struct place place = {self->last_marker, 0};
        if (time < params->n - 1) {
            uint64_t ordinal =
                self->forward
                    ? (params->n - 2 - time + self->stages->grammar.phase) / params->interval
                    : i;
            place = table_unpack_place(self->table, places[ordinal]);
            place.row = row_of(self, place.row);
        }
        packed_put(checkpoints, i, table_pack_place(self->table, place));
    }
}

static bool finish(struct timeline *timeline, struct packed *checkpoints)
{
    struct rules_timeline *self = (struct rules_timeline *)timeline;
    struct stages *stages = self->stages;
    memory_free(self->by_time);
    self->by_time = NULL;
    if (!stages_finish_rules(stages))
        return false;
    uint64_t *places = memory_new(checkpoints->count + 2, sizeof *places, stages->stage->error);
    bool ok = places != NULL &&
              grammar_find_checkpoints(&stages->grammar, places, self->table->offset_bits,
                                       stages_announce(stages, "finding the checkpoints"));
    if (ok)
        put_checkpoints(self, places, checkpoints);
    memory_free(places);
    return ok;
}

static uint64_t earliest(const struct timeline *timeline, uint64_t row)
{
    return ((const struct rules_timeline *)timeline)->stages->earliest[row];
}

static void close_timeline(struct timeline *timeline)
{
    memory_free(((struct rules_timeline *)timeline)->by_time);
    memory_free(timeline);
}

static bool sort_by_time(struct rules_timeline *self)
{
    const struct stages *stages = self->stages;
    size_t pieces = (size_t)stages->rules.pieces;
    unsigned time_bits = bits_for(stages->params->n);
    if (stages->params->splits <= FEW_SPLITS && time_bits > MOST_DIGIT_BITS)
        self->low_bit = time_bits - MOST_DIGIT_BITS;
    self->by_time = memory_new(pieces, sizeof(word), stages->stage->error);
    if (self->by_time == NULL)
        return false;
    memcpy(self->by_time, stages->earliest, pieces * sizeof(word));
    return radix_sort(self->by_time, pieces, sizeof(word), self->low_bit, time_bits,
                      stages->stage->error);
}

struct timeline *stages_timeline(struct induction *induction, const struct move_table *table,
                                 const struct packed *l_order)
{
    static const struct timeline_calls calls = {advance, snapshot, finish, earliest,
                                                close_timeline};
    struct stages *stages = (struct stages *)induction;
    struct rules_timeline *self = memory_new(1, sizeof *self, stages->stage->error);
    if (self == NULL)
        return NULL;
    *self = (struct rules_timeline){.timeline.calls = &calls,
                                    .stages = stages,
                                    .table = table,
                                    .l_order = l_order,
                                    .forward = params_forward(stages->params)};
    if (!stages_find_earliest(stages) || !sort_by_time(self)) {
        close_timeline(&self->timeline);
        return NULL;
    }
    word piece = 0;
    while (stages->earliest[piece] != (self->forward ? 0 : stages->rules.n - 1))
        piece++;
    self->last_marker = row_of(self, piece);
    return &self->timeline;
}
