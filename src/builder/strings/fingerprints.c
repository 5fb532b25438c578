// Takes the fingerprint of what LF reads along each tunnel, and joins those as the turns joined the
// towers. Each root then has that of its string.
#include "builder/strings/fingerprints.h"

#include <bsd/stdlib.h>

#include "base/bases.h"
#include "builder/tunnels/tunnel_lanes.h"

#define PRIME ((UINT64_C(1) << 61) - 1)

enum { JOINS_PER_REPORT = 1 << 18, AHEAD = 16 };

// For the letters u[0] ... u[m - 1] and a random x, modulo the prime.
struct fingerprint {
    uint64_t own;   // the sum of u[i] x^(m - 1 - i)
    uint64_t other; // the same for the reverse complement: the sum of complement(u[i]) x^i
    uint64_t power; // x^m
};

static const struct fingerprint of_nothing = {0, 0, 1};

// a b + c modulo the prime, in which 2^61 is 1. Halves of 32 bits serve every machine.
SPECIALIZED uint64_t multiply_add(uint64_t a, uint64_t b, uint64_t c)
{
    uint64_t a_high = a >> 32, a_low = a & UINT32_MAX, b_high = b >> 32, b_low = b & UINT32_MAX;
    uint64_t middle = a_high * b_low + a_low * b_high, low = a_low * b_low;
    uint64_t sum = 8 * a_high * b_high + (middle >> 29) + (middle << 32 & PRIME) + (low >> 61) +
                   (low & PRIME) + c;
    sum = (sum & PRIME) + (sum >> 61);
    return sum >= PRIME ? sum - PRIME : sum;
}

SPECIALIZED struct fingerprint concatenate(struct fingerprint first, struct fingerprint second)
{
    return (struct fingerprint){multiply_add(first.own, second.power, second.own),
                                multiply_add(first.power, second.other, first.other),
                                multiply_add(first.power, second.power, 0)};
}

static struct fingerprint repeat(struct fingerprint part, uint64_t times)
{
    struct fingerprint whole = part;
    for (times--; times > 0; times /= 2, part = concatenate(part, part))
        if (times % 2 == 1)
            whole = concatenate(whole, part);
    return whole;
}

struct print_walk {
    struct walk walk;
    const struct fingerprint *of_symbol;
    struct fingerprint *of_band;
};

struct print_lane {
    struct lane lane;
    uint64_t piece;
    struct fingerprint read;
};

static void print_work(void *context, const struct member *member)
{
    struct print_walk *self = context;
    const struct lf_table table = *self->walk.table;
    struct dispatch dispatch = {&self->walk, .member = member};
    struct print_lane lanes[WALK_LANES];
    size_t count = 0;
    do {
        for (uint64_t piece; count < WALK_LANES && dispatch_next(&dispatch, &piece);)
            lanes[count++] = (struct print_lane){lane_enter(&table, self->walk.pieces, piece),
                                                 piece, of_nothing};
        for (size_t i = count; i-- > 0;) {
            struct print_lane *lane = &lanes[i];
            struct place place = lane_step(&table, &lane->lane);
            lane->read = concatenate(lane->read, self->of_symbol[lf_symbol(&table, place.row)]);
            if (lane->lane.left == 0) {
                self->of_band[lane->piece] = lane->read;
                *lane = lanes[--count];
            }
        }
    } while (dispatch_go_on(&dispatch, count));
}

static bool join_towers(struct fingerprint *of_band, const struct joins *joins, struct team *team)
{
    const struct records *turns = &joins->records;
    struct progress progress = team_begin(team, "checking the strands", turns->count);
    for (uint64_t i = 0; i < turns->count; i++) {
        const uint8_t *ahead = record_at(turns, min_u64(i + AHEAD, turns->count - 1));
        __builtin_prefetch(&of_band[field_get(ahead, joins->loser)], 1);
        __builtin_prefetch(&of_band[field_get(ahead, joins->winner)]);
        const uint8_t *turn = record_at(turns, i);
        struct fingerprint *loser = &of_band[field_get(turn, joins->loser)];
        struct fingerprint laps =
            repeat(of_band[field_get(turn, joins->winner)], field_get(turn, joins->laps));
        *loser = field_get(turn, joins->prepends) ? concatenate(laps, *loser)
                                                  : concatenate(*loser, laps);
        if (i % JOINS_PER_REPORT == 0 && !progress_report(progress, i))
            return false;
    }
    return true;
}

bool fingerprints_find_unpaired(uint64_t *string, const struct induction *induction,
                                const struct lf_table *table, const struct params *params,
                                const uint64_t *values, struct team *team)
{
    uint64_t x;
    arc4random_buf(&x, sizeof x);
    struct fingerprint of_symbol[UINT8_MAX + 2];
    for (uint64_t symbol = 0; symbol < params->sigma; symbol++)
        of_symbol[symbol] =
            symbol == params->marker
                ? of_nothing
                : (struct fingerprint){values[symbol], bases_complement(values[symbol]), x % PRIME};
    struct print_walk self = {.of_symbol = of_symbol};
    self.of_band = memory_new(induction->pieces.records.count, sizeof *self.of_band, team->error);
    struct joins joins = {0};
    bool ok = self.of_band != NULL &&
              walk_pieces(&self.walk, table, &induction->pieces, "checking the strands", team,
                          print_work) &&
              induction->calls->joins(induction, &joins, team) &&
              join_towers(self.of_band, &joins, team);
    // No letter is 0, so strings of different lengths are different polynomials too.
    for (*string = 0; ok && *string + 1 < params->strings; *string += 2)
        if (self.of_band[joins.roots[*string]].own != self.of_band[joins.roots[*string + 1]].other)
            break;
    records_free(&joins.records);
    memory_free(joins.roots);
    memory_free(self.of_band);
    return ok;
}
