// A pass deals as many buckets as fit the room, sorts them, and makes their runs.
#include "text/key_runs.h"

#include "text/dealing.h"

// Hard buckets may come first, so this part of the whole work is allowed from the start.
enum { HEAD_START = 16 };

// Whole buckets do not fill a pass exactly, so its room has up to this part more.
enum { ROOM_SLACK = 32 };

// The room is enlarged for a bucket that holds up to this part of the dictionary.
enum { LARGEST_BUCKET = 4, SMALL_BUCKET = 1 << 16 };

struct key_pass {
    struct dealing dealing;
    struct keyed_suffix *room;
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
        if (!key_sort(sorter, pass->room + (start - dealing->starts[dealing->buckets.first]),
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
    pass->room = memory_new(room, sizeof *pass->room, team->error);
    bool ok = pass->room != NULL && open_sorters(pass, largest, team->error);
    for (uint64_t first = 0, end = 0; ok && !pass->given_up && end < buckets; first = end) {
        while (end < buckets && starts[end + 1] - starts[first] <= room)
            end++;
        pass->claimed = first;
        ok = dealing_deal(dealing, (struct share){first, end}, pass->room, team) &&
             team_run(team, dealing->members, sort_buckets, pass) &&
             (pass->given_up || run_makers_take(makers, (struct sorted_suffixes){
                                                            .keyed = pass->room,
                                                            .count = starts[end] - starts[first]}));
    }
    return ok;
}

enum key_outcome key_runs(struct run_makers *makers, uint64_t room, uint64_t work)
{
    const struct sorted_phrases *sorted = makers->sorted;
    struct key_pass pass = {.work = work};
    bool ok = dealing_open(&pass.dealing, &sorted->dictionary, &sorted->families, makers->team) &&
              take_passes(&pass, makers, room);
    for (unsigned i = 0; pass.sorters.room.block != NULL && i < pass.dealing.members; i++)
        memory_free(((struct key_sorter *)member_state(&pass.sorters, i))->spare);
    memory_free(pass.sorters.room.block);
    memory_free(pass.room);
    dealing_free(&pass.dealing);
    return !ok ? KEYS_FAILED : pass.given_up ? KEYS_GIVEN_UP : KEYS_DONE;
}
