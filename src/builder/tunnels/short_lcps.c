// Makes one level from another. A level is the sorted list of the gaps that have one LCP.
//
// Before a level, `head_lcp` holds every lower LCP above a head, and says which rays still wait.
// Each thread takes a share of the level, and passes over the table once, from top to bottom:
//
//  1. A gap above a head gives that head's LCP, and its ray ends. A gap inside a row goes on.
//  2. Each waiting row whose range holds the gap starts its ray, from above its head.
//  3. LF takes what goes on or starts to the next level, in rising order for each symbol.
//
// Then the threads deal what they found by symbol, which sorts it.
#include "builder/tunnels/short_lcps.h"

enum { BATCH = GAPS_PER_BLOCK, AHEAD = 24, BLOCK_ROWS = 16 };

// The search goes on while it ends one ray for so many gaps. It judges that only after so many gaps
// for each ray that is left, since rays may start to end late. It takes at most so many a row.
enum { GAPS_PER_ENDED_RAY = 24, TRIAL_GAPS_PER_RAY = 4, MOST_GAPS_PER_ROW = 8 };

// What one thread has found for the next level.
struct finds {
    _Alignas(LINE_PAIR) struct records gaps; // as in the level, and with a symbol
    uint64_t *counts;                        // for each symbol; when dealing, its next place
    uint64_t ended;
    struct error error;
};

struct search {
    struct lf_table table;
    uint64_t sigma;
    struct short_lcps *lcps; // its `frontier` is the level, and its `depth` that level's LCP

    // A row's range reaches up to the previous row with its symbol, which is `back` rows away.
    struct records ranges;
    struct field back;
    uint64_t *highest; // for each block of rows, the least of those previous rows

    struct field symbol; // of a find
    struct finds *finds;
    unsigned members;
    struct team *team;
};

static bool keep_inner_gaps(struct gap_list *list, const struct place *gaps, size_t count,
                            struct error *error)
{
    if (count == 0)
        return true;
    struct gap_block *blocks = memory_grow(list->blocks, &list->block_capacity,
                                           list->block_count + 1, sizeof *blocks, error);
    if (blocks == NULL)
        return false;
    list->blocks = blocks;
    blocks[list->block_count++] =
        (struct gap_block){gaps[0].row, gaps[count - 1].row, list->bits, count};
    uint8_t *bytes =
        memory_grow(list->bytes, &list->capacity, list->bits / 8 + 16 * (count + 1), 1, error);
    if (bytes == NULL)
        return false;
    struct bit_writer writer = bits_resume(bytes, list->bits);
    uint64_t last = gaps[0].row;
    for (size_t i = 0; i < count; last = gaps[i++].row) {
        uint64_t distance = gaps[i].row - last;
        bits_give(&writer, bits_for(distance) + 64 * bits_for(gaps[i].offset), 2 * LENGTH_BITS);
        bits_give_digits(&writer, distance);
        bits_give_digits(&writer, gaps[i].offset);
    }
    list->bytes = bytes;
    list->bits = bits_given(&writer, bytes);
    return true;
}

// Takes settled gaps through LF. Those with offset 0 stand for rays that start.
static bool pass_on(const struct search *search, unsigned member, struct place *gaps, size_t count)
{
    struct finds *finds = &search->finds[member];
    if (!records_reserve(&finds->gaps, finds->gaps.count + count, &finds->error))
        return false;
    const struct lf_table table = search->table;
    const struct field row = search->lcps->frontier.row, offset = search->lcps->frontier.offset;
    const struct field symbol = search->symbol;
    const struct records found = finds->gaps;
    uint64_t *counts = finds->counts;
    size_t inner = 0;
    for (size_t i = 0; i < count; i++) {
        struct place gap = gaps[inner] = gaps[i];
        struct place image = lf_aim(&table, gap);
        uint64_t own = lf_symbol(&table, gap.row);
        uint8_t *record = record_at(&found, found.count + i);
        field_put(record, row, image.row);
        field_put(record, offset, image.offset);
        field_put(record, symbol, own);
        counts[own]++;
        inner += gap.offset > 0;
    }
    finds->gaps.count += count;
    return keep_inner_gaps(&search->lcps->inner[member], gaps, inner, &finds->error) &&
           team_advance(search->team, member, 0);
}

