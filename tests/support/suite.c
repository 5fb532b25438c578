// The main function of every CUnit program, and its file helpers.
#include "tests/support/suite.h"

#include <CUnit/Basic.h>
#include <err.h>
#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static char source_root[PATH_MAX];

const char *suite_path(const char *relative)
{
    static char path[2 * PATH_MAX];
    snprintf(path, sizeof path, "%s/tests/%s", source_root, relative);
    return path;
}

void suite_write(const char *path, const void *bytes, size_t size)
{
    // A new file is far quicker than one that is cut and rewritten, which ext4 flushes.
    unlink(path);
    FILE *file = fopen(path, "wb");
    if (file == NULL || (size > 0 && fwrite(bytes, 1, size, file) != size) || fclose(file) != 0)
        err(99, "%s", path);
}

uint8_t *suite_read(const char *path, size_t *size)
{
    struct stat status;
    FILE *file = fopen(path, "rb");
    if (file == NULL || fstat(fileno(file), &status) != 0)
        err(99, "%s", path);
    *size = (size_t)status.st_size;
    uint8_t *bytes = suite_allocate(*size + 1, 1);
    if (fread(bytes, 1, *size, file) != *size || fclose(file) != 0)
        err(99, "%s", path);
    return bytes;
}

void *suite_allocate(size_t count, size_t size)
{
    void *block = calloc(count + 1, size);
    if (block == NULL)
        err(99, "calloc");
    return block;
}

uint64_t suite_random(uint64_t *state, uint64_t bound)
{
    *state = *state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (*state ^ *state >> 29) / 8 % bound;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    return remove(path);
}

int main(int argc, char **argv)
{
    (void)argc;
    const char *source = getenv("srcdir");
    // The tests build tens of thousands of indexes, each of which would wait for a disk.
    char scratch[PATH_MAX];
    snprintf(scratch, sizeof scratch, "%s/r2z-test-XXXXXX",
             access("/dev/shm", W_OK) == 0 ? "/dev/shm" : "/tmp");
    if (realpath(source != NULL ? source : ".", source_root) == NULL || mkdtemp(scratch) == NULL ||
        chdir(scratch) != 0 || setenv("TMPDIR", scratch, 1) != 0)
        err(99, "cannot prepare %s", scratch);

    CU_SuiteInfo suites[] = {{.pName = argv[0], .pTests = suite_tests}, CU_SUITE_INFO_NULL};
    if (CU_initialize_registry() != CUE_SUCCESS || CU_register_suites(suites) != CUE_SUCCESS)
        errx(99, "%s", CU_get_error_msg());
    CU_basic_set_mode(CU_BRM_VERBOSE);
    CU_basic_run_tests();
    unsigned failures = CU_get_number_of_failures();
    CU_cleanup_registry();
    nftw(scratch, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    return failures != 0;
}
