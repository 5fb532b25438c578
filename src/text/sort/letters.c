// The letters are a collection, as the text was. Where that repeats enough, it goes through
// prefix-free parsing in its turn, with single letters as triggers. Otherwise it is sorted whole.
#include "text/sort/prefix_free.h"

#include "base/keys.h"
#include "text/sort/suffix_sort.h"

enum { BATCH = 1 << 10, TOKENS_PER_REPORT = 1 << 20 };

// A token's letters before a smaller phrase and before a greater one. Each is doubled, and then
// has 1 added if it is a trigger.
struct spelling {
    uint64_t falling, rising;
};

struct speller {
    struct letters *letters;
    struct pfp *pfp;
    bool forward;
    struct team *team;
    unsigned strands;
    uint64_t size; // the letters of the whole text

    // For each strand: a token of one copy of each phrase, and then each repeat.
    struct spelling *spellings;
    uint64_t kinds;

    // Where the letters go.
    struct pfp nested;
    struct numbers whole; // if its items are not null
    uint64_t done, markers;
};

static inline uint64_t kind_of(const struct speller *self, uint64_t code)
{
    return code / 2 + code % 2 * self->pfp->dictionary.count;
}

// The number that a phrase of the parse has on a strand, in the dictionary as it is now.
static uint64_t phrase_on(const struct speller *self, unsigned strand, uint64_t phrase)
{
    phrase = strand == 0 ? phrase : self->pfp->mirrors[phrase];
    return self->forward || phrase == STRING_END ? phrase : self->pfp->dictionary.count - phrase;
}

struct ranked_repeat {
    uint64_t rank, copies; // of its phrase
    struct spelling *spelling;
};

// Gives a phrase its letters, and its repeats their spellings. A repeat may be listed twice.
static struct spelling add_letters(struct letters *letters, uint64_t phrase,
                                   const struct ranked_repeat *first,
                                   const struct ranked_repeat *end)
{
    struct letter *items = letters->items;
    const uint64_t least = letters->count++;
    items[least] = (struct letter){phrase, 1, first == end ? ONLY_LETTER : BEFORE_SMALLER};
    for (const struct ranked_repeat *repeat = first; repeat < end; repeat++) {
        if (repeat->copies != items[letters->count - 1].copies)
            items[letters->count++] =
                (struct letter){phrase, repeat->copies % SYMBOLS_BOUND, BEFORE_SMALLER};
        repeat->spelling->falling = 2 * (letters->count - 1);
    }
    for (uint64_t letter = letters->count; first < end && letter-- > least;)
        items[letters->count++] = (struct letter){phrase, items[letter].copies, BEFORE_GREATER};
    struct spelling single = {2 * least, 2 * (letters->count - 1)};
    for (; first < end; first++)
        first->spelling->rising = single.falling + single.rising - first->spelling->falling;
    return single;
}

static bool assign(struct speller *self, const uint64_t *order)
{
    const struct pfp_parse *parse = &self->pfp->parse;
    struct error *error = self->team->error;
    const uint64_t phrases = self->pfp->dictionary.count;
    const uint64_t count = self->strands * (parse->repeats.count - 1);
    struct letters *letters = self->letters;
    struct ranked_repeat *repeats = memory_new(count, sizeof *repeats, error), *next = repeats;
    uint64_t *ranks = memory_new(phrases, sizeof *ranks, error);
    struct spelling *singles = memory_new(phrases, sizeof *singles, error);
    bool ok = repeats != NULL && ranks != NULL && singles != NULL &&
              MEMORY_NEW(letters->items, phrases + 3 * count, error) &&
              MEMORY_NEW(self->spellings, self->strands * self->kinds, error);
    for (uint64_t rank = 0; ok && rank < phrases; rank++)
        ranks[order[rank]] = rank;
    for (uint64_t i = 0; ok && i < count; i++) {
        unsigned strand = (unsigned)(i % self->strands);
        uint64_t code = 2 * (1 + i / self->strands) + 1;
        struct token token = pfp_parse_token(parse, code);
        repeats[i] =
            (struct ranked_repeat){ranks[phrase_on(self, strand, token.phrase)], token.copies,
                                   &self->spellings[strand * self->kinds + kind_of(self, code)]};
    }
    if (ok)
        keys_sort_by(repeats, count, sizeof *repeats, 2);
    for (uint64_t rank = 0; ok && rank < phrases; rank++) {
        const struct ranked_repeat *first = next;
        while (next < repeats + count && next->rank == rank)
            next++;
        singles[order[rank]] = add_letters(letters, order[rank], first, next);
    }
    for (unsigned strand = 0; ok && strand < self->strands; strand++)
        for (uint64_t phrase = 0; phrase < phrases; phrase++)
            self->spellings[strand * self->kinds + phrase] =
                singles[phrase_on(self, strand, phrase)];
    memory_free(repeats, ranks, singles);
    return ok;
}

