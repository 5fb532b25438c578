// The 64 bytes that open each of r2z's files: magic, version, five fields and their checksum.
#ifndef FORMAT_HEADER_H
#define FORMAT_HEADER_H

#include <stddef.h>
#include <stdint.h>
#include <xxhash.h>

#include "base/error.h"

enum { HEADER_BYTES = 64, HEADER_FIELDS = 5, FORMAT_VERSION = 1 };

// The high first byte and the line ends show a transfer that treated the file as text.
#define INDEX_MAGIC "\x89R2Zi\r\n\x1a"
#define PARSE_MAGIC "\x89R2Zp\r\n\x1a"
#define PART_MAGIC "\x89R2Zs\r\n\x1a"

enum file_kind { FILE_INDEX, FILE_PARSE, FILE_PART, FILE_OTHER };

void header_write(uint8_t header[HEADER_BYTES], enum file_kind kind,
                  const uint64_t fields[HEADER_FIELDS]);

// Goes by the magic alone.
enum file_kind header_kind(const uint8_t *bytes, size_t size);

// Tells a file of another kind from a damaged one and from one that is too new. The more bytes it
// gets, the better it can name another kind.
bool header_read(const uint8_t *bytes, size_t size, enum file_kind kind,
                 uint64_t fields[HEADER_FIELDS], const char *name, struct error *error);

// A running XXH3 checksum.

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

// The limits of the file formats. Each value must stay below its bound.
#define SYMBOLS_BOUND (UINT64_C(1) << 48)
#define ROWS_BOUND (UINT64_C(1) << 40)

#endif
