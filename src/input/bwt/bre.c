// Reads ropebwt3's BRE: records of a symbol and a length, and a footer that counts them.

#include "input/reader.h"

enum { BRE_HEADER_BYTES = 24, FOOTER_BYTES = 24, ALPHABET_DNA6 = 2, DNA_CODES = 6 };

static bool read_records(struct reader *reader, size_t symbol_bytes, size_t length_bytes,
                         uint64_t largest)
{
    struct runs *runs = reader->runs;
    uint64_t records = 0;
    for (;; records++) {
        const uint8_t *record = reader_take(reader, symbol_bytes + length_bytes, "the BRE records");
        if (record == NULL)
            return false;
        uint64_t symbol = load_le(record, symbol_bytes);
        uint64_t length = load_le(record + symbol_bytes, length_bytes);
        if (symbol == 0 && length == 0)
            break;
        if (symbol > largest)
            return FAIL(reader->error, R2Z_DATA, NULL,
                        "damaged BRE: record %" PRIu64 " has a symbol outside the alphabet",
                        records);
        if (!runs_add(runs, symbol, length, reader->error))
            return false;
    }
    const uint8_t *footer = reader_take(reader, FOOTER_BYTES, "the BRE footer");
    if (footer == NULL)
        return false;
    if (load_le(footer, 8) != records || load_le(footer + 8, 8) != runs->n ||
        load_le(footer + 16, 8) != runs_count(runs))
        return FAIL(reader->error, R2Z_DATA, NULL,
                    "damaged BRE: the footer's counts are not those of the records");
    return reader_expect_end(reader, "the BRE footer");
}

bool read_bre(struct reader *reader)
{
    size_t ready = stream_peek(reader->stream, 4);
    if (ready >= 4 && !starts_with(reader->stream->at, ready, BRE_MAGIC))
        return FAIL(reader->error, R2Z_FOREIGN, NULL, "not a BRE file: the magic is not BRE\\1");
    const uint8_t *header = reader_take(reader, BRE_HEADER_BYTES, "the BRE header");
    if (header == NULL)
        return false;
    size_t symbol_bytes = header[4];
    size_t length_bytes = header[5];
    bool dna = header[6] == ALPHABET_DNA6;
    if (symbol_bytes - 1 >= 8 || length_bytes - 1 >= 8)
        return FAIL(reader->error, R2Z_DATA, NULL, "damaged BRE: a field width is not 1 to 8");
    if (header[6] > ALPHABET_DNA6)
        return FAIL(reader->error, R2Z_FOREIGN, NULL,
                    "a BRE file of alphabet type %d, whose letters ropebwt3 does not define; "
                    "types 0 to 2 can be read",
                    header[6]);
    // A size of 0 is unknown, and wraps round to allow every symbol.
    uint64_t largest = dna              ? DNA_CODES - 1
                       : header[6] == 0 ? load_le(header + 8, 8) - 1
                                        : UINT8_MAX;
    if (!reader_skip(reader, load_le(header + 16, 8), "the BRE auxiliary data") ||
        !read_records(reader, symbol_bytes, length_bytes, largest))
        return false;
    reader->runs->collection = true;
    reader->runs->advice = ROPEBWT_ADVICE;
    if (!dna)
        runs_mark_smallest(reader->runs);
    return !dna || runs_name_keys(reader->runs, DNA_LETTERS, reader->error);
}
