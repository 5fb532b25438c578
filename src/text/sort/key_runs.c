// The suffixes that lead families are counted in buckets, by the highest bits of their keys. A pass
// deals as many buckets as fit the room, sorts them, and makes their runs. To count and to deal,
// each thread goes through a share of the phrases, each from its end, so that a key costs one step.
#include "text/sort/bwt_runs.h"

// A bucket has about 2^BUCKET_BITS suffixes, unless that would make too many to write to at once.
enum { BUCKET_BITS = 13, MOST_BITS = 15 };

enum { STAGED = 256, AHEAD = 4, PHRASES_PER_REPORT = 1 << 14 };

// Hard buckets may come first, so this part of the whole work is allowed from the start.
enum { HEAD_START = 16 };

// Whole buckets do not fill a pass exactly, so its room has up to this part more.
enum { ROOM_SLACK = 32 };

// The room is enlarged for a bucket that holds up to this part of the dictionary.
enum { LARGEST_BUCKET = 4, SMALL_BUCKET = 1 << 16 };

struct dealing {
    const struct dictionary *dictionary;
    const struct families *families;
    struct key_code code;
    unsigned bits, members;
    uint64_t *starts; // for each bucket, and one more: the suffixes in those before it

    // For each member and bucket, the next place of that member's suffixes in the whole order.
    struct member_states places;

    // While it deals.
    struct range buckets;
    struct keyed_suffix *room;
};

// The key of the suffix after a phrase's last lead. A single text's terminator adds nothing.
SPECIALIZED uint64_t key_after_leads(const struct dealing *dealing, const struct leader *leader)
{
    const uint8_t *bytes = dealing->dictionary->bytes;
    uint64_t key = 0;
    for (uint64_t at = min_u64(leader->end, dictionary_sorted_size(dealing->dictionary));
         at > leader->leads_end;)
        key = key_prepend(&dealing->code, bytes[--at], key);
    return key;
}

static void count_share(void *context, const struct member *member)
{
    const struct dealing *dealing = context;
    const uint8_t *bytes = dealing->dictionary->bytes;
    const unsigned shift = 64 - dealing->bits;
    uint64_t *counts = member_state(&dealing->places, member->number);
    struct range share = member_share(member, dealing->dictionary->count - 1);
    for (uint64_t phrase = share.first + 1; phrase <= share.end; phrase++) {
        const struct leader *leader = &dealing->families->leaders[phrase];
        uint64_t key = key_after_leads(dealing, leader);
        for (uint64_t at = leader->leads_end, first = leader->leads_start; at > first;) {
            key = key_prepend(&dealing->code, bytes[--at], key);
            counts[key >> shift]++;
        }
        if (phrase % PHRASES_PER_REPORT == 0 && !member_advance(member, 0))
            return;
    }
}

static bool count_suffixes(struct dealing *dealing, const struct dictionary *dictionary,
                           const struct families *families, struct team *team)
{
    unsigned bits = bits_for(dictionary->size >> BUCKET_BITS);
    dealing->dictionary = dictionary;
    dealing->families = families;
    dealing->bits = (unsigned)min_u64(max_u64(bits, 4), MOST_BITS);
    dealing->members = team_members(team, dictionary->size);
    key_code_fit(&dealing->code, dictionary->bytes, dictionary->size);
    uint64_t buckets = UINT64_C(1) << dealing->bits, total = 0;
    if (!MEMORY_NEW(dealing->starts, buckets + 1, team->error) ||
        !member_states_new(&dealing->places, dealing->members, buckets * sizeof(uint64_t),
                           team->error) ||
        !team_run(team, dealing->members, count_share, dealing))
        return false;
    for (uint64_t bucket = 0; bucket < buckets; bucket++) {
        for (unsigned member = 0; member < dealing->members; member++) {
            uint64_t *places = member_state(&dealing->places, member);
            total += places[bucket];
            places[bucket] = total - places[bucket];
        }
        dealing->starts[bucket + 1] = total;
    }
    return true;
}

struct staged {
    uint64_t key, start;
};

// The suffixes are of one phrase, with the longest last. Their families thus grow as it goes back.
SPECIALIZED void place_staged(const struct dealing *dealing, const struct leader *leader,
                              const struct staged *staged, size_t count, uint64_t *places)
{
    const uint8_t *bytes = dealing->dictionary->bytes;
    const unsigned shift = 64 - dealing->bits;
    const uint64_t before = dealing->starts[dealing->buckets.first];
    // Before a whole phrase comes another's byte, and before a single text its terminator.
    const uint64_t last_unknown = max_u64(leader[-1].end, 1);
    struct keyed_suffix *room = dealing->room;
    struct family family = family_of_leader(dealing->families, leader);
    while (count-- > 0) {
        uint64_t key = staged[count].key, start = staged[count].start;
        family_grow(&family, leader->end - start);
        bool known = (start > last_unknown) & family_is_uniform(&family, leader->end - start) &
                     (family.uses <= KEYED_LONGEST_RUN);
        room[places[key >> shift]++ - before] = (struct keyed_suffix){
            key, keyed_tag(start, family.uses & -(uint64_t)known, bytes[start - known])};
    }
}

