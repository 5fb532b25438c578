// A running XXH3 checksum.
#ifndef FORMAT_DIGEST_H
#define FORMAT_DIGEST_H

#include <xxhash.h>

#include "base/error.h"

// A state that is ready for XXH3_64bits_update; the caller frees it with XXH3_freeState.
static inline XXH3_state_t *digest_new(struct error *error)
{
    XXH3_state_t *state = XXH3_createState();
    if (state == NULL)
        error_set(error, R2Z_CAUSE_OTHER, R2Z_MEMORY, NULL, "out of memory for a checksum");
    else
        XXH3_64bits_reset(state);
    return state;
}

#endif