// A range may hold several gaps of a level. The last of them starts its ray, so a gap attends only
// to the heads up to the next one, and no two threads share a head.
static void search_share(void *context, unsigned member)
{
    const struct search *search = context;
    const struct lf_table table = search->table;
    const struct places level = search->lcps->frontier;
    const struct records ranges = search->ranges;
    const struct field back = search->back;
    const uint8_t lcp = (uint8_t)search->lcps->depth;
    struct share share = team_share(level.records.count, member, search->members);
    struct place batch[BATCH + 1] = {0};
    size_t count = 0;
    uint64_t ended = 0;
    struct place next = lf_settle(&table, places_get(&level, share.first));
    for (uint64_t i = share.first; i < share.end; i++) {
        lf_request(&table, places_get(&level, min_u64(i + AHEAD, share.end - 1)).row);
        struct place gap = next;
        next = i + 1 < level.records.count ? lf_settle(&table, places_get(&level, i + 1))
                                           : (struct place){table.rows, 0};

        // An inner gap always goes on, as if its row waited, and sets no LCP.
        uint8_t stand_in = HEAD_WAITS;
        uint8_t *head = gap.offset == 0 ? lf_head_lcp(&table, gap.row) : &stand_in;
        batch[count] = gap;
        count += *head == HEAD_WAITS;
        *head = lcp;
        ended += gap.offset == 0;

        // No range that still waits holds a head whose LCP is known.
        for (uint64_t row = gap.row + 1, end = next.row + (next.offset > 0);; row++) {
            if (UNLIKELY(count == BATCH)) {
                if (!pass_on(search, member, batch, count))
                    return;
                count = 0;
            }
            while (UNLIKELY(row % BLOCK_ROWS == 0 && row < end &&
                            search->highest[row / BLOCK_ROWS] >= gap.row))
                row += BLOCK_ROWS;
            if (row >= end || *(head = lf_head_lcp(&table, row)) < HEAD_LONG)
                break;
            bool starts = (*head == HEAD_WAITS) & (records_get(&ranges, row, back) > row - gap.row);
            *head = (uint8_t)(*head - starts); // to HEAD_LONG
            batch[count] = (struct place){row, 0};
            count += starts;
        }
    }
    search->finds[member].ended = ended;
    pass_on(search, member, batch, count);
}

static void deal_finds(void *context, unsigned member)
{
    const struct search *search = context;
    const struct records level = search->lcps->frontier.records;
    const struct records found = search->finds[member].gaps;
    const struct field symbol = search->symbol;
    uint64_t *places = search->finds[member].counts;
    for (uint64_t i = 0; i < found.count; i++) {
        const uint8_t *gap = record_at(&found, i);
        record_copy(record_at(&level, places[field_get(gap, symbol)]++), gap, level.size);
    }
    memset(places, 0, (size_t)search->sigma * sizeof *places);
    search->finds[member].gaps.count = 0;
}

// Adds the rays that end in this level to `ended`.
static bool take_level(struct search *search, uint64_t *ended)
{
    struct records *level = &search->lcps->frontier.records;
    struct team *team = search->team;
    search->members = (unsigned)min_u64(search->lcps->lists, team_members(team, level->count));
    if (!team_run(team, search->members, search_share, search))
        return false;
    for (unsigned member = 0; member < search->members; member++) {
        error_adopt(team->error, &search->finds[member].error);
        *ended += search->finds[member].ended;
    }
    level->count = 0;
    for (uint64_t symbol = 0; symbol < search->sigma; symbol++) {
        for (unsigned member = 0; member < search->members; member++) {
            uint64_t *count = &search->finds[member].counts[symbol];
            level->count += *count;
            *count = level->count - *count;
        }
    }
    search->lcps->depth++;
    return team->error->kind == ERROR_NONE && records_reserve(level, level->count, team->error) &&
           team_run(team, search->members, deal_finds, search);
}

static bool take_levels(struct search *search, const struct params *params,
                        struct overrides overrides)
{
    const struct short_lcps *lcps = search->lcps;
    uint64_t rays = search->table.rows;
    uint64_t all_gaps = 0, trial_gaps = 0, trial_ended = 0;
    // Without a level, nothing would part a terminator's image from the position above it.
    unsigned most =
        overrides.sets_depth ? (unsigned)max_u64(overrides.depth, params->marker > 0) : MOST_DEPTH;
    while (lcps->depth < most && lcps->frontier.records.count > 0) {
        uint64_t gaps = lcps->frontier.records.count + search->sigma, ended = 0;
        if (!take_level(search, &ended) || !team_advance(search->team, 0, ended))
            return false;
        rays -= ended;
        all_gaps += gaps;
        trial_gaps += gaps;
        trial_ended += ended;
        if (overrides.sets_depth)
            continue;
        if (all_gaps > MOST_GAPS_PER_ROW * search->table.rows)
            break;
        if (trial_gaps >= TRIAL_GAPS_PER_RAY * rays) {
            if (trial_gaps > GAPS_PER_ENDED_RAY * trial_ended)
                break;
            trial_gaps = trial_ended = 0;
        }
    }
    return true;
}

