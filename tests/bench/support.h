// Memory and files for the benchmark's own programs, which end on any failure.
#ifndef BENCH_SUPPORT_H
#define BENCH_SUPPORT_H

#include <err.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>

// Zeroed memory on huge pages, as the product has. Release it with munmap.
static inline void *reserve(size_t count, size_t size)
{
    void *block = mmap(NULL, count * size + 1, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (block == MAP_FAILED)
        err(1, "mmap");
    (void)madvise(block, count * size, MADV_HUGEPAGE);
    return block;
}

static inline FILE *open_with_suffix(const char *prefix, const char *suffix, const char *mode)
{
    char path[4096];
    snprintf(path, sizeof path, "%s%s", prefix, suffix);
    FILE *file = fopen(path, mode);
    if (file == NULL)
        err(1, "%s", path);
    return file;
}

#endif
