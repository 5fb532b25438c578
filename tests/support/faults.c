// The wrappers that inject faults and count resources.
#include "tests/support/faults.h"

#include <bzlib.h>
#include <errno.h>
#include <fcntl.h>
#include <lzma.h>
#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>
#include <zstd.h>
#include <zstd_errors.h>

#include "tests/support/wrap.h"

static _Atomic enum fault armed;
static atomic_long countdown, resources;

void faults_arm(enum fault kind, long passes)
{
    countdown = passes;
    armed = kind;
}

bool faults_disarm(void)
{
    armed = FAULT_NONE;
    return countdown < 0;
}

long faults_resources(void)
{
    return resources;
}

static bool strikes(enum fault kind, int code)
{
    if ((armed != kind && armed != FAULT_KILL) || countdown-- != 0)
        return false;
    if (armed == FAULT_KILL)
        raise(SIGKILL);
    errno = code;
    return true;
}

static bool go_on(void *context, const char *stage, uint64_t done, uint64_t total)
{
    (void)context, (void)stage, (void)done, (void)total;
    return armed != FAULT_CANCEL || !strikes(FAULT_CANCEL, 0);
}

const r2z_monitor faults_monitor = {.progress = go_on};

static void *taken(void *resource, const void *none)
{
    resources += resource != none;
    return resource;
}

static int opened(int descriptor)
{
    resources += descriptor >= 0;
    return descriptor;
}

WRAP(void *, calloc, size_t count, size_t size)
{
    return strikes(FAULT_MEMORY, ENOMEM) ? NULL : taken(real_calloc(count, size), NULL);
}

WRAP(void *, realloc, void *block, size_t size)
{
    if (strikes(FAULT_MEMORY, ENOMEM))
        return NULL;
    resources += block == NULL;
    return real_realloc(block, size);
}

WRAP(void, free, void *block)
{
    resources -= block != NULL;
    real_free(block);
}

WRAP(void *, XXH3_createState, void)
{
    return strikes(FAULT_MEMORY, ENOMEM) ? NULL : taken(real_XXH3_createState(), NULL);
}

WRAP(int, XXH3_freeState, void *state)
{
    resources -= state != NULL;
    return real_XXH3_freeState(state);
}

WRAP(int, inflateInit2_, void *stream, int bits, const char *version, int size)
{
    enum { ZLIB_MEMORY_ERROR = -4 };
    return strikes(FAULT_MEMORY, ENOMEM) ? ZLIB_MEMORY_ERROR
                                         : real_inflateInit2_(stream, bits, version, size);
}

WRAP(lzma_ret, lzma_stream_decoder, lzma_stream *stream, uint64_t limit, uint32_t flags)
{
    return strikes(FAULT_MEMORY, ENOMEM) ? LZMA_MEM_ERROR
                                         : real_lzma_stream_decoder(stream, limit, flags);
}

WRAP(lzma_ret, lzma_code, lzma_stream *stream, lzma_action action)
{
    return strikes(FAULT_MEMORY, ENOMEM) ? LZMA_MEM_ERROR : real_lzma_code(stream, action);
}

WRAP(int, BZ2_bzDecompressInit, bz_stream *stream, int verbosity, int small)
{
    return strikes(FAULT_MEMORY, ENOMEM) ? BZ_MEM_ERROR
                                         : real_BZ2_bzDecompressInit(stream, verbosity, small);
}

WRAP(int, BZ2_bzDecompress, bz_stream *stream)
{
    return strikes(FAULT_MEMORY, ENOMEM) ? BZ_MEM_ERROR : real_BZ2_bzDecompress(stream);
}

WRAP(ZSTD_DCtx *, ZSTD_createDCtx, void)
{
    return strikes(FAULT_MEMORY, ENOMEM) ? NULL : real_ZSTD_createDCtx();
}

WRAP(size_t, ZSTD_decompressStream, ZSTD_DCtx *context, ZSTD_outBuffer *out, ZSTD_inBuffer *in)
{
    return strikes(FAULT_MEMORY, ENOMEM) ? -(size_t)ZSTD_error_memory_allocation
                                         : real_ZSTD_decompressStream(context, out, in);
}

WRAP(int32_t, divbwt, const uint8_t *text, uint8_t *bwt, int32_t *work, int32_t size)
{
    return strikes(FAULT_MEMORY, ENOMEM) ? -2 : real_divbwt(text, bwt, work, size);
}

WRAP(FILE *, fopencookie, void *cookie, const char *mode, cookie_io_functions_t functions)
{
    return strikes(FAULT_MEMORY, ENOMEM) ? NULL : real_fopencookie(cookie, mode, functions);
}

// A mapping may be given back in parts.
static long pages_of(size_t size)
{
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    return (long)((size + page - 1) / page);
}

WRAP(void *, mmap, void *start, size_t size, int protection, int flags, int descriptor,
     off_t offset)
{
    if (strikes(FAULT_MEMORY, ENOMEM))
        return MAP_FAILED;
    void *mapping = real_mmap(start, size, protection, flags, descriptor, offset);
    resources += mapping != MAP_FAILED ? pages_of(size) : 0;
    return mapping;
}

WRAP(int, munmap, void *start, size_t size)
{
    resources -= pages_of(size);
    return real_munmap(start, size);
}

WRAP(int, pthread_create, pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *),
     void *argument)
{
    return strikes(FAULT_THREAD, EAGAIN) ? EAGAIN
                                         : real_pthread_create(thread, attributes, run, argument);
}

WRAP(int, open, const char *path, int flags, ...)
{
    va_list arguments;
    va_start(arguments, flags);
    mode_t mode = flags & O_CREAT ? va_arg(arguments, mode_t) : 0;
    va_end(arguments);
    return strikes(FAULT_OPEN, EMFILE) ? -1 : opened(real_open(path, flags, mode));
}

WRAP(int, mkostemp, char *path, int flags)
{
    return strikes(FAULT_OPEN, EMFILE) ? -1 : opened(real_mkostemp(path, flags));
}

WRAP(ssize_t, read, int descriptor, void *bytes, size_t size)
{
    return strikes(FAULT_READ, EIO) ? -1 : real_read(descriptor, bytes, size);
}

WRAP(ssize_t, pread, int descriptor, void *bytes, size_t size, off_t offset)
{
    return strikes(FAULT_READ, EIO) ? -1 : real_pread(descriptor, bytes, size, offset);
}

// Writes are also cut short, as they may be.
WRAP(ssize_t, write, int descriptor, const void *bytes, size_t size)
{
    return strikes(FAULT_WRITE, ENOSPC)
               ? -1
               : real_write(descriptor, bytes, size > 4096 ? size / 2 : size);
}

WRAP(int, fsync, int descriptor)
{
    return strikes(FAULT_FSYNC, EIO) ? -1 : real_fsync(descriptor);
}

WRAP(int, close, int descriptor)
{
    resources--;
    int result = real_close(descriptor);
    return strikes(FAULT_CLOSE, EIO) ? -1 : result;
}

WRAP(int, rename, const char *from, const char *to)
{
    return strikes(FAULT_RENAME, EIO) ? -1 : real_rename(from, to);
}
