// The 64 bytes that open each of r2z's files: magic, version, five fields and their checksum.
#ifndef FORMAT_HEADER_H
#define FORMAT_HEADER_H

#include <stddef.h>
#include <stdint.h>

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

#endif
