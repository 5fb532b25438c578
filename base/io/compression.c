// Adapts zlib, liblzma, libbz2 and libzstd.
#include "base/io/compression.h"

#include <bzlib.h>
#include <lzma.h>
#include <strings.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include "base/bits.h"

// The magic, the one method and the flag bits that must be clear.
static bool gzip_starts(const uint8_t *bytes, size_t size)
{
    return size >= 4 && memcmp(bytes, "\x1f\x8b\x08", 3) == 0 && (bytes[3] & 0xe0) == 0;
}

static bool gzip_begin(void *state)
{
    return inflateInit2(state, 16 + MAX_WBITS) == Z_OK;
}

static enum unpack_result gzip_unpack(void *state, struct unpack_buffers *buffers)
{
    z_stream *zlib = state;
    zlib->next_in = buffers->in;
    zlib->avail_in = (uInt)buffers->in_size;
    zlib->next_out = buffers->out;
    zlib->avail_out = (uInt)buffers->out_size;
    int code = inflate(zlib, Z_NO_FLUSH);
    buffers->in_size = zlib->avail_in;
    buffers->out_size = zlib->avail_out;
    buffers->cause = zlib->msg;
    if (code == Z_OK || code == Z_BUF_ERROR)
        return UNPACK_MORE;
    return code == Z_STREAM_END  ? UNPACK_END
           : code == Z_MEM_ERROR ? UNPACK_NO_MEMORY
                                 : UNPACK_DAMAGED;
}

static void gzip_end(void *state)
{
    inflateEnd(state);
}

static bool xz_starts(const uint8_t *bytes, size_t size)
{
    return size >= 6 && memcmp(bytes, "\3757zXZ\0", 6) == 0;
}

static bool xz_begin(void *state)
{
    return lzma_stream_decoder(state, UINT64_MAX, 0) == LZMA_OK;
}

static enum unpack_result xz_unpack(void *state, struct unpack_buffers *buffers)
{
    lzma_stream *xz = state;
    xz->next_in = buffers->in;
    xz->avail_in = buffers->in_size;
    xz->next_out = buffers->out;
    xz->avail_out = buffers->out_size;
    lzma_ret code = lzma_code(xz, LZMA_RUN);
    buffers->in_size = xz->avail_in;
    buffers->out_size = xz->avail_out;
    if (code == LZMA_OK || code == LZMA_BUF_ERROR)
        return UNPACK_MORE;
    if (code == LZMA_OPTIONS_ERROR)
        buffers->cause = "it has options that this liblzma does not know";
    return code == LZMA_STREAM_END  ? UNPACK_END
           : code == LZMA_MEM_ERROR ? UNPACK_NO_MEMORY
                                    : UNPACK_DAMAGED;
}

static void xz_end(void *state)
{
    lzma_end(state);
}

// "BZh9" alone could be text. The magic of a block, or of the end, follows it.
static bool bzip2_starts(const uint8_t *bytes, size_t size)
{
    return size >= 10 && memcmp(bytes, "BZh", 3) == 0 && bytes[3] >= '1' && bytes[3] <= '9' &&
           (memcmp(bytes + 4, "1AY&SY", 6) == 0 || memcmp(bytes + 4, "\x17rE8P\x90", 6) == 0);
}

static bool bzip2_begin(void *state)
{
    return BZ2_bzDecompressInit(state, 0, 0) == BZ_OK;
}

static enum unpack_result bzip2_unpack(void *state, struct unpack_buffers *buffers)
{
    bz_stream *bzip2 = state;
    bzip2->next_in = (char *)buffers->in;
    bzip2->avail_in = (unsigned)buffers->in_size;
    bzip2->next_out = (char *)buffers->out;
    bzip2->avail_out = (unsigned)buffers->out_size;
    int code = BZ2_bzDecompress(bzip2);
    buffers->in_size = bzip2->avail_in;
    buffers->out_size = bzip2->avail_out;
    return code == BZ_OK           ? UNPACK_MORE
           : code == BZ_STREAM_END ? UNPACK_END
           : code == BZ_MEM_ERROR  ? UNPACK_NO_MEMORY
                                   : UNPACK_DAMAGED;
}

