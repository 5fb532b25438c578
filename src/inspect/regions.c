// Reads regions and looks their names up.
#include "inspect/regions.h"

#include "base/symbols.h"
#include "format/bounds.h"

// One way to read a region: as a name alone, or as a name before a range.
struct reading {
    const char *name; // null if it cannot be read so
    size_t length;
    const char *range; // null for the whole string
    uint64_t found;    // strings with this name
    struct string string;
};

enum { WHOLE, WITH_RANGE, READINGS };

static void read_text(const char *text, struct reading readings[READINGS])
{
    const char *brace = text[0] == '{' ? strrchr(text, '}') : NULL;
    const char *colon = strrchr(text, ':');
    if (brace != NULL && (brace[1] == '\0' || brace[1] == ':')) {
        readings[WHOLE] = (struct reading){text + 1, (size_t)(brace - text) - 1,
                                           .range = brace[1] == ':' ? brace + 2 : NULL};
        return;
    }
    readings[WHOLE] = (struct reading){text, strlen(text), .range = NULL};
    if (colon != NULL)
        readings[WITH_RANGE] = (struct reading){text, (size_t)(colon - text), .range = colon + 1};
}

static int compare_names(const void *a, const void *b)
{
    const struct reading *left = *(const struct reading *const *)a;
    const struct reading *right = *(const struct reading *const *)b;
    return symbols_compare_bytes(left->name, left->length, right->name, right->length);
}

// `sorted` holds the readings that have a name, by name.
static bool look_up(const r2z_index *index, struct reading **sorted, size_t count,
                    struct error *error)
{
    struct string_reader reader = strings_open(index, error);
    for (struct string string; strings_next(&reader, &string);) {
        char room[NUMBER_BYTES];
        const char *label = string_label(&string, room);
        const struct reading *own = &(struct reading){label, strlen(label), .range = NULL};
        struct reading **match = bsearch(&own, sorted, count, sizeof(void *), compare_names);
        while (match != NULL && match > sorted && compare_names(&own, match - 1) == 0)
            match--;
        for (; match != NULL && match < sorted + count && compare_names(&own, match) == 0;
             match++) {
            (*match)->found++;
            (*match)->string = string;
        }
    }
    return !reader.failed;
}

// Commas may group the digits. Without any it leaves `number` as it is.
static const char *read_number(const char *text, uint64_t *number)
{
    if (*text >= '0' && *text <= '9')
        for (*number = 0; (*text >= '0' && *text <= '9') || *text == ','; text++)
            if (*text != ',')
                *number = min_u64(*number * 10 + (uint64_t)(*text - '0'), SYMBOLS_BOUND);
    return text;
}

static bool settle(const char *text, const struct reading readings[READINGS], struct region *region,
                   struct error *error)
{
    if (readings[WHOLE].found > 0 && readings[WITH_RANGE].found > 0)
        return FAIL(error, ERROR_DATA, NULL,
                    "region '%.200s' is both a name and a range of another; put the name in "
                    "braces, as in {NAME}:FROM-TO",
                    text);
    const struct reading *reading = &readings[readings[WHOLE].found > 0 ? WHOLE : WITH_RANGE];
    if (reading->found == 0)
        return FAIL(error, ERROR_DATA, NULL,
                    "region '%.200s': no string has that name; those without a name go by their "
                    "numbers, from 0",
                    text);
    if (reading->found > 1)
        return FAIL(error, ERROR_DATA, NULL,
                    "region '%.200s': %llu strings have that name; r2z-build --distinct-names "
                    "renames the repeats",
                    text, (unsigned long long)reading->found);
    uint64_t length = reading->string.length;
    uint64_t first = 1;
    uint64_t last = UINT64_MAX;
    const char *rest = reading->range != NULL ? read_number(reading->range, &first) : "";
    if (*rest == '-')
        rest = read_number(rest + 1, &last);
    if (*rest != '\0' || first == 0 || last < first)
        return FAIL(error, ERROR_USAGE, NULL,
                    "region '%.200s': a range is FROM-TO, in whole numbers with 1 <= FROM <= TO",
                    text);
    *region =
        (struct region){reading->string, min_u64(first - 1, length), min_u64(last, length),
                        .cut = (last > length && last != UINT64_MAX) || first > max_u64(length, 1)};
    return true;
}

struct region *regions_find(const r2z_index *index, const char *const *texts, size_t count,
                            struct error *error)
{
    struct region *regions = memory_new(count, sizeof *regions, error);
    struct reading *readings = memory_new(count, READINGS * sizeof *readings, error);
    struct reading **sorted = memory_new(count, READINGS * sizeof(void *), error);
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
