// Finds each phrase's string and its source's.
#include "convert/fold.h"

#include "index/strings.h"

static uint64_t start_of(const r2z_index *index, uint64_t string)
{
    return strings_time(index, string) / 2;
}

static bool holds(struct fold_string string, uint64_t time)
{
    return time / 2 - string.start < string.end - string.start;
}

// The string whose pair holds the time, among those in [low, high).
static struct fold_string find(const r2z_index *index, uint64_t time, uint64_t low, uint64_t high)
{
    uint64_t string = strings_find(index, time, low, high);
    return (struct fold_string){string, start_of(index, string), start_of(index, string + 1)};
}

uint64_t fold_position(const struct fold *fold, uint64_t time)
{
    struct fold_string string = find(fold->index, time, 0, fold->index->info.strings);
    return min_u64(time - string.start, string.end);
}

static bool take(void *context, const r2z_phrase *phrase)
{
    struct fold *fold = context;
    const r2z_index *index = fold->index;
    while (!holds(fold->current, phrase->position) &&
           fold->current.number + 1 < index->info.strings)
        fold->current = (struct fold_string){fold->current.number + 1, fold->current.end,
                                             start_of(index, fold->current.number + 2)};
    r2z_phrase folded = *phrase;
    folded.position -= fold->current.start;
    if (folded.position >= fold->current.end)
        return true;
    if (phrase->length > 0) {
        if (!holds(fold->copied, phrase->source))
            fold->copied = find(index, phrase->source, 0, fold->current.number + 1);
        struct fold_string copied = fold->copied;
        folded.source -= copied.start;
        folded.reverse = folded.source >= copied.end;
        uint64_t offset = folded.source - (folded.reverse ? copied.end : copied.start);
        uint64_t length = copied.end - copied.start - 1;
        if (UNLIKELY(offset + phrase->length > length ||
                     folded.position + phrase->length >= fold->current.end))
            return index_refuse(index, SECTION_STRING_ENDS, 0, fold->error);
        if (folded.reverse)
            folded.source = copied.start + length - offset - phrase->length;
    }
    fold->phrases++;
    return fold->taker.take(fold->taker.context, &folded);
}

bool fold_open(struct fold *fold, const r2z_index *index, struct phrase_taker *taker,
               struct error *error)
{
    *fold = (struct fold){index, *taker, {0, 0, start_of(index, 1)}, .error = error};
    *taker = (struct phrase_taker){take, fold};
    return strings_check_whole(index, NULL, error);
}
