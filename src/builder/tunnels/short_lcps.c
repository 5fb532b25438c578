// A level is the sorted list of the seams that have one LCP. The plain search is this:
//
//     level 0 has the first seam of each ray whose row has no range; all the other rays wait;
//     until the level is empty, or the search is as deep as it may go, for each seam of the level:
//         if it is above a head, that head's LCP is known, and the seam's ray ends;
//         if it is inside a row, its image is in the next level;
//         each waiting row whose range holds it starts its ray, from above the row's image, which
//         is in the next level too.
//
// Each thread takes a share of the level, and passes over the table once, from top to bottom
// (search_share). LF keeps the order of each symbol's seams, so the threads sort what they found by
// dealing it by symbol (deal_finds). A thrifty search also stops once it does not pay
// (take_levels).
#include "builder/tunnels/short_lcps.h"

#include <stdlib.h>

enum { BATCH = SEAMS_PER_BLOCK, AHEAD = 24, BLOCK_ROWS = 16 };

// A thrifty search has a credit of seams to visit, and each ray that it ends earns it some.
enum { CREDIT_PER_ENDED_RAY = 20 };

// Dealing takes time for every symbol. A level with fewer seams than this share of them is sorted.
enum { SYMBOLS_PER_SORTED_SEAM = 32 };

#define NO_ROW UINT64_MAX

// What one thread has found for the next level.
struct finds {
    struct records seams; // as in the level, and with a symbol
    uint64_t ended;
    union tally {
        uint64_t found; // while the level is searched
        uint64_t place; // of the next find, while they are dealt
    } of_symbol[];
};

struct level_search {
    struct lf_table table;
    uint64_t sigma, marker;
    struct short_lcps *lcps; // its `frontier` is the level, and its `depth` that level's LCP

    // A row's range reaches up to the previous row with its symbol, which is `back` rows away.
    struct records ranges;
    struct field back;
    uint64_t *highest;              // for each block of rows, the least of those previous rows
    struct member_states last_rows; // of each symbol, while the ranges are found

    struct field symbol; // of a find
    struct member_states finds;
    struct team *team;

    // In a search to the end, where the heads' LCPs go. Otherwise it is null.
    const struct records *rows;
    struct field lcp;
};

static struct finds *finds_of(const struct level_search *search, unsigned member)
{
    return member_state(&search->finds, member);
}

BITWISE static bool keep_inner_seams(struct seam_list *list, const struct place *seams,
                                     size_t count, struct error *error)
{
    if (count == 0)
        return true;
    if (!MEMORY_GROW(list->blocks, list->block_capacity, list->block_count + 1, error) ||
        !MEMORY_GROW(list->bytes, list->capacity, list->bits / 8 + 16 * (count + 1), error))
        return false;
    list->blocks[list->block_count++] =
        (struct seam_block){seams[0].row, seams[count - 1].row, list->bits, count};
    struct bit_writer writer = bits_resume(list->bytes, list->bits);
    uint64_t last = seams[0].row;
    for (size_t i = 0; i < count; last = seams[i++].row) {
        uint64_t distance = seams[i].row - last;
        bits_give(&writer, bits_for(distance) + 64 * bits_for(seams[i].offset), 2 * LENGTH_BITS);
        bits_give_digits(&writer, distance);
        bits_give_digits(&writer, seams[i].offset);
    }
    list->bits = bits_given(&writer, list->bytes);
    return true;
}

// Takes settled seams through LF. Those with offset 0 stand for rays that start.
static bool pass_on(const struct level_search *search, const struct member *member,
                    struct place *seams, size_t count)
{
    struct finds *finds = finds_of(search, member->number);
    if (!records_reserve(&finds->seams, finds->seams.count + count, member->error))
        return false;
    const struct lf_table table = search->table;
    const struct field row = search->lcps->frontier.row, offset = search->lcps->frontier.offset;
    const struct field symbol = search->symbol;
    const struct records found = finds->seams;
    union tally *tallies = finds->of_symbol;
    size_t inner = 0;
    for (size_t i = 0; i < count; i++) {
        struct place seam = seams[inner] = seams[i];
        struct place image = lf_aim(&table, seam);
        uint64_t own = lf_symbol(&table, seam.row);
        uint8_t *record = record_at(&found, found.count + i);
        field_append(record, row, image.row);
        field_append(record, offset, image.offset);
        field_append(record, symbol, own);
        tallies[own].found++;
        inner += seam.offset > 0;
    }
    finds->seams.count += count;
    return (search->rows != NULL ||
            keep_inner_seams(&search->lcps->inner[member->number], seams, inner, member->error)) &&
           member_advance(member, 0);
}

