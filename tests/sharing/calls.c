// What only a caller of the library can ask of the reports on genomes, and their failures.
#include <string.h>

#include "tests/support/faults.h"
#include "tests/support/harness.h"

enum { MANY = 6200, LETTERS = 12 };

static const r2z_sharing_options by_number = {{.threads = 1}, R2Z_BY_STRING};

static r2z_index *index_of(const r2z_text *strings, size_t count)
{
    r2z_index *index = NULL;
    ASSERT_OK(r2z_build(&(r2z_input){.strings = strings, .count = count, .width = 1}, 1, NULL,
                        &(r2z_build_options){.collection = true, .sections = R2Z_SECTIONS_LINKS},
                        NULL, NULL, &index, &error));
    return index;
}

static r2z_index *small_index(void)
{
    return index_of((r2z_text[]){{"xyzxy", 5, "a"}, {"yzy", 3, "b"}, {"x", 1, "c"}}, 3);
}

static r2z_index *selection_of(const r2z_index *index, const char *const *names, size_t count)
{
    r2z_index *selection = NULL;
    ASSERT_OK(r2z_select(index, names, count, NULL, NULL, &selection, &error));
    return selection;
}

// Each callback stops the call once it has been called `left` times.
struct notes {
    char text[200];
    int left;
};

static char *end_of(struct notes *notes)
{
    return notes->text + strlen(notes->text);
}

static bool note_genome(void *context, const r2z_genome *genome)
{
    struct notes *notes = context;
    snprintf(end_of(notes), 30, "%s/%d %d %d", genome->labels[genome->number], (int)genome->count,
             (int)genome->kmers, (int)genome->private_kmers);
    if (genome->shared == NULL)
        CU_ASSERT(genome->jaccard == NULL && genome->distance == NULL);
    for (uint64_t i = 0; genome->shared != NULL && i < genome->count; i++)
        snprintf(end_of(notes), 30, ", %d %.2f %.2f", (int)genome->shared[i], genome->jaccard[i],
                 genome->distance[i]);
    snprintf(end_of(notes), 30, "; ");
    return --notes->left > 0;
}

static bool note_marker(void *context, const r2z_stretch *stretch)
{
    struct notes *notes = context;
    snprintf(end_of(notes), 30, "%s %d %d-%d %d %d; ", stretch->name, (int)stretch->string,
             (int)stretch->start, (int)stretch->end, (int)stretch->missing, (int)stretch->outside);
    CU_ASSERT_EQUAL(stretch->genomes, 0);
    return --notes->left > 0;
}

static void whole_rows_and_numbers_for_labels(void)
{
    r2z_index *index = small_index();
    struct notes notes = {.left = 9};
    ASSERT_OK(r2z_sharing_genomes(index, 2, true, &by_number, note_genome, &notes, NULL, &error));
    CU_ASSERT_STRING_EQUAL(notes.text, "0/3 3 2, 3 1.00 0.00, 1 0.25 0.46, 0 0.00 1.00; "
                                       "1/3 2 1, 1 0.25 0.46, 2 1.00 0.00, 0 0.00 1.00; "
                                       "2/3 0 0, 0 0.00 1.00, 0 0.00 1.00, 0 0.00 0.00; ");
    notes = (struct notes){.left = 2};
    CU_ASSERT_EQUAL(
        r2z_sharing_genomes(index, 2, false, &by_number, note_genome, &notes, NULL, NULL),
        R2Z_STOPPED);
    CU_ASSERT_STRING_EQUAL(notes.text, "0/3 3 2; 1/3 2 1; ");
    r2z_close(index);
}

// `expected` is the markers, or a part of the refusal.
static void check_markers(const r2z_index *index, const r2z_index *listed, r2z_status status,
                          const char *expected)
{
    struct notes notes = {.left = 3};
    r2z_error error;
    CU_ASSERT_EQUAL(r2z_sharing_markers(index, 2, listed, UINT64_MAX, &by_number, note_marker,
                                        &notes, NULL, &error),
                    status);
    CU_ASSERT(status == R2Z_OK || status == R2Z_STOPPED ? strcmp(notes.text, expected) == 0
                                                        : strstr(error.message, expected) != NULL);
}

