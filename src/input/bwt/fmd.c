// Reads ropebwt3's FMD: blocks of Elias delta codes, each headed by the counts of the one before.

#include "input/reader.h"

enum { FILE_HEADER_BYTES = 80, BLOCK_BYTES = 64, FRAME_BYTES = 56, CODES = 6, CODE_BITS = 3 };

static const size_t counter_bytes[] = {2, 4, 8};
static const size_t header_bytes[] = {16, 32, 56};

struct fmd {
    struct reader *reader;
    uint64_t block;
    uint64_t counts[1 + CODES]; // of the last block: the total, then each code
    uint64_t totals[CODES];
};

static bool refuse(const struct fmd *fmd, const char *cause)
{
    return FAIL(fmd->reader->error, R2Z_DATA, NULL, "damaged FMD: block %" PRIu64 " %s", fmd->block,
                cause);
}

// Returns the header's size, or 0.
static size_t check_header(struct fmd *fmd, const uint8_t *block, size_t size)
{
    uint8_t header[BLOCK_BYTES];
    memcpy(header, block, size);
    unsigned type = header[7] >> 6;
    header[7] &= 0x3f;
    if (type == 3 || (size < BLOCK_BYTES && size != header_bytes[type]))
        return refuse(fmd, "has an invalid type");
    for (size_t i = 0; i <= CODES; i++)
        if (load_le(header + i * counter_bytes[type], counter_bytes[type]) != fmd->counts[i])
            return refuse(fmd, "has counts that are not those of the block before it");
    memset(fmd->counts, 0, sizeof fmd->counts);
    return header_bytes[type];
}

// The 64 bits from `bit` on, most significant first; the words end in zeros.
static uint64_t bits_from(const uint64_t *words, size_t bit)
{
    return words[bit / 64] << bit % 64 | words[bit / 64 + 1] >> 1 >> (63 - bit % 64);
}

static bool read_payload(struct fmd *fmd, const uint8_t *bytes, size_t size)
{
    uint64_t words[BLOCK_BYTES / 8 + 2] = {0};
    for (size_t i = 0; i < size / 8; i++)
        words[i] = load_le(bytes + 8 * i, 8);
    size_t bit = 0;
    for (uint64_t next; (next = bits_from(words, bit)) >> 58 != 0;) {
        unsigned prefix = 2 * (64 - bits_for(next)) + 1;
        unsigned digits = (unsigned)(next >> (64 - prefix)) - 1;
        if (bit + prefix + digits + CODE_BITS > 8 * size)
            return refuse(fmd, "has a run that passes its end");
        uint64_t length =
            UINT64_C(1) << digits | bits_from(words, bit + prefix) >> 1 >> (63 - digits);
        uint64_t code = bits_from(words, bit + prefix + digits) >> (64 - CODE_BITS);
        if (code >= CODES)
            return refuse(fmd, "has an invalid symbol");
        if (!runs_add(fmd->reader->runs, code, length, fmd->reader->error))
            return false;
        fmd->counts[0] += length;
        fmd->counts[1 + code] += length;
        fmd->totals[code] += length;
        bit += prefix + digits + CODE_BITS;
    }
    for (; bit < 8 * size; bit += 64)
        if (bits_from(words, bit) != 0)
            return refuse(fmd, "has bits after its last run");
    return true;
}

static bool read_blocks(struct fmd *fmd, uint64_t data_bytes)
{
    if (data_bytes % BLOCK_BYTES < header_bytes[0])
        return FAIL(fmd->reader->error, R2Z_DATA, NULL, "damaged FMD: its data size is impossible");
    for (;; fmd->block++, data_bytes -= BLOCK_BYTES) {
        size_t size = (size_t)min_u64(data_bytes, BLOCK_BYTES);
        const uint8_t *block = reader_take(fmd->reader, size, "the FMD blocks");
        size_t header = block != NULL ? check_header(fmd, block, size) : 0;
        if (header == 0 || size < BLOCK_BYTES)
            return header > 0;
        if (!read_payload(fmd, block + header, size - header))
            return false;
    }
}

bool read_fmd(struct reader *reader)
{
    size_t ready = stream_peek(reader->stream, 4);
    if (ready >= 4 && !starts_with(reader->stream->at, ready, FMD_MAGIC))
        return FAIL(reader->error, R2Z_FOREIGN, NULL, "not an FMD file: the magic is not RLD\\3");
    uint8_t header[FILE_HEADER_BYTES];
    const uint8_t *taken = reader_take(reader, sizeof header, "the FMD header");
    if (taken == NULL)
        return false;
    memcpy(header, taken, sizeof header);
    if (load_le(header + 4, 2) != 3 || load_le(header + 6, 2) != CODES)
        return FAIL(reader->error, R2Z_FOREIGN, NULL,
                    "an FMD file whose block size or alphabet is not ropebwt3's (3 and 6)");
    struct fmd fmd = {.reader = reader};
    uint64_t frames = min_u64(load_le(header + 24, 8), UINT64_MAX / FRAME_BYTES);
    if (!read_blocks(&fmd, load_le(header + 16, 8)) ||
        !reader_skip(reader, frames * FRAME_BYTES, "the FMD frames") ||
        !reader_expect_end(reader, "the FMD frames"))
        return false;
    for (size_t code = 0; code < CODES; code++)
        if (load_le(header + 32 + 8 * code, 8) != fmd.totals[code])
            return FAIL(reader->error, R2Z_DATA, NULL,
                        "damaged FMD: the header's symbol counts are not those of the blocks");
    reader->runs->collection = true;
    reader->runs->advice = ROPEBWT_ADVICE;
    return runs_name_keys(reader->runs, DNA_LETTERS, reader->error);
}
