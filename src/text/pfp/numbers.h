// Arrays of 32-bit numbers, or of 64-bit ones where those would not do.
#ifndef TEXT_PFP_NUMBERS_H
#define TEXT_PFP_NUMBERS_H

#include "base/bits.h"
#include "base/memory.h"

struct numbers {
    void *items;
    bool wide;
};

SPECIALIZED size_t numbers_width(struct numbers array)
{
    return array.wide ? sizeof(uint64_t) : sizeof(uint32_t);
}

SPECIALIZED void *numbers_at(struct numbers array, uint64_t i)
{
    return (uint8_t *)array.items + i * numbers_width(array);
}

SPECIALIZED uint64_t numbers_get(struct numbers array, uint64_t i)
{
    return array.wide ? ((const uint64_t *)array.items)[i] : ((const uint32_t *)array.items)[i];
}

SPECIALIZED void numbers_set(struct numbers array, uint64_t i, uint64_t value)
{
    if (array.wide)
        ((uint64_t *)array.items)[i] = value;
    else
        ((uint32_t *)array.items)[i] = (uint32_t)value;
}

// Zeroed; the caller frees the items.
static inline bool numbers_new(struct numbers *array, uint64_t count, bool wide,
                               struct error *error)
{
    array->wide = wide;
    array->items = memory_new(count, numbers_width(*array), error);
    return array->items != NULL;
}

#endif