// The rays of the end markers, and of each symbol's first row, have no range. They are level 0.
static bool find_ranges(struct search *search, const struct params *params, struct error *error)
{
    const struct lf_table table = search->table;
    struct places *level = &search->lcps->frontier;
    search->back = records_add_field(&search->ranges, table.rows);
    search->highest = memory_new(table.rows / BLOCK_ROWS + 1, sizeof *search->highest, error);
    if (search->highest == NULL || !records_allocate(&search->ranges, table.rows, error) ||
        !records_allocate(&level->records, params->strings + params->sigma - 1, error))
        return false;
    const struct records ranges = search->ranges;
    const struct field back = search->back;
    uint64_t *previous = search->finds[0].counts;
    memset(previous, 0xff, (size_t)params->sigma * sizeof *previous);
    for (uint64_t row = 0, markers = 0, highest = 0; row < table.rows; row++) {
        uint64_t symbol = lf_symbol(&table, row);
        bool waits = previous[symbol] != UINT64_MAX;
        *lf_head_lcp(&table, row) = waits ? HEAD_WAITS : HEAD_LONG;
        field_put(record_at(&ranges, row), back, row - previous[symbol]);
        highest = min_u64(row % BLOCK_ROWS > 0 ? highest : UINT64_MAX, previous[symbol]);
        search->highest[row / BLOCK_ROWS] = highest;
        if (symbol != params->marker)
            previous[symbol] = row;
        if (UNLIKELY(!waits)) {
            uint64_t rank = symbol == params->marker
                                ? symbol + markers++
                                : symbol + (symbol > params->marker ? params->strings - 1 : 0);
            places_put(level, rank, lf_aim(&table, (struct place){row, 0}));
        }
    }
    memset(previous, 0, (size_t)params->sigma * sizeof *previous);
    return true;
}

bool short_lcps_find(struct short_lcps *lcps, const struct lf_table *table,
                     const struct params *params, struct overrides overrides, struct crew *crew)
{
    crew_begin(crew, "finding the short LCPs", table->rows);
    unsigned lists = crew_members(crew, table->rows, params->sigma);
    *lcps = (struct short_lcps){.inner = memory_new(lists, sizeof *lcps->inner, crew->error)};
    lcps->lists = lcps->inner != NULL ? lists : 0;
    struct places *level = &lcps->frontier;
    level->row = records_add_field(&level->records, table->rows);
    level->offset = records_add_field(&level->records, 2 * table->longest);

    struct search search = {*table, params->sigma, lcps, .team = &crew->team};
    struct records found = level->records;
    search.symbol = records_add_field(&found, params->sigma - 1);
    struct aligned room = memory_new_aligned(lists, sizeof *search.finds, LINE_PAIR, crew->error);
    uint64_t apart = params->sigma + LINE_PAIR / sizeof(uint64_t);
    uint64_t *counts = memory_new(lists * apart, sizeof *counts, crew->error);
    search.finds = room.items;
    bool ok = lcps->inner != NULL && room.block != NULL && counts != NULL;
    for (unsigned i = 0; ok && i < lists; i++)
        search.finds[i] =
            (struct finds){found, counts + i * apart, .error.subject = crew->error->subject};
    ok = ok && find_ranges(&search, params, crew->error) && take_levels(&search, params, overrides);
    for (unsigned i = 0; room.block != NULL && i < lists; i++)
        records_free(&search.finds[i].gaps);
    records_free(&search.ranges);
    memory_free(search.highest);
    memory_free(room.block);
    memory_free(counts);
    return ok;
}

void short_lcps_free(struct short_lcps *lcps)
{
    records_free(&lcps->frontier.records);
    for (unsigned i = 0; i < lcps->lists; i++) {
        memory_free(lcps->inner[i].bytes);
        memory_free(lcps->inner[i].blocks);
    }
    memory_free(lcps->inner);
    *lcps = (struct short_lcps){0};
}
