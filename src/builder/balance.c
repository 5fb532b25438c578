// Cuts runs into rows: first so that lengths fit their field, then so that steps skip few rows.
#include "builder/builder.h"

// An image that covers more than MOST_SKIPS row starts is cut at every CUT_EVERY-th.
enum { CUT_EVERY = 32 };

// A cut that only saves time must spare the skips of WORTHWHILE_RUNS average runs. There is at
// most one for every RUNS_PER_OPTIONAL_CUT runs, and a round that finds few is the last to look.
enum { WORTHWHILE_RUNS = 2, RUNS_PER_OPTIONAL_CUT = 10, OPTIONAL_ROUNDS = 2, FEW_CUTS = 64 };

static uint64_t rows_with_cap(const struct run_array *runs, uint64_t marker, uint64_t cap)
{
    uint64_t rows = 0;
    for (uint64_t i = 0; i < runs->records.count; i++) {
        r2z_run run = run_array_get(runs, i);
        rows += run.symbol == marker ? run.length
                : run.length <= cap  ? 1
                                     : divide_up(run.length, cap);
    }
    return rows;
}

// The longest row that adds few rows, for the fastest layout that has one. Sets the rows it gives.
static uint64_t choose_cap(const struct run_array *runs, const struct params *params,
                           uint64_t *rows)
{
    uint64_t fewest_rows = params->r + params->strings;
    uint64_t most_rows = fewest_rows + fewest_rows / 16 + 512;
    unsigned row_bits = bits_for(most_rows + most_rows / 4); // with room for the balancing
    unsigned other_bits = row_bits + params_symbol_bits(params);

    // One word holds two offsets beside the other fields; of two words, one holds a place.
    unsigned in_one_word = other_bits < 62 ? (64 - other_bits) / 2 : 1;
    unsigned in_two_words = (unsigned)min_u64(48, 63 - row_bits);
    const uint64_t offset_bits[] = {
        min_u64(in_one_word, 16), // with 2-byte open/close entries
        in_one_word,
        min_u64(in_two_words, 32), // with 4-byte entries
        in_two_words,
    };
    uint64_t cap = 0;
    for (size_t i = 0; i < sizeof offset_bits / sizeof *offset_bits; i++) {
        cap = low_mask((unsigned)offset_bits[i]);
        *rows = rows_with_cap(runs, params->marker, cap);
        if (*rows <= most_rows)
            break;
    }
    return cap;
}

static bool check_rows(uint64_t rows, const struct params *params, struct error *error)
{
    if (rows >= ROWS_BOUND)
        return FAIL(error, R2Z_LIMIT, NULL,
                    "its runs and strings need %" PRIu64 " rows, past the limit of 2^40", rows);
    return params_keys_fit(params->sigma, rows) ||
           FAIL(error, R2Z_LIMIT, NULL, "its distinct symbols times its rows pass 2^63");
}

// Works in place, from the end. The cap gives this many rows.
static bool cut_to_cap(struct run_array *list, const struct params *params, uint64_t cap,
                       uint64_t rows, struct error *error)
{
    if (!records_reserve(&list->records, rows, error))
        return false;
    struct run_array array = *list;
    for (uint64_t run = list->records.count, row = rows; run < row; run--) {
        for (r2z_run rest = run_array_get(&array, run - 1); rest.length > 0; row--) {
            uint64_t length = rest.symbol == params->marker ? 1 : min_u64(rest.length, cap);
            run_array_put(&array, row - 1, (r2z_run){rest.symbol, length});
            rest.length -= length;
        }
    }
    list->records.count = rows;
    return true;
}

// A part of this length comes off the front of a row.
struct cut {
    uint64_t row, length;
};

// What one thread finds in its share of the rows.
struct balance {
    struct images images; // with the cursors below
    struct cut *cuts;     // in the order of the rows
    uint64_t count, capacity;
    uint64_t optional; // the cuts that may still be made only to save time
    uint64_t worthwhile;
    struct error *error;
    struct place cursors[];
};

