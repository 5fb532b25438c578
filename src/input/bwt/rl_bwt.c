// Reads grlBWT's .rl_bwt: two widths, then records of a symbol and a length up to the file's end.
#include "input/reader.h"

bool read_rl_bwt(struct reader *reader)
{
    const uint8_t *header = reader_take(reader, RL_BWT_HEADER_BYTES, "the .rl_bwt header");
    if (header == NULL)
        return false;
    if (!starts_rl_bwt(header, RL_BWT_HEADER_BYTES))
        return FAIL(reader->error, R2Z_FOREIGN, NULL,
                    "not an .rl_bwt file: it does not start with two widths of 1 to 8");
    size_t symbol_bytes = header[0];
    size_t length_bytes = header[8];
    while (stream_peek(reader->stream, 1) > 0) {
        const uint8_t *record = reader_take(reader, symbol_bytes + length_bytes, "a record");
        if (record == NULL)
            return false;
        // grlBWT's split_runs writes records of length zero.
        uint64_t length = load_le(record + symbol_bytes, length_bytes);
        if (length > 0 &&
            !runs_add(reader->runs, load_le(record, symbol_bytes), length, reader->error))
            return false;
    }
    reader->runs->collection = true;
    reader->runs->advice = "it may be cut short, which this format does not show; make it again";
    runs_mark_smallest(reader->runs);
    return true;
}
