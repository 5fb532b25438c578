// Makes a stream yield the unpacked bytes of a compressed file.
#ifndef BASE_IO_UNPACK_H
#define BASE_IO_UNPACK_H

#include "base/io/compression.h"
#include "base/io/stream.h"

// The compression that the stream's next bytes show, or null.
const struct compression *unpack_detect(struct stream *stream);

// Before any byte is taken: if the stream is compressed, unpacks it from here, member by member.
bool unpack_stream(struct stream *stream);

// The same for a file that may start with any bytes, and so with a magic by chance. It counts as
// compressed only if its name or BGZF's long header says so, or its first buffer unpacks without a
// fault.
bool unpack_stream_if_sound(struct stream *stream);

#endif
