// Each thread goes through a share of the phrases, each from its end, so that a key costs one step.
#include "text/dealing.h"

// A bucket has about 2^BUCKET_BITS suffixes, unless that would make too many to write to at once.
enum { BUCKET_BITS = 13, MOST_BITS = 15 };

enum { STAGED = 256, AHEAD = 4, PHRASES_PER_REPORT = 1 << 14 };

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
    struct share share = member_share(member, dealing->dictionary->count - 1);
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

bool dealing_open(struct dealing *dealing, const struct dictionary *dictionary,
                  const struct families *families, struct team *team)
{
    unsigned bits = bits_for(dictionary->size >> BUCKET_BITS);
    dealing->dictionary = dictionary;
    dealing->families = families;
    dealing->bits = (unsigned)min_u64(max_u64(bits, 4), MOST_BITS);
    dealing->members = team_members(team, dictionary->size);
    key_code_fit(&dealing->code, dictionary->bytes, dictionary->size);
    uint64_t buckets = UINT64_C(1) << dealing->bits, total = 0;
    dealing->starts = memory_new(buckets + 1, sizeof *dealing->starts, team->error);
    if (dealing->starts == NULL ||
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
            key, keyed_tag(start, family.uses & -(uint64_t)known, bytes[start - 1])};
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
    struct share share = member_share(member, dealing->dictionary->count - 1);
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

bool dealing_deal(struct dealing *dealing, struct share buckets, struct keyed_suffix *room,
                  struct team *team)
{
    dealing->buckets = buckets;
    dealing->room = room;
    return team_run(team, dealing->members, deal_share, dealing);
}

void dealing_free(struct dealing *dealing)
{
    memory_free(dealing->starts);
    memory_free(dealing->places.room.block);
}
