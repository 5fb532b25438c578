// Reads regions and looks their names up.
#include "extract/regions.h"

#include <stdlib.h>

#include "base/io/decimal.h"
#include "base/symbols.h"
#include "format/bounds.h"

// One way to read a region: as a name alone, or as a name before a range.
struct region_reading {
    const char *name; // null if it cannot be read so
    size_t length;
    const char *range; // null for the whole string
    uint64_t found;    // strings with this name
    struct string string;
};

// The whole text is tried first, and then its first word.
enum { WHOLE, WITH_RANGE, WORD, WORD_WITH_RANGE, READINGS };

enum { BED_STRAND = 5 };

static void read_name(const char *text, size_t length, struct region_reading readings[2])
{
    const char *end = text + length;
    const char *brace = text[0] == '{' ? memrchr(text, '}', length) : NULL;
    const char *colon = memrchr(text, ':', length);
    if (brace != NULL && (brace + 1 == end || brace[1] == ':')) {
        readings[WHOLE] = (struct region_reading){text + 1, (size_t)(brace - text) - 1,
                                                  .range = brace + 1 < end ? brace + 2 : NULL};
        return;
    }
    readings[WHOLE] = (struct region_reading){text, length, .range = NULL};
    if (colon != NULL)
        readings[WITH_RANGE] =
            (struct region_reading){text, (size_t)(colon - text), .range = colon + 1};
}

// Fields are parted by tabs, or else by blanks.
static const char *dividers_of(const char *text)
{
    return strchr(text, '\t') != NULL ? "\t" : " ";
}

static const char *field_of(const char *text, size_t number)
{
    const char *dividers = dividers_of(text);
    for (; number > 0; number--) {
        text += strcspn(text, dividers);
        text += *dividers == '\t' ? *text != '\0' : 0;
        text += strspn(text, " ");
    }
    return text;
}

static bool is_bed(const char *text)
{
    return is_digit(*field_of(text, 1)) && is_digit(*field_of(text, 2));
}

static void read_text(const char *text, struct region_reading readings[READINGS])
{
    read_name(text, strlen(text), readings);
    const char *word = text + (text[0] == '>');
    if (is_bed(text) && word == text)
        readings[WORD] =
            (struct region_reading){text, strcspn(text, dividers_of(text)), .range = NULL};
    else if (word > text || text[strcspn(text, " \t")] != '\0')
        read_name(word, strcspn(word, " \t"), readings + WORD);
}

static int compare_names(const void *a, const void *b)
{
    const struct region_reading *left = *(const struct region_reading *const *)a;
    const struct region_reading *right = *(const struct region_reading *const *)b;
    return symbols_compare_bytes(left->name, left->length, right->name, right->length);
}

static size_t first_not_before(struct region_reading **sorted, size_t count,
                               const struct region_reading *own)
{
    size_t first = 0;
    while (first < count) {
        size_t middle = (first + count) / 2;
        if (compare_names(&sorted[middle], &own) < 0)
            first = middle + 1;
        else
            count = middle;
    }
    return first;
}

// `sorted` holds the readings that have a name, by name. The first of each name counts for all.
static bool look_up(const r2z_index *index, struct region_reading **sorted, size_t count,
                    struct error *error)
{
    struct string_reader reader = strings_open(index, error);
    for (struct string string; strings_next(&reader, &string);) {
        char room[NUMBER_BYTES];
        const char *label = string_label(&string, room);
        const struct region_reading *own =
            &(struct region_reading){label, strlen(label), .range = NULL};
        size_t first = first_not_before(sorted, count, own);
        if (first < count && compare_names(&own, &sorted[first]) == 0) {
            sorted[first]->found++;
            sorted[first]->string = string;
        }
    }
    for (size_t i = 1; i < count; i++) {
        if (compare_names(&sorted[i - 1], &sorted[i]) == 0) {
            sorted[i]->found = sorted[i - 1]->found;
            sorted[i]->string = sorted[i - 1]->string;
        }
    }
    return !reader.failed;
}

// The power of ten that follows a number: `k`, `M`, `G` or an exponent.
static const char *read_scale(const char *text, long *exponent)
{
    static const char prefixes[] = "kKmMgG";
    const char *prefix = *text != '\0' ? strchr(prefixes, *text) : NULL;
    if (prefix != NULL) {
        *exponent += 3 * ((prefix - prefixes) / 2 + 1);
        return text + 1;
    }
    return decimal_read_exponent(text, exponent);
}