static void bzip2_end(void *state)
{
    BZ2_bzDecompressEnd(state);
}

// pzstd starts its files with a skippable frame.
static bool zstd_starts(const uint8_t *bytes, size_t size)
{
    return size >= 4 &&
           (load_le(bytes, 4) == ZSTD_MAGICNUMBER ||
            (load_le(bytes, 4) & ZSTD_MAGIC_SKIPPABLE_MASK) == ZSTD_MAGIC_SKIPPABLE_START);
}

// Genomes are often packed with --long=31, whose window libzstd refuses unless it is told.
static bool zstd_begin(void *state)
{
    ZSTD_DCtx *zstd = *(ZSTD_DCtx **)state = ZSTD_createDCtx();
    if (zstd != NULL)
        ZSTD_DCtx_setParameter(zstd, ZSTD_d_windowLogMax,
                               ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
    return zstd != NULL;
}

static enum unpack_result zstd_unpack(void *state, struct unpack_buffers *buffers)
{
    ZSTD_inBuffer in = {buffers->in, buffers->in_size, 0};
    ZSTD_outBuffer out = {buffers->out, buffers->out_size, 0};
    size_t code = ZSTD_decompressStream(*(ZSTD_DCtx **)state, &out, &in);
    buffers->in_size -= in.pos;
    buffers->out_size -= out.pos;
    if (!ZSTD_isError(code))
        return code == 0 ? UNPACK_END : UNPACK_MORE;
    buffers->cause = ZSTD_getErrorName(code);
    return ZSTD_getErrorCode(code) == ZSTD_error_memory_allocation ? UNPACK_NO_MEMORY
                                                                   : UNPACK_DAMAGED;
}

static void zstd_end(void *state)
{
    ZSTD_freeDCtx(*(ZSTD_DCtx **)state);
}

const struct compression compression_gzip = {"gzip",     gzip_starts, sizeof(z_stream),
                                             gzip_begin, gzip_unpack, gzip_end};
const struct compression compression_xz = {"xz",     xz_starts, sizeof(lzma_stream),
                                           xz_begin, xz_unpack, xz_end};
static const struct compression bzip2 = {"bzip2",     bzip2_starts, sizeof(bz_stream),
                                         bzip2_begin, bzip2_unpack, bzip2_end};
static const struct compression zstd = {"zstd",     zstd_starts, sizeof(ZSTD_DCtx *),
                                        zstd_begin, zstd_unpack, zstd_end};

const struct compression *compression_of(const uint8_t *bytes, size_t size)
{
    static const struct compression *const all[] = {&compression_gzip, &compression_xz, &bzip2,
                                                    &zstd, NULL};
    size_t i = 0;
    while (all[i] != NULL && !all[i]->starts(bytes, size))
        i++;
    return all[i];
}

// Its header has the extra field "BC", of two bytes.
bool compression_is_bgzf(const uint8_t *bytes, size_t size)
{
    return size >= 16 && gzip_starts(bytes, size) && (bytes[3] & 4) != 0 &&
           memcmp(bytes + 12, "BC\2\0", 4) == 0;
}

const char *compression_suffix(size_t i)
{
    static const char *const suffixes[] = {".gz", ".bgz", ".xz", ".bz2", ".zst"};
    return i < sizeof suffixes / sizeof *suffixes ? suffixes[i] : NULL;
}

static bool ends_in(const char *path, size_t length, const char *suffix)
{
    return length >= strlen(suffix) &&
           strncasecmp(path + length - strlen(suffix), suffix, strlen(suffix)) == 0;
}

size_t compression_stem(const char *path)
{
    for (size_t i = 0; compression_suffix(i) != NULL; i++)
        if (ends_in(path, strlen(path), compression_suffix(i)))
            return strlen(path) - strlen(compression_suffix(i));
    return strlen(path);
}

bool compression_stem_ends(const char *path, const char *suffix)
{
    return ends_in(path, compression_stem(path), suffix);
}