// A range may hold several seams of a level. The last of them starts its ray, so a seam attends
// only to the heads up to the next one, and no two threads share a head.
SPECIALIZED void search_share(const struct level_search *search, const struct member *member,
                              bool to_the_end)
{
    const struct lf_table table = search->table;
    const struct places level = search->lcps->frontier;
    const struct records ranges = search->ranges;
    const struct field back = search->back;
    const uint64_t lcp = search->lcps->depth;
    struct range share = member_share(member, level.records.count);
    struct place batch[BATCH + 1] = {0};
    size_t count = 0;
    uint64_t ended = 0;
    struct place next = lf_settle(&table, places_get(&level, share.first));
    for (uint64_t i = share.first; i < share.end; i++) {
        uint64_t ahead = places_get(&level, min_u64(i + AHEAD, share.end - 1)).row;
        lf_request(&table, ahead);
        __builtin_prefetch(record_at(&ranges, ahead + 1));
        struct place seam = next;
        next = i + 1 < level.records.count ? lf_settle(&table, places_get(&level, i + 1))
                                           : (struct place){table.rows, 0};

        // An inner seam always goes on, as if its row waited, and sets no LCP.
        uint8_t stand_in;
        head_set_long(&stand_in, true);
        uint8_t *head = seam.offset == 0 ? lf_spare(&table, seam.row) : &stand_in;
        assert(head_state(head) != HEAD_SHORT); // no seam is in two levels
        batch[count] = seam;
        count += head_state(head) == HEAD_WAITS;
        head_set_short(head, lcp);
        ended += seam.offset == 0;
        if (to_the_end && seam.offset == 0)
            records_put(search->rows, seam.row, search->lcp, lcp);

        // No range that still waits holds a head whose LCP is known.
        for (uint64_t row = seam.row + 1, end = next.row + (next.offset > 0);; row++) {
            if (UNLIKELY(count == BATCH)) {
                if (!pass_on(search, member, batch, count))
                    return;
                count = 0;
            }
            while (UNLIKELY(row % BLOCK_ROWS == 0 && row < end &&
                            search->highest[row / BLOCK_ROWS] >= seam.row))
                row += BLOCK_ROWS;
            if (row >= end || head_state(head = lf_spare(&table, row)) == HEAD_SHORT)
                break;
            bool waits = head_state(head) == HEAD_WAITS;
            bool starts = waits & (records_get(&ranges, row, back) > row - seam.row);
            head_set_long(head, waits != starts);
            batch[count] = (struct place){row, 0};
            count += starts;
        }
    }
    finds_of(search, member->number)->ended = ended;
    pass_on(search, member, batch, count);
}

static void search_work(void *context, const struct member *member)
{
    const struct level_search *search = context;
    if (search->rows != NULL)
        search_share(search, member, true);
    else
        search_share(search, member, false);
}

static void deal_finds(void *context, const struct member *member)
{
    const struct level_search *search = context;
    const struct records level = search->lcps->frontier.records;
    struct finds *finds = finds_of(search, member->number);
    const struct records found = finds->seams;
    const struct field symbol = search->symbol;
    union tally *tallies = finds->of_symbol;
    for (uint64_t i = 0; i < found.count; i++) {
        const uint8_t *seam = record_at(&found, i);
        record_copy(record_at(&level, tallies[field_get(seam, symbol)].place++), seam, level.size);
    }
    memset(tallies, 0, (size_t)search->sigma * sizeof *tallies);
    finds->seams.count = 0;
}

static int compare_finds(const void *a, const void *b, void *context)
{
    const struct level_search *search = context;
    const struct places *level = &search->lcps->frontier;
    uint64_t left =
        lf_start(&search->table, field_get(a, level->row)) + field_get(a, level->offset);
    uint64_t right =
        lf_start(&search->table, field_get(b, level->row)) + field_get(b, level->offset);
    return (left > right) - (left < right);
}

// Without this, a deep search would take the number of symbols times the longest LCP.
static void sort_finds(struct level_search *search, struct finds *finds)
{
    const struct records *level = &search->lcps->frontier.records;
    qsort_r(finds->seams.bytes, (size_t)level->count, finds->seams.size, compare_finds, search);
    for (uint64_t i = 0; i < level->count; i++) {
        record_copy(record_at(level, i), record_at(&finds->seams, i), level->size);
        finds->of_symbol[records_get(&finds->seams, i, search->symbol)].found = 0;
    }
    finds->seams.count = 0;
}

