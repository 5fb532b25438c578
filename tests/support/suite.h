// What every CUnit program shares: its main function, a scratch folder and seeded numbers.
#ifndef TESTS_SUITE_H
#define TESTS_SUITE_H

#include <CUnit/CUnit.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

// Each test program defines its tests, ending with CU_TEST_INFO_NULL. They run in a scratch
// folder that is removed afterwards.
extern CU_TestInfo suite_tests[];
#define TEST(function)                                                                             \
    {                                                                                              \
        .pName = #function, .pTestFunc = (function)                                                \
    }

// A long series of like cases runs one in this many, unless the long tests ask for all.
#define SUITE_THINNING (getenv("R2Z_EVERY_CASE") != NULL ? 1 : 5)

// The absolute path of a file under tests/, valid until the next call.
const char *suite_path(const char *relative);

void suite_write(const char *path, const void *bytes, size_t size);

// The whole file and a zero after it; the caller frees it.
uint8_t *suite_read(const char *path, size_t *size);

// Zeroed memory; the program ends if there is none.
void *suite_allocate(size_t count, size_t size);

// The next number below `bound` of the sequence that `state` seeds.
uint64_t suite_random(uint64_t *state, uint64_t bound);

#endif