// The square root, bit by bit.
uint64_t letters_spacing(uint64_t size, uint64_t distinct)
{
    uint64_t square = size / distinct, spacing = 0;
    for (uint64_t bit = UINT64_C(1) << bits_for(square) / 2; bit > 0; bit /= 2)
        spacing += (spacing + bit) * (spacing + bit) <= square ? bit : 0;
    return max_u64(spacing, 1);
}

// Phrases are numbered as they first appear. Taking one whenever the triggers have fallen behind
// their share thus spaces them evenly, and finds some however few the phrases are.
static bool choose_triggers(struct speller *self, uint64_t spacing, uint64_t *tokens)
{
    const struct pfp_parse *parse = &self->pfp->parse;
    const struct letter *items = self->letters->items;
    const uint64_t phrases = self->pfp->dictionary.count;
    uint64_t *counts = memory_new(self->kinds + phrases, sizeof *counts, self->team->error);
    if (counts == NULL)
        return false;
    uint64_t *uses = counts + self->kinds; // of a phrase as a trigger, once that is decided
    for (uint64_t i = 0; i < parse->count; i++)
        counts[kind_of(self, numbers_get(parse->codes, i))]++;
    for (uint64_t i = 0; i < self->strands * self->kinds; i++)
        uses[items[self->spellings[i].falling / 2].phrase] += counts[i % self->kinds];
    *tokens = 0;
    for (uint64_t phrase = 1, seen = 0; phrase < phrases; phrase++) {
        seen += uses[phrase];
        *tokens += uses[phrase] = *tokens < seen / spacing ? uses[phrase] : 0;
    }
    *tokens += 2 * uses[STRING_END];
    for (uint64_t i = 0; i < self->strands * self->kinds; i++) {
        struct spelling *spelling = &self->spellings[i];
        bool is_trigger = uses[items[spelling->falling / 2].phrase] > 0;
        *spelling =
            (struct spelling){spelling->falling + is_trigger, spelling->rising + is_trigger};
    }
    memory_free(counts);
    return true;
}

// For a sort of the whole, the markers are the first letters, in the order of their strings.
static bool pass_on(struct speller *self, const uint64_t *batch, size_t count)
{
    if (self->whole.items != NULL) {
        const uint64_t strings = self->strands * self->pfp->parse.strings;
        for (size_t i = 0; i < count; i++)
            numbers_set(self->whole, self->done + i,
                        batch[i] / 2 == 0 ? self->markers++ : strings + batch[i] / 2 - 1);
    } else {
        const unsigned width = self->nested.dictionary.width;
        uint8_t bytes[BATCH * sizeof *batch];
        for (size_t i = 0; i < count; i++)
            store_le(bytes + i * width, 8, __builtin_bswap64(batch[i] << (64 - 8 * width)));
        if (!pfp_add(&self->nested, bytes, count * width))
            return false;
    }
    self->done += count;
    return self->done % TOKENS_PER_REPORT >= count || progress_report(self->team->progress, 0);
}