// Adds the rays that end in this level to `ended`.
static bool take_level(struct level_search *search, uint64_t *ended)
{
    struct records *level = &search->lcps->frontier.records;
    struct team *team = search->team;
    unsigned members = (unsigned)min_u64(search->lcps->lists, team_members(team, level->count));
    if (!team_run(team, members, search_work, search))
        return false;
    search->lcps->depth++;
    level->count = 0;
    for (unsigned member = 0; member < members; member++) {
        const struct finds *finds = finds_of(search, member);
        level->count += finds->seams.count;
        *ended += finds->ended;
    }
    assert(level->count <= search->table.rows); // each ray has one seam at most
    if (!records_reserve(level, level->count, team->error))
        return false;
    if (members == 1 && level->count < search->sigma / SYMBOLS_PER_SORTED_SEAM) {
        sort_finds(search, finds_of(search, 0));
        return true;
    }
    for (uint64_t symbol = 0, place = 0; symbol < search->sigma; symbol++) {
        for (unsigned member = 0; member < members; member++) {
            union tally *tally = &finds_of(search, member)->of_symbol[symbol];
            uint64_t found = tally->found;
            tally->place = place;
            place += found;
        }
    }
    return team_run(team, members, deal_finds, search);
}

// Rays may start to end late. Once most have, those that are left mostly go on for long.
static uint64_t most_credit(uint64_t rays_left, uint64_t rows)
{
    return rays_left > rows / 2 ? 4 * rays_left : rays_left / 2;
}

static bool take_levels(struct level_search *search, uint64_t most, bool thrifty)
{
    const struct short_lcps *lcps = search->lcps;
    uint64_t rays = search->table.rows, credit = most_credit(rays, rays);
    while (lcps->depth < most && lcps->frontier.records.count > 0) {
        uint64_t cost = lcps->frontier.records.count + search->sigma, ended = 0;
        if (!take_level(search, &ended) || !team_advance(search->team, ended))
            return false;
        rays -= ended;
        credit += CREDIT_PER_ENDED_RAY * ended;
        if (thrifty && credit < cost)
            break;
        credit = min_u64(credit - cost, most_credit(rays, search->table.rows));
    }
    return true;
}

// A member has rows of its own, whole blocks of them.
static struct range block_share(const struct member *member, uint64_t rows)
{
    struct range blocks = member_share(member, divide_up(rows, BLOCK_ROWS));
    return (struct range){min_u64(blocks.first * BLOCK_ROWS, rows),
                          min_u64(blocks.end * BLOCK_ROWS, rows)};
}

// Gives a row its range, which reaches up to the row `previous`.
SPECIALIZED void set_range(const struct lf_table *table, const struct records *ranges,
                           struct field back, uint64_t row, uint64_t previous)
{
    bool waits = previous != NO_ROW;
    head_set_long(lf_spare(table, row), waits);
    records_put(ranges, row, back, waits ? row - previous : 0);
}

// It leaves the member's `last_rows`, and lists the rows that have no previous one in this share.
static void find_share_ranges(void *context, const struct member *member)
{
    const struct level_search *search = context;
    const struct lf_table table = search->table;
    const struct records ranges = search->ranges;
    const struct field back = search->back;
    const uint64_t marker = search->marker;
    struct finds *finds = finds_of(search, member->number);
    uint64_t *previous = member_state(&search->last_rows, member->number),
             *blocks = search->highest, highest = NO_ROW;
    memset(previous, 0xff, (size_t)search->sigma * sizeof *previous);
    struct range share = block_share(member, table.rows);
    for (uint64_t row = share.first; row < share.end; row++) {
        uint64_t symbol = lf_symbol(&table, row), before = previous[symbol];
        previous[symbol] = symbol != marker ? row : NO_ROW;
        set_range(&table, &ranges, back, row, before);
        highest = min_u64(row % BLOCK_ROWS > 0 ? highest : NO_ROW, before);
        blocks[row / BLOCK_ROWS] = highest;
        if (UNLIKELY(before == NO_ROW)) {
            if (!records_reserve(&finds->seams, finds->seams.count + 1, member->error))
                return;
            records_put(&finds->seams, finds->seams.count++, search->lcps->frontier.row, row);
        }
    }
}