static void what_may_be_listed(void)
{
    r2z_index *index = small_index(), *twin = small_index();
    r2z_index *some = selection_of(index, (const char *[]){"c", "b"}, 2);
    r2z_index *first = selection_of(index, (const char *[]){"b"}, 1);
    check_markers(index, first, R2Z_OK, "b 1 0-2 0 1; b 1 1-3 0 0; ");
    check_markers(some, first, R2Z_OK, "b 1 0-3 0 0; ");
    check_markers(index, some, R2Z_OK, "");
    check_markers(index, index, R2Z_STOPPED, "a 0 0-2 2 0; a 0 1-3 1 0; a 0 2-5 2 0; ");
    check_markers(first, some, R2Z_DATA, "'c' is listed, but not selected");
    check_markers(some, index, R2Z_DATA, "'a' is listed, but not selected");
    check_markers(twin, first, R2Z_USAGE, "no selection of it");
    check_markers(index, NULL, R2Z_USAGE, "no selection of it");
    r2z_close(first);
    r2z_close(some);
    r2z_close(twin);
    r2z_close(index);
}

static bool add_genome(void *sum, const r2z_genome *genome)
{
    *(uint64_t *)sum += genome->kmers + (genome->shared != NULL ? genome->shared[0] : 0);
    return true;
}

static bool add_marker(void *sum, const r2z_stretch *stretch)
{
    *(uint64_t *)sum += stretch->end + stretch->missing;
    return true;
}

enum report { EACH, PAIRS, MARKERS };

static r2z_status ask(const r2z_index *index, enum report report, uint64_t *sum)
{
    *sum = 0;
    return report == MARKERS ? r2z_sharing_markers(index, 3, index, MANY, &by_number, add_marker,
                                                   sum, &faults_monitor, NULL)
                             : r2z_sharing_genomes(index, 3, report == PAIRS, &by_number,
                                                   add_genome, sum, &faults_monitor, NULL);
}

// It cancels at the first reports only, since every genome has one of its own.
static void fail_in_turn(size_t genomes, enum report report, enum fault fault, r2z_status expected)
{
    static char letters[MANY + LETTERS];
    static r2z_text strings[MANY];
    uint64_t seed = 1, right, sum;
    for (size_t i = 0; i < sizeof letters; i++)
        letters[i] = "wxyz"[suite_random(&seed, 4)];
    for (size_t i = 0; i < genomes; i++)
        strings[i] = (r2z_text){letters + i, LETTERS, NULL};
    r2z_index *index = index_of(strings, genomes);
    CU_ASSERT_EQUAL(ask(index, report, &right), R2Z_OK);
    long held = faults_resources(), passes = 0;
    for (bool struck = true; struck && (fault == FAULT_MEMORY || passes < 60); passes++) {
        faults_arm(fault, passes);
        r2z_status status = ask(index, report, &sum);
        struck = faults_disarm();
        CU_ASSERT(struck ? status == expected : status == R2Z_OK && sum == right);
        CU_ASSERT_EQUAL(faults_resources(), held);
    }
    CU_ASSERT(passes > 3);
    r2z_close(index);
}

// The many genomes make a replay narrow its log.
static void each_allocation_fails_and_each_report_cancels(void)
{
    for (enum report report = EACH; report <= MARKERS; report++) {
        size_t genomes = report == EACH ? MANY : report == PAIRS ? 70 : 9;
        fail_in_turn(genomes, report, FAULT_MEMORY, R2Z_MEMORY);
        fail_in_turn(genomes, report, FAULT_CANCEL, R2Z_STOPPED);
    }
}

CU_TestInfo suite_tests[] = {TEST(whole_rows_and_numbers_for_labels), TEST(what_may_be_listed),
                             TEST(each_allocation_fails_and_each_report_cancels),
                             CU_TEST_INFO_NULL};