struct cut_round {
    const struct run_array *list;
    const struct images *images; // before the first row
    uint64_t sigma;
    uint64_t safe; // a row this short can need no cut
    unsigned members;
    struct member_states shares;
};

static struct balance *share_of(const struct cut_round *round, unsigned member)
{
    return member_state(&round->shares, member);
}

// Whether an image has more than MOST_SKIPS row starts inside it. The first lies at offset `at`,
// after the row `covered`.
static bool is_crowded(const struct images *images, uint64_t covered, uint64_t at, uint64_t length)
{
    if (length <= MOST_SKIPS)
        return false;
    for (uint64_t starts = 1; at < length; starts++) {
        if (starts > MOST_SKIPS)
            return true;
        at += images_length(images, covered + starts);
    }
    return false;
}

// A row is cut only where its image meets the start of a row.
static bool find_cuts(struct balance *balance, uint64_t row, uint64_t length, struct place image)
{
    const struct images *images = &balance->images;
    uint64_t covered = image.row;
    uint64_t at = images_length(images, covered) - image.offset;
    bool crowded = is_crowded(images, covered, at, length);
    uint64_t last_cut = 0;
    uint64_t skips = 0; // the row starts between the last cut and `at`
    for (; at < length; at += images_length(images, covered)) {
        covered++;
        // The new row's start adds a skip elsewhere, so the first one saved does not count.
        uint64_t spared = skips * min_u64(images_length(images, covered), length - at);
        bool optional = balance->optional > 0 && spared >= balance->worthwhile;
        bool needed = crowded && skips + 1 >= CUT_EVERY;
        if (!optional && !needed) {
            skips++;
            continue;
        }
        if (!MEMORY_APPEND(balance, cuts, balance->error, (struct cut){row, at - last_cut}))
            return false;
        balance->optional -= optional;
        last_cut = at;
        skips = 0;
    }
    return true;
}

static void find_in_share(void *context, const struct member *member)
{
    const struct cut_round *round = context;
    struct balance *balance = share_of(round, member->number);
    const struct run_array list = *round->list;
    const struct images images = balance->images;
    const uint64_t safe = round->safe;
    struct range share = member_share(member, list.records.count);
    memcpy(images.cursors, round->images->cursors,
           (size_t)(images.forward ? 1 : round->sigma) * sizeof *images.cursors);
    balance->count = 0;
    balance->error = member->error;
    for (uint64_t i = 0; i < share.first; i++)
        images_pass(&images, run_array_get(&list, i));
    for (uint64_t i = share.first; i < share.end; i++) {
        r2z_run row = run_array_get(&list, i);
        if (row.length > safe &&
            !find_cuts(balance, i, row.length, images_next(&images, row.symbol)))
            return;
        images_pass(&images, row);
    }
}

// The optional cuts go to the first rows that want them. Each thread supposes that none has gone to
// an earlier share, and a share that has taken more than were left is done again.
static bool find_all_cuts(struct cut_round *round, uint64_t optional, struct team *team)
{
    if (!team_run(team, round->members, find_in_share, round))
        return false;
    uint64_t left = optional;
    for (unsigned member = 0; member < round->members; member++) {
        struct balance *share = share_of(round, member);
        uint64_t taken = optional - share->optional;
        if (taken > left) {
            share->optional = left;
            find_in_share(round, &(struct member){member, round->members, team, team->error});
        }
        left -= min_u64(taken, left);
    }
    return team->error->status == R2Z_OK;
}

