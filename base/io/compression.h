// gzip, xz, bzip2 and zstd behind one interface, and the suffixes of their files.
#ifndef BASE_IO_COMPRESSION_H
#define BASE_IO_COMPRESSION_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { COMPRESSION_MAGIC_BYTES = 16 };

// The buffers of one call of `unpack`, which lowers `in_size` and `out_size` by what it has used.
struct unpack_buffers {
    uint8_t *in, *out;
    size_t in_size, out_size;
    const char *cause; // of the damage, if the library tells
};

enum unpack_result { UNPACK_MORE, UNPACK_END, UNPACK_DAMAGED, UNPACK_NO_MEMORY };

// A file is a series of members, which xz and bzip2 call streams, and zstd frames.
struct compression {
    const char *name;
    bool (*starts)(const uint8_t *bytes, size_t size);
    size_t state_bytes;
    bool (*begin)(void *state); // on zeroed state, for one member; false without memory
    enum unpack_result (*unpack)(void *state, struct unpack_buffers *buffers);
    void (*end)(void *state);
};

extern const struct compression compression_gzip, compression_xz;

// The compression of the member that starts with these bytes, or null.
const struct compression *compression_of(const uint8_t *bytes, size_t size);

// Whether that member is a block of BGZF, bgzip's kind of gzip.
bool compression_is_bgzf(const uint8_t *bytes, size_t size);

// The length of a path without a last suffix such as ".gz".
size_t compression_stem(const char *path);

// Such suffix i, or null past the last.
const char *compression_suffix(size_t i);

// Whether the path ends in `suffix`, in either case, perhaps before that of a compression.
bool compression_stem_ends(const char *path, const char *suffix);

#endif