// Reads 1500, 1,500, 1.5k or 1.5e3, of which too much is SYMBOLS_BOUND. Without a digit, or for a
// fraction, it leaves `number` as it is and reads nothing.
static const char *read_number(const char *start, uint64_t *number)
{
    if (!is_digit(*start))
        return start;
    const char *end = start + strspn(start, "0123456789,");
    long digits = 0; // before the point, once that has moved by the exponent
    for (const char *at = start; at < end; at++)
        digits += is_digit(*at);
    if (*end == '.' && is_digit(end[1]))
        end += 1 + strspn(end + 1, "0123456789");
    const char *rest = read_scale(end, &digits);
    uint64_t value;
    enum decimal kind = decimal_value(start, end, digits, &value);
    if (kind == DECIMAL_FRACTION)
        return start;
    *number = kind == DECIMAL_WHOLE ? min_u64(value, SYMBOLS_BOUND) : SYMBOLS_BOUND;
    return rest;
}

static bool ends_field(const char *at)
{
    return *at == '\0' || *at == ' ' || *at == '\t';
}

// BED counts from 0, without the end.
static bool settle_bed(const char *text, struct region *region, struct error *error)
{
    uint64_t length = region->string.length, from = 0, to = 0;
    const char *strand = field_of(text, BED_STRAND);
    if (!ends_field(read_number(field_of(text, 1), &from)) ||
        !ends_field(read_number(field_of(text, 2), &to)) || to < from)
        return FAIL(
            error, R2Z_DATA, NULL,
            "region '%.200s': BED has a start and an end, in whole numbers with start <= end",
            text);
    region->from = min_u64(from, length);
    region->to = min_u64(to, length);
    region->cut = to > length;
    region->is_bed = true;
    region->other_strand = *strand == '-' && ends_field(strand + 1);
    return true;
}

static bool settle(const char *text, const struct region_reading *readings, struct region *region,
                   struct error *error)
{
    bool by_word =
        readings[WHOLE].found + readings[WITH_RANGE].found == 0 && readings[WORD].name != NULL;
    readings += by_word ? WORD : WHOLE;
    if (readings[WHOLE].found > 0 && readings[WITH_RANGE].found > 0)
        return FAIL(error, R2Z_DATA, NULL,
                    "region '%.200s' is both a name and a range of another; put the name in "
                    "braces, as in {NAME}:FROM-TO",
                    text);
    const struct region_reading *reading =
        &readings[readings[WHOLE].found > 0 ? WHOLE : WITH_RANGE];
    if (reading->found == 0)
        return FAIL(error, R2Z_DATA, NULL,
                    "region '%.200s': no string has that name; those without a name go by their "
                    "numbers, from 0",
                    text);
    if (reading->found > 1)
        return FAIL(error, R2Z_DATA, NULL,
                    "region '%.200s': %llu strings have that name; r2z-build --distinct-names "
                    "renames the repeats",
                    text, (unsigned long long)reading->found);
    const char *title = text + (by_word && *text == '>');
    *region = (struct region){reading->string, .title = title,
                              .title_length = by_word ? strcspn(title, " \t") : strlen(title)};
    if (by_word && title == text && is_bed(text)) {
        region->title_length = reading->length;
        return settle_bed(text, region, error);
    }
    if (by_word && title == text && reading->range == NULL && is_digit(*field_of(text, 1)))
        return FAIL(error, R2Z_DATA, NULL,
                    "region '%.200s': a number follows the name; write NAME:FROM-TO, or BED's NAME "
                    "START END",
                    text);
    uint64_t length = reading->string.length;
    uint64_t first = 1;
    uint64_t last = UINT64_MAX;
    const char *rest = reading->range != NULL ? read_number(reading->range, &first) : "";
    if (*rest == '-')
        rest = read_number(rest + 1, &last);
    if (!(by_word ? ends_field(rest) : *rest == '\0') || first == 0 || last < first)
        return FAIL(error, R2Z_USAGE, NULL,
                    "region '%.200s': a range is FROM-TO, in whole numbers with 1 <= FROM <= TO",
                    text);
    region->from = min_u64(first - 1, length);
    region->to = min_u64(last, length);
    region->cut = (last > length && last != UINT64_MAX) || first > max_u64(length, 1);
    return true;
}

struct region *regions_find(const r2z_index *index, const char *const *texts, size_t count,
                            struct error *error)
{
    struct region *regions = memory_new(count, sizeof *regions, error);
    struct region_reading *readings = memory_new(count, READINGS * sizeof *readings, error);
    struct region_reading **sorted = memory_new(count, READINGS * sizeof(void *), error);
    bool ok = regions != NULL && readings != NULL && sorted != NULL;
    size_t named = 0;
    for (size_t i = 0; ok && i < count; i++)
        read_text(texts[i], &readings[READINGS * i]);
    for (size_t i = 0; ok && i < READINGS * count; i++)
        if (readings[i].name != NULL)
            sorted[named++] = &readings[i];
    if (ok)
        qsort(sorted, named, sizeof(void *), compare_names);
    ok = ok && look_up(index, sorted, named, error);
    for (size_t i = 0; ok && i < count; i++)
        ok = settle(texts[i], &readings[READINGS * i], &regions[i], error);
    memory_free(readings);
    memory_free(sorted);
    if (ok)
        return regions;
    memory_free(regions);
    return NULL;
}
