// Writes and checks the header that all of r2z's files share.
#include "format/header.h"

#include <xxhash.h>

#include "base/bits.h"
#include "format/kinds.h"

enum { MAGIC_BYTES = 8, VERSION_AT = 8, FIELDS_AT = 16, CHECKSUM_AT = 56 };

static const char *const magics[] = {
    [FILE_INDEX] = INDEX_MAGIC, [FILE_PARSE] = PARSE_MAGIC, [FILE_PART] = PART_MAGIC};

void header_write(uint8_t header[HEADER_BYTES], enum file_kind kind,
                  const uint64_t fields[HEADER_FIELDS])
{
    memcpy(header, magics[kind], MAGIC_BYTES);
    store_le(header + VERSION_AT, 8, FORMAT_VERSION);
    for (size_t i = 0; i < HEADER_FIELDS; i++)
        store_le(header + FIELDS_AT + 8 * i, 8, fields[i]);
    store_le(header + CHECKSUM_AT, 8, XXH3_64bits(header, CHECKSUM_AT));
}

enum file_kind header_kind(const uint8_t *bytes, size_t size)
{
    for (enum file_kind kind = FILE_INDEX; kind < FILE_OTHER; kind++)
        if (size >= MAGIC_BYTES && memcmp(bytes, magics[kind], MAGIC_BYTES) == 0)
            return kind;
    return FILE_OTHER;
}

bool header_read(const uint8_t *bytes, size_t size, enum file_kind kind,
                 uint64_t fields[HEADER_FIELDS], const char *name, struct error *error)
{
    if (header_kind(bytes, size) != kind)
        return kind_refuse_as(kind_by_signature((const uint8_t *)magics[kind], MAGIC_BYTES)->name,
                              bytes, size, name, error);
    if (size < HEADER_BYTES)
        return FAIL(error, R2Z_DATA, name, "damaged: cut short inside the header");
    uint64_t version = load_le(bytes + VERSION_AT, 8);
    if (load_le(bytes + CHECKSUM_AT, 8) != XXH3_64bits(bytes, CHECKSUM_AT) || version == 0)
        return FAIL(error, R2Z_DATA, name,
                    "damaged: the header (of format version %" PRIu64 ") fails its check", version);
    if (version > FORMAT_VERSION)
        return FAIL(error, R2Z_NEWER, name,
                    "needs a newer r2z: its format version is %" PRIu64 ", and this one reads %d",
                    version, FORMAT_VERSION);
    for (size_t i = 0; i < HEADER_FIELDS; i++)
        fields[i] = load_le(bytes + FIELDS_AT + 8 * i, 8);
    return true;
}