// Works in place, from the end. The rows from `row` on have been moved, and `left` cuts lie before.
static bool make_cuts(struct run_array *list, const struct cut_round *round, struct error *error)
{
    uint64_t left = 0, row = list->records.count;
    for (unsigned member = 0; member < round->members; member++)
        left += share_of(round, member)->count;
    if (!records_reserve(&list->records, row + left, error))
        return false;
    list->records.count += left;
    struct run_array array = *list;
    for (unsigned member = round->members; member-- > 0;) {
        const struct balance *share = share_of(round, member);
        for (uint64_t i = share->count; i > 0;) {
            uint64_t cut_row = share->cuts[i - 1].row, last = cut_row + left;
            memmove(record_at(&array.records, last + 1), record_at(&array.records, cut_row + 1),
                    (size_t)(row - cut_row - 1) * array.records.size);
            row = cut_row;
            r2z_run rest = run_array_get(&array, row);
            for (; i > 0 && share->cuts[i - 1].row == row; i--, left--) {
                uint64_t length = share->cuts[i - 1].length;
                run_array_put(&array, row + left - 1, (r2z_run){rest.symbol, length});
                rest.length -= length;
            }
            run_array_put(&array, last, rest);
        }
    }
    return true;
}

static bool balance_once(struct run_array *list, const struct params *params, uint64_t optional,
                         struct team *team)
{
    struct error *error = team->error;
    uint64_t worthwhile = WORTHWHILE_RUNS * params->n / list->records.count;
    struct images images;
    struct cut_round round = {
        list, &images, params->sigma, MOST_SKIPS,
        .members = team_members_with_tables(team, list->records.count, params->sigma)};
    // The skips of a row and the segment after them share its length.
    while (optional > 0 && round.safe * round.safe / 4 > worthwhile)
        round.safe--;
    bool ok =
        images_start(&images, list, params, error) &&
        member_states_new(&round.shares, round.members,
                          sizeof(struct balance) + params->sigma * sizeof(struct place), error);
    for (unsigned member = 0; ok && member < round.members; member++) {
        struct balance *share = share_of(&round, member);
        *share = (struct balance){images, .optional = optional, .worthwhile = worthwhile};
        share->images.cursors = share->cursors;
    }
    ok = ok && find_all_cuts(&round, optional, team);
    images_free(&images);
    ok = ok && make_cuts(list, &round, error);
    for (unsigned member = 0; round.shares.room.block != NULL && member < round.members; member++)
        memory_free(share_of(&round, member)->cuts);
    memory_free(round.shares.room.block);
    return ok;
}

static void choose_widths(const struct run_array *list, struct params *params,
                          struct overrides overrides)
{
    uint64_t lengths = 0;
    for (uint64_t i = 0; i < list->records.count; i++)
        lengths |= run_array_get(list, i).length;
    params->rows = list->records.count;
    uint64_t row_bits = max_u64(params_row_bits(params), 1);
    params->offset_bits = overrides.offset_bits > 0 ? min_u64(overrides.offset_bits, 64 - row_bits)
                                                    : bits_for(lengths);
    bool fits = 2 * params->offset_bits + params_symbol_bits(params) + row_bits <= 64;
    params->row_bytes = fits ? 8 : 16;
}

bool balance_rows(struct run_array *list, struct params *params, struct overrides overrides,
                  struct team *team)
{
    struct error *error = team->error;
    if (!check_rows(params->r + params->strings - 1, params, error))
        return false;
    uint64_t rows;
    uint64_t cap = choose_cap(list, params, &rows);
    if (overrides.offset_bits > 0) {
        cap = low_mask(overrides.offset_bits);
        rows = rows_with_cap(list, params->marker, cap);
    }
    if (!cut_to_cap(list, params, cap, rows, error))
        return false;
    // A cut starts a new row, which may crowd another image; each round is left with fewer.
    uint64_t most = params->r + params->strings + params->r / RUNS_PER_OPTIONAL_CUT;
    for (uint64_t round = 0, before = 0; list->records.count > before; round++) {
        bool looks = round < OPTIONAL_ROUNDS && list->records.count - before > before / FEW_CUTS;
        before = list->records.count;
        uint64_t optional = looks ? most - min_u64(most, before) : 0;
        if (!balance_once(list, params, optional, team))
            return false;
    }
    choose_widths(list, params, overrides);
    return check_rows(list->records.count, params, error);
}

bool balance_split_markers(struct run_array *list, uint64_t rows, const struct params *params,
                           struct error *error)
{
    return check_rows(rows, params, error) && cut_to_cap(list, params, SYMBOLS_BOUND, rows, error);
}