// The rays of the end markers, and of each symbol's first row, have no range. They are level 0.
static bool find_ranges(struct level_search *search, const struct params *params,
                        struct error *error)
{
    const struct lf_table *table = &search->table;
    struct places *level = &search->lcps->frontier;
    search->back = records_add_field(&search->ranges, table->rows);
    if (!MEMORY_NEW(search->highest, table->rows / BLOCK_ROWS + 1, error) ||
        !records_allocate(&search->ranges, table->rows, error) ||
        !records_allocate(&level->records, params->strings + params->sigma - 1, error) ||
        !member_states_new(&search->last_rows, search->lcps->lists,
                           params->sigma * sizeof(uint64_t), error) ||
        !team_run(search->team, search->lcps->lists, find_share_ranges, search))
        return false;
    // Member 0's last rows become those of all the members so far.
    uint64_t *last = member_state(&search->last_rows, 0), markers = 0;
    for (unsigned member = 0; member < search->lcps->lists; member++) {
        struct finds *finds = finds_of(search, member);
        const uint64_t *own_last = member_state(&search->last_rows, member);
        for (uint64_t i = 0; i < finds->seams.count; i++) {
            uint64_t row = records_get(&finds->seams, i, level->row),
                     symbol = lf_symbol(table, row);
            uint64_t previous = member > 0 ? last[symbol] : NO_ROW;
            uint64_t *highest = &search->highest[row / BLOCK_ROWS];
            set_range(table, &search->ranges, search->back, row, previous);
            *highest = min_u64(*highest, previous);
            last[symbol] = own_last[symbol];
            uint64_t rank = symbol == params->marker
                                ? symbol + markers++
                                : symbol + (symbol > params->marker ? params->strings - 1 : 0);
            if (previous == NO_ROW)
                places_put(level, rank, lf_aim(table, (struct place){row, 0}));
        }
        records_free(&finds->seams);
    }
    return true;
}

// The caller has filled `lcps`, `rows` and `lcp`.
static bool run(struct level_search search, const struct lf_table *table,
                const struct params *params, uint64_t most, bool thrifty, struct team *team)
{
    struct short_lcps *lcps = search.lcps;
    unsigned lists = team_members_with_tables(team, table->rows, params->sigma);
    *lcps = (struct short_lcps){.inner = memory_new(lists, sizeof *lcps->inner, team->error)};
    if (lcps->inner == NULL ||
        !member_states_new(&search.finds, lists,
                           sizeof(struct finds) + params->sigma * sizeof(uint64_t), team->error))
        return false;
    lcps->lists = lists;
    struct places *level = &lcps->frontier;
    level->row = records_add_field(&level->records, table->rows);
    level->offset = records_add_field(&level->records, 2 * table->longest);
    struct records found = level->records;
    search.symbol = records_add_field(&found, params->sigma - 1);
    search.table = *table;
    search.sigma = params->sigma;
    search.marker = params->marker;
    search.team = team;
    for (unsigned i = 0; i < lists; i++)
        finds_of(&search, i)->seams = found;
    bool ok = find_ranges(&search, params, team->error);
    memory_free(search.last_rows.room.block);
    ok = ok && take_levels(&search, most, thrifty);
    for (unsigned i = 0; i < lists; i++)
        records_free(&finds_of(&search, i)->seams);
    records_free(&search.ranges);
    memory_free(search.highest, search.finds.room.block);
    return ok;
}

bool short_lcps_find(struct short_lcps *lcps, const struct lf_table *table,
                     const struct params *params, struct depth_limit limit, struct team *team)
{
    team_begin(team, "finding the short LCPs", table->rows);
    // Without a level, nothing would part a terminator's image from the position above it.
    return run((struct level_search){.lcps = lcps}, table, params,
               max_u64(limit.most, params->marker > 0), limit.thrifty, team);
}

bool short_lcps_find_all(const struct records *rows, struct field lcp, const struct lf_table *table,
                         const struct params *params, struct team *team)
{
    struct short_lcps lcps;
    team_begin(team, "finding the LCPs", table->rows);
    bool ok = run((struct level_search){.lcps = &lcps, .rows = rows, .lcp = lcp}, table, params,
                  params->n, false, team);
    short_lcps_free(&lcps);
    return ok;
}

void short_lcps_free(struct short_lcps *lcps)
{
    records_free(&lcps->frontier.records);
    for (unsigned i = 0; i < lcps->lists; i++) {
        memory_free(lcps->inner[i].bytes, lcps->inner[i].blocks);
    }
    memory_free(lcps->inner);
    *lcps = (struct short_lcps){0};
}
