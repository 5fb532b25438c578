// Writes sections and then their table.
#include <bsd/string.h>

#include "base/memory.h"
#include "format/container.h"

bool container_begin(struct container_writer *writer, struct sink *sink)
{
    *writer = (struct container_writer){
        .sink = sink, .digest = digest_new(sink->error), .size = HEADER_BYTES};
    uint8_t header[HEADER_BYTES];
    header_write(header, FILE_INDEX, (uint64_t[HEADER_FIELDS]){0});
    return writer->digest != NULL && sink_write(sink, header, sizeof header);
}

static bool put(struct container_writer *writer, const void *bytes, size_t size)
{
    XXH3_64bits_update(writer->digest, bytes, size);
    writer->size += size;
    return sink_write(writer->sink, bytes, size);
}

bool container_add(struct container_writer *writer, const char *name, uint64_t flags,
                   const void *bytes, size_t size)
{
    static const uint8_t padding[SECTION_ALIGNMENT];
    if (!memory_grow(&writer->table, &writer->capacity, writer->count + 1, SECTION_ENTRY_BYTES,
                     writer->sink->error))
        return false;
    uint8_t *entry = writer->table + writer->count++ * SECTION_ENTRY_BYTES;
    memset(entry, 0, SECTION_NAME_BYTES);
    strlcpy((char *)entry, name, SECTION_NAME_BYTES);
    store_le(entry + 24, 8, writer->size);
    store_le(entry + 32, 8, size);
    store_le(entry + 40, 8, flags);
    XXH3_64bits_reset(writer->digest);
    if (!put(writer, bytes, size) || !put(writer, padding, (size_t)(section_padded(size) - size)))
        return false;
    store_le(entry + 48, 8, XXH3_64bits_digest(writer->digest));
    return true;
}

bool container_end(struct container_writer *writer)
{
    size_t table_bytes = (size_t)writer->count * SECTION_ENTRY_BYTES;
    uint8_t trailer[TRAILER_BYTES];
    store_le(trailer, 8, writer->count);
    store_le(trailer + 8, 8, writer->size + table_bytes + TRAILER_BYTES);
    XXH3_64bits_reset(writer->digest);
    if (!put(writer, writer->table, table_bytes) || !put(writer, trailer, 16))
        return false;
    store_le(trailer + 16, 8, XXH3_64bits_digest(writer->digest));
    store_le(trailer + 24, 8, load_le(TRAILER_MAGIC, 8));
    return put(writer, trailer + 16, 16);
}

void container_writer_free(struct container_writer *writer)
{
    XXH3_freeState(writer->digest);
    memory_free(writer->table);
}