// Whether a suffix belongs to these buckets cannot be foreseen, so each is staged, and only kept if
// it does.
static void deal_share(void *context, const struct member *member)
{
    const struct dealing *dealing = context;
    const struct families *families = dealing->families;
    const uint8_t *bytes = dealing->dictionary->bytes;
    const unsigned shift = 64 - dealing->bits;
    const uint64_t least = dealing->buckets.first << shift;
    const uint64_t span = ((dealing->buckets.end - dealing->buckets.first) << shift) - 1;
    uint64_t *places = member_state(&dealing->places, member->number);
    struct range share = member_share(member, dealing->dictionary->count - 1);
    struct staged staged[STAGED] = {0};
    for (uint64_t phrase = share.first + 1; phrase <= share.end; phrase++) {
        const struct leader *leader = &families->leaders[phrase];
        if (phrase + AHEAD <= share.end && leader[AHEAD].shared > leader[AHEAD].tail)
            __builtin_prefetch(&families->endings[leader[AHEAD].rank + 1]);
        uint64_t key = key_after_leads(dealing, leader);
        for (uint64_t at = leader->leads_end; at > leader->leads_start;) {
            size_t count = 0;
            for (uint64_t stop = at - min_u64(at - leader->leads_start, STAGED); at > stop;) {
                key = key_prepend(&dealing->code, bytes[--at], key);
                staged[count] = (struct staged){key, at};
                count += key - least <= span;
            }
            place_staged(dealing, leader, staged, count, places);
        }
        if (phrase % PHRASES_PER_REPORT == 0 && !member_advance(member, 0))
            return;
    }
}

struct key_pass {
    struct dealing dealing;
    struct member_states sorters;
    uint64_t work;       // for each suffix
    shared_word claimed; // the next bucket
    shared_word saved;   // the work that is allowed and that no thread holds
    atomic_bool given_up;
};

// A bucket adds its own allowance to the savings. It may use a thread's share of those, and returns
// what is left.
static void sort_buckets(void *context, const struct member *member)
{
    struct key_pass *pass = context;
    const struct dealing *dealing = &pass->dealing;
    struct key_sorter *sorter = member_state(&pass->sorters, member->number);
    for (uint64_t bucket; !pass->given_up && (bucket = pass->claimed++) < dealing->buckets.end;) {
        uint64_t start = dealing->starts[bucket], count = dealing->starts[bucket + 1] - start;
        uint64_t saved = pass->saved, taken;
        do
            taken = saved / member->count;
        while (!atomic_compare_exchange_weak(&pass->saved, &saved, saved - taken));
        sorter->allowance = taken + count * pass->work;
        if (!key_sort(sorter, dealing->room + (start - dealing->starts[dealing->buckets.first]),
                      (size_t)count))
            pass->given_up = true;
        pass->saved += sorter->allowance;
        if (!member_advance(member, 0))
            return;
    }
}

static bool open_sorters(struct key_pass *pass, uint64_t largest, struct error *error)
{
    const struct dictionary *dictionary = pass->dealing.dictionary;
    bool ok =
        member_states_new(&pass->sorters, pass->dealing.members, sizeof(struct key_sorter), error);
    for (unsigned member = 0; ok && member < pass->dealing.members; member++) {
        struct key_sorter *sorter = member_state(&pass->sorters, member);
        sorter->bytes = dictionary->bytes;
        sorter->size = dictionary_sorted_size(dictionary);
        ok = key_sorter_open(sorter, largest, error);
    }
    return ok;
}

static bool take_passes(struct key_pass *pass, struct run_makers *makers, uint64_t room)
{
    struct dealing *dealing = &pass->dealing;
    struct team *team = makers->team;
    const uint64_t *starts = dealing->starts, buckets = UINT64_C(1) << dealing->bits;
    uint64_t largest = 0;
    for (uint64_t bucket = 0; bucket < buckets; bucket++)
        largest = max_u64(largest, starts[bucket + 1] - starts[bucket]);
    pass->given_up = largest > max_u64(dealing->dictionary->size / LARGEST_BUCKET, SMALL_BUCKET);
    if (pass->given_up)
        return true;
    // Passes of one size need less room than full ones and a rest.
    uint64_t even = divide_up(starts[buckets], divide_up(starts[buckets] + 1, room));
    room = max_u64(even + min_u64(largest, even / ROOM_SLACK), largest);
    pass->saved = starts[buckets] / HEAD_START * pass->work;
    bool ok =
        MEMORY_NEW(dealing->room, room, team->error) && open_sorters(pass, largest, team->error);
    for (uint64_t first = 0, end = 0; ok && !pass->given_up && end < buckets; first = end) {
        while (end < buckets && starts[end + 1] - starts[first] <= room)
            end++;
        pass->claimed = first;
        dealing->buckets = (struct range){first, end};
        ok = team_run(team, dealing->members, deal_share, dealing) &&
             team_run(team, dealing->members, sort_buckets, pass) &&
             (pass->given_up || run_makers_take(makers, (struct sorted_suffixes){
                                                            .keyed = dealing->room,
                                                            .count = starts[end] - starts[first]}));
    }
    return ok;
}

enum key_outcome key_runs(struct run_makers *makers, uint64_t room, uint64_t work)
{
    const struct sorted_phrases *sorted = makers->sorted;
    struct key_pass pass = {.work = work};
    bool ok = count_suffixes(&pass.dealing, sorted->dictionary, &sorted->families, makers->team) &&
              take_passes(&pass, makers, room);
    for (unsigned i = 0; pass.sorters.room.block != NULL && i < pass.dealing.members; i++)
        memory_free(((struct key_sorter *)member_state(&pass.sorters, i))->spare);
    memory_free(pass.sorters.room.block, pass.dealing.room, pass.dealing.starts,
                pass.dealing.places.room.block);
    return !ok ? KEYS_FAILED : pass.given_up ? KEYS_GIVEN_UP : KEYS_DONE;
}
