// Makes the checksums of an altered file valid again. It is written from spec/ alone.
#ifndef TESTS_REPAIR_H
#define TESTS_REPAIR_H

#include <stddef.h>
#include <stdint.h>

void repair_index(uint8_t *bytes, size_t size);

// For an `lz77` file or a shard's part.
void repair_parse(uint8_t *bytes, size_t size);

#endif
