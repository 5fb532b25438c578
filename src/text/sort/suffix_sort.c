// Sorts a text in memory, and makes runs of the result.
//
// To sort a collection's end markers by their strings' numbers, each is followed by that number, in
// digits above all the letters. The suffixes that start in digits then sort last, and are dropped.
#include "text/sort/suffix_sort.h"

#include <divsufsort.h>
#include <divsufsort64.h>

#include "base/symbols.h"
#include "input/reader.h"
#include "text/pfp/triggers.h"

enum { DIGIT = 0x80, DIGIT_BITS = 7 };

static size_t suffix_width(uint64_t size)
{
    return size < INT32_MAX ? sizeof(saidx_t) : sizeof(saidx64_t);
}

uint64_t suffix_sort_memory(uint64_t size)
{
    return size + size * suffix_width(size);
}

static bool check_result(int64_t result, struct error *error)
{
    return result >= 0 || FAIL(error, R2Z_MEMORY, NULL, "out of memory for sorting");
}

bool suffix_sort_array(const uint8_t *bytes, uint64_t size, void *suffixes, bool wide,
                       struct error *error)
{
    return check_result(wide ? divsufsort64(bytes, suffixes, (saidx64_t)size)
                             : divsufsort(bytes, suffixes, (saidx_t)size),
                        error);
}

// Replaces a text by its BWT.
static bool transform(uint8_t *bytes, uint64_t size, uint64_t *primary, struct error *error)
{
    void *work = memory_new(size + 1, suffix_width(size), error);
    if (work == NULL)
        return false;
    int64_t result = suffix_width(size) == sizeof(saidx_t)
                         ? divbwt(bytes, bytes, work, (saidx_t)size)
                         : divbwt64(bytes, bytes, work, (saidx64_t)size);
    memory_free(work);
    *primary = (uint64_t)result;
    return check_result(result, error);
}

static bool make_room(struct whole_text *text, size_t size)
{
    return MEMORY_GROW(text->bytes, text->capacity, text->size + size, text->error);
}

bool whole_text_add(struct whole_text *text, const uint8_t *bytes, size_t size)
{
    if (!make_room(text, size))
        return false;
    memcpy(text->bytes + text->size, bytes, size);
    text->size += size;
    return true;
}

// The marker, the count of digits, and the digits.
unsigned whole_text_ending_size(uint64_t number)
{
    return 2 + (unsigned)divide_up(bits_for(number), DIGIT_BITS);
}

static bool end_strand(struct whole_text *text)
{
    unsigned size = whole_text_ending_size(++text->strings);
    if (!make_room(text, size))
        return false;
    // LF walks a string from its end.
    if (!text->forward)
        symbols_reverse(text->bytes + text->start, text->bytes + text->size, 1);
    unsigned digits = size - 2;
    text->digits += digits + 1;
    text->bytes[text->size++] = END_MARKER;
    text->bytes[text->size++] = (uint8_t)(DIGIT | digits);
    while (digits-- > 0)
        text->bytes[text->size++] = (uint8_t)(DIGIT | text->strings >> digits * DIGIT_BITS);
    text->start = text->size;
    return true;
}

bool whole_text_end_string(struct whole_text *text)
{
    uint64_t start = text->start, size = text->size - start;
    if (!end_strand(text) || (text->both_strands && !make_room(text, (size_t)size)))
        return false;
    if (!text->both_strands)
        return true;
    // end_strand has turned the first strand, and turns the second.
    reverse_complement(text->bytes + text->size, text->bytes + start, size);
    if (!text->forward)
        symbols_reverse(text->bytes + text->size, text->bytes + text->size + size, 1);
    text->size += size;
    return end_strand(text);
}

// Position 0 is the sort's own terminator. A digit or that terminator stands before each string.
static bool add_collection(struct whole_text *text, uint64_t primary, struct runs *runs)
{
    uint8_t *bwt = text->bytes;
    size_t count = (size_t)(text->size - text->digits);
    memmove(bwt, bwt + 1, (size_t)primary - 1);
    bwt[primary - 1] = DIGIT;
    for (size_t i = 0; i < count; i++)
        bwt[i] = bwt[i] >= DIGIT ? END_MARKER : bwt[i];
    return runs_add_bytes(runs, bwt, count, 0, text->error);
}

bool whole_text_runs(struct whole_text *text, struct runs *runs)
{
    if (text->collection && text->strings == 0)
        return true;
    if (!make_room(text, 0))
        return false;
    if (!text->collection && !text->forward)
        symbols_reverse(text->bytes, text->bytes + text->size, 1);
    uint64_t primary;
    return transform(text->bytes, text->size, &primary, text->error) &&
           (text->collection
                ? add_collection(text, primary, runs)
                : divbwt_add(runs, text->bytes, (size_t)text->size, primary, text->error));
}
