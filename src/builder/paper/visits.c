// Each step of a tunnel has its earliest pass at a known distance from that of the piece. And each
// checkpoint is a stop of one tunnel, so the stops are sorted to be met in order.
#include "builder/paper/paper.h"

enum { SHORTEST_SEGMENT = 1 << 16 };

struct visit_walk {
    struct walk walk;
    const struct induction *induction;
    bool forward;
    struct stops stops;
    shared_word *earliest; // for each row
    struct places checkpoints;
};

struct visit_lane {
    struct lane lane;
    uint64_t time;
    uint64_t piece, length;
    uint64_t stop; // the next one; it may be another piece's
    uint64_t due;  // the steps that are left after that stop's; more than any, if there is none
};

SPECIALIZED void aim_at_stop(struct visit_lane *lane, const struct stops *stops)
{
    const uint8_t *stop = record_at(&stops->records, lane->stop);
    bool own = lane->stop < stops->records.count && field_get(stop, stops->piece) == lane->piece;
    lane->due = own ? lane->length - 1 - field_get(stop, stops->step) : UINT64_MAX;
}

static void take_stops(const struct visit_walk *self, struct visit_lane *lane, struct place place)
{
    const struct stops *stops = &self->stops;
    while (lane->lane.left == lane->due) {
        const uint8_t *stop = record_at(&stops->records, lane->stop++);
        places_put(&self->checkpoints, field_get(stop, stops->checkpoint),
                   (struct place){place.row, place.offset + field_get(stop, stops->offset)});
        aim_at_stop(lane, stops);
    }
}

// `stop` is not past the piece's first, and is moved there.
SPECIALIZED struct visit_lane enter(const struct visit_walk *self, uint64_t piece, uint64_t *stop)
{
    const struct induction *induction = self->induction;
    struct lane lane = lane_enter(self->walk.table, self->walk.pieces, piece);
    *stop = records_seek(&self->stops.records, self->stops.piece, *stop, piece);
    struct visit_lane own = {lane,
                             records_get(&induction->times, piece, induction->earliest) +
                                 lane_first_delay(lane, self->forward),
                             piece, lane.left, .stop = *stop};
    aim_at_stop(&own, &self->stops);
    return own;
}

static void visit_work(void *context, const struct member *member)
{
    struct visit_walk *self = context;
    const struct lf_table table = *self->walk.table;
    const uint64_t tick = lane_tick(self->forward);
    shared_word *earliest = self->earliest;
    struct dispatch dispatch = {&self->walk, .member = member};
    struct visit_lane lanes[WALK_LANES];
    size_t count = 0;
    uint64_t stop = 0;
    do {
        for (uint64_t piece; count < WALK_LANES && dispatch_next(&dispatch, &piece);)
            lanes[count++] = enter(self, piece, &stop);
        for (size_t i = count; i-- > 0;) {
            struct visit_lane *lane = &lanes[i];
            struct place place = lane_step(&table, &lane->lane);
            __builtin_prefetch(&earliest[lane->lane.next.row], 1);
            earliest_note(&earliest[place.row], lane->time);
            lane->time += tick;
            if (UNLIKELY(lane->lane.left == lane->due))
                take_stops(self, lane, place);
            if (lane->lane.left == 0)
                *lane = lanes[--count];
        }
    } while (dispatch_go_on(&dispatch, count));
}

static bool sort_stops(struct stops *stops, uint64_t pieces, struct team *team)
{
    uint64_t furthest = 0;
    for (uint64_t i = 0; i < stops->records.count; i++)
        furthest = max_u64(furthest, records_get(&stops->records, i, stops->step));
    return records_sort(&stops->records, stops->step, furthest, team) &&
           records_sort(&stops->records, stops->piece, pieces, team);
}

static bool keep_earliest(struct visits *visits, shared_word *earliest,
                          const struct lf_table *table, struct error *error)
{
    visits->earliest = records_add_field(&visits->rows, table->n);
    if (!records_allocate(&visits->rows, table->rows, error))
        return false;
    const struct visits own = *visits;
    for (uint64_t row = 0, rows = table->rows; row < rows; row++) {
        uint64_t time = earliest_time(&earliest[row]);
        records_put(&own.rows, row, own.earliest, time);
        if (time == 0)
            visits->first_row = row;
    }
    return true;
}

bool visits_find(struct paper *paper)
{
    struct visits *visits = &paper->visits;
    const struct induction *induction = paper->induction;
    const struct lf_table *table = paper->table;
    const struct params *params = paper->params;
    struct team *team = paper->team;
    struct places *checkpoints = &visits->checkpoints;
    uint64_t count = divide_up(params->n, params->interval);
    // Each segment costs a pass over the checkpoints, and memory for its turns.
    uint64_t segment = paper->segment > 0 ? paper->segment : max_u64(count, SHORTEST_SEGMENT);
    checkpoints->row = records_add_field(&checkpoints->records, table->rows);
    checkpoints->offset = records_add_field(&checkpoints->records, table->longest);
    struct visit_walk self = {.induction = induction, .forward = params_forward(params)};
    bool ok = induction->calls->stops(induction, params->interval, segment, &self.stops, team) &&
              sort_stops(&self.stops, induction->pieces.records.count, team) &&
              records_allocate(&checkpoints->records, count, team->error);
    self.checkpoints = *checkpoints;
    self.earliest = ok ? memory_new(table->rows, sizeof *self.earliest, team->error) : NULL;
    ok = self.earliest != NULL &&
         walk_pieces(&self.walk, table, &induction->pieces, "visiting the rows", team, visit_work);
    bool goes_round = self.stops.records.count < count;
    records_free(&self.stops.records);
    ok = ok && keep_earliest(visits, self.earliest, table, team->error);
    memory_free(self.earliest);
    // A forward table's time n - 1 is the position with time 0.
    if (ok && goes_round)
        places_put(checkpoints, count - 1, (struct place){visits->first_row, 0});
    return ok;
}
