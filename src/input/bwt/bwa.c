// Reads the .bwt of `bwa index`: the BWT of the sequences and then their reverse complement, as
// one text. It holds the primary index and cumulative counts; then, for each 128 bases, four
// running counts and the bases at two bits each; then the counts once more.
#include "input/reader.h"

enum { BLOCK_BASES = 128, WORD_BASES = 16 };

static bool check_counts(struct reader *reader, const uint64_t counts[4])
{
    const uint8_t *stored = reader_take(reader, BWA_COUNTS_BYTES, "the bases");
    for (size_t base = 0; stored != NULL && base < 4; base++)
        if (load_le(stored + 8 * base, 8) != counts[base])
            return FAIL(reader->error, R2Z_DATA, NULL,
                        "damaged bwa index: its running counts are not those of its bases");
    return stored != NULL;
}

static bool read_block(struct reader *reader, size_t bases, uint64_t primary, uint64_t counts[4])
{
    struct runs *runs = reader->runs;
    const uint8_t *words =
        reader_take(reader, 4 * (size_t)divide_up(bases, WORD_BASES), "the bases");
    for (size_t i = 0; words != NULL && i < bases; i++) {
        uint64_t base = load_le(words + i / WORD_BASES * 4, 4) >> (30 - i % WORD_BASES * 2) & 3;
        counts[base]++;
        if (!runs_add(runs, base + 1, 1, reader->error) ||
            (runs->n == primary && !runs_add(runs, 0, 1, reader->error)))
            return false;
    }
    return words != NULL;
}

bool read_bwa(struct reader *reader)
{
    size_t ready = stream_peek(reader->stream, BWA_HEADER_BYTES + BWA_COUNTS_BYTES);
    if (!starts_bwa(reader->stream->at, ready))
        return FAIL(reader->error, R2Z_FOREIGN, NULL,
                    "not the .bwt of `bwa index`, or cut short inside its header; the format of "
                    "Big-BWT's .bwt is `bwt`");
    uint64_t header[5];
    for (size_t i = 0; i < 5; i++, reader->stream->at += 8)
        header[i] = load_le(reader->stream->at, 8);
    uint64_t counts[4] = {0};
    for (uint64_t done = 0; done < header[4]; done += BLOCK_BASES)
        if (!check_counts(reader, counts) ||
            !read_block(reader, (size_t)min_u64(BLOCK_BASES, header[4] - done), header[0], counts))
            return false;
    for (size_t base = 0; base < 4; base++)
        if (counts[base] != header[base + 1] - (base > 0 ? header[base] : 0))
            return FAIL(reader->error, R2Z_DATA, NULL,
                        "damaged bwa index: the header's counts are not those of its bases");
    return check_counts(reader, counts) && reader_expect_end(reader, "the last counts") &&
           runs_name_keys(reader->runs, DNA_LETTERS, reader->error);
}
