// Reads the list of runs.
#include "index/run_list.h"

bool run_list_view(struct run_list *list, const uint8_t *bytes, uint64_t size,
                   const struct params *params)
{
    if (size < RUN_LIST_PREFIX_BYTES)
        return false;
    *list = (struct run_list){bytes + RUN_LIST_PREFIX_BYTES, load_le(bytes, 8),
                              params_symbol_bits(params)};
    return size == run_list_bytes(list->bits) && params->r <= list->bits / LENGTH_BITS;
}

bool run_list_read(const struct run_list *list, uint64_t *bit, r2z_run *run)
{
    if (*bit >= list->bits)
        return false;
    run->symbol = bits_take(list->bytes, bit, list->symbol_bits);
    unsigned length = (unsigned)bits_take(list->bytes, bit, LENGTH_BITS);
    run->length = bits_take_digits(list->bytes, bit, length);
    return true;
}