// Spells a string's tokens in either direction, and its marker.
static bool spell_string(struct speller *self, struct range tokens, unsigned strand)
{
    const struct spelling *spellings = self->spellings + strand * self->kinds;
    const struct numbers codes = self->pfp->parse.codes;
    const bool backward = self->forward == (strand == 1);
    const uint64_t step = backward ? UINT64_MAX : 1;
    uint64_t at = backward ? tokens.end - 1 : tokens.first, batch[BATCH];
    struct spelling last = spellings[kind_of(self, numbers_get(codes, at))];
    size_t count = 0;
    for (uint64_t left = tokens.end - tokens.first - 1; left > 0; left--) {
        struct spelling next = spellings[kind_of(self, numbers_get(codes, at += step))];
        batch[count++] = next.falling > last.falling ? last.rising : last.falling;
        last = next;
        if (UNLIKELY(count == BATCH - 1)) {
            if (!pass_on(self, batch, count))
                return false;
            count = 0;
        }
    }
    batch[count++] = last.falling;
    batch[count++] = spellings[STRING_END].falling;
    return pass_on(self, batch, count);
}

// The codes' memory goes back as the letters' grows.
static bool spell(struct speller *self)
{
    struct pfp_parse *parse = &self->pfp->parse;
    bool ok = true;
    for (uint64_t first = 0, end = 0, kept = 0; ok && first < parse->count; first = ++end) {
        while (numbers_get(parse->codes, end) != 0)
            end++;
        for (unsigned strand = 0; ok && strand < self->strands; strand++)
            ok = spell_string(self, (struct range){first, end}, strand);
        if (end - kept >= TOKENS_PER_REPORT)
            memory_give_back(parse->codes.items, numbers_at(parse->codes, kept = end));
    }
    pfp_parse_free(parse);
    memory_free(self->spellings);
    self->spellings = NULL;
    return ok;
}

static bool sort_nested(struct speller *self)
{
    struct pfp *nested = &self->nested;
    struct team *team = self->team;
    unsigned width = (unsigned)max_u64(bytes_for(2 * self->letters->count), 2);
    struct tuning tuning = self->pfp->tuning;
    tuning.triggers.both_strands = false;
    bool ok = pfp_init(nested, true, width, tuning, team->size, team->error) && spell(self) &&
              pfp_finish(nested) &&
              self->letters->sort_nested(nested, self->size, true, team->stage.monitor,
                                         &self->letters->runs);
    pfp_free(nested);
    return ok;
}

static bool sort_whole(struct speller *self)
{
    struct team *team = self->team;
    uint64_t strings = self->strands * self->pfp->parse.strings, count = self->letters->count - 1;
    bool wide = max_u64(strings + count, self->size) >= self->pfp->tuning.narrow_bound;
    bool ok = numbers_new(&self->whole, self->size, wide, team->error) && spell(self) &&
              integer_runs(self->whole, self->size, strings, count, team->progress,
                           &self->letters->runs, team->error);
    memory_free(self->whole.items);
    return ok;
}

// Nesting has to halve what is sorted. With few distinct letters, far more than their share may
// have to be triggers, so that is checked again.
static bool sort_letters(struct speller *self)
{
    uint64_t distinct = self->letters->count + self->pfp->parse.strings;
    uint64_t spacing = letters_spacing(self->size, distinct), tokens = self->size / spacing;
    uint64_t others = spacing * distinct + self->pfp->tuning.level_cost;
    if (2 * (tokens + others) <= self->size && !choose_triggers(self, spacing, &tokens))
        return false;
    return 2 * (tokens + others) <= self->size ? sort_nested(self) : sort_whole(self);
}

bool letters_sort(struct letters *letters, struct pfp *pfp, const uint64_t *order, bool forward,
                  struct team *team)
{
    unsigned strands = pfp_strands(pfp);
    struct speller self = {letters,
                           pfp,
                           forward,
                           team,
                           strands,
                           strands * pfp->parse.count,
                           .kinds = pfp->dictionary.count + pfp->parse.repeats.count};
    bool ok = assign(&self, order) && sort_letters(&self);
    memory_free(self.spellings);
    return ok;
}
