// The library in a process with closed descriptors, with another user's files, or under a quota.
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/limits.h"
#include "tests/support/harness.h"

static const r2z_run runs[] = {{'a', 3}, {0, 1}};

static bool holds_in_child(bool (*check)(void))
{
    fflush(stdout);
    pid_t child = fork();
    if (child == 0)
        _exit(!check());
    int status = 1;
    return waitpid(child, &status, 0) == child && status == 0;
}

static bool standard_descriptors_are_closed(void)
{
    return fcntl(0, F_GETFD) < 0 && fcntl(1, F_GETFD) < 0 && fcntl(2, F_GETFD) < 0;
}

static bool watch_progress(void *context, const char *stage, uint64_t done, uint64_t total)
{
    (void)context, (void)stage, (void)done, (void)total;
    return standard_descriptors_are_closed();
}

static bool watch_phrase(void *context, const r2z_phrase *phrase)
{
    (void)context, (void)phrase;
    return standard_descriptors_are_closed();
}

static bool works_without_standard_descriptors(void)
{
    const r2z_convert_options with_a_spool = {.engine = R2Z_ENGINE_MOVE_TABLE, .threads = 2};
    close(0), close(1), close(2);
    r2z_index *index;
    return r2z_build(&(r2z_input){.path = "a.bwt"}, 1, "index", &(r2z_build_options){.force = true},
                     &(r2z_monitor){.progress = watch_progress}, NULL, NULL, NULL) == R2Z_OK &&
           r2z_open("index", &index, NULL) == R2Z_OK &&
           r2z_convert(index, &with_a_spool, watch_phrase, NULL, NULL, NULL) == R2Z_OK;
}

static void closed_descriptors_stay_closed(void)
{
    suite_write("a.bwt", "annb$aa", 7);
    CU_ASSERT(holds_in_child(works_without_standard_descriptors));
}

static bool refuses_only_the_other_users_file(void)
{
    r2z_error error;
    return chdir("sticky") == 0 && setuid(12345) == 0 &&
           r2z_build_runs(runs, 2, "theirs", &(r2z_build_options){.force = true}, NULL, NULL,
                          &error) == R2Z_SYSTEM &&
           strstr(error.message, "sticky folder") != NULL &&
           r2z_build_runs(runs, 2, "mine", &(r2z_build_options){.force = true}, NULL, NULL, NULL) ==
               R2Z_OK &&
           r2z_build_runs(runs, 2, "mine", &(r2z_build_options){.force = true}, NULL, NULL, NULL) ==
               R2Z_OK;
}

static void a_sticky_folder(void)
{
    if (geteuid() != 0) {
        printf("\n%s ... skipped 'only root can act as two users'\n", __func__);
        return;
    }
    CU_ASSERT(mkdir("sticky", 0700) == 0 && chmod("sticky", 01777) == 0);
    suite_write("sticky/theirs", "", 0);
    CU_ASSERT_EQUAL(chmod("sticky/theirs", 0666), 0);
    CU_ASSERT(holds_in_child(refuses_only_the_other_users_file));
}

static void write_text(const char *path, const char *text)
{
    suite_write(path, text, strlen(text));
}

static struct cgroups member_of(const char *membership)
{
    write_text("membership", membership);
    return (struct cgroups){"membership", "."};
}

static uint64_t quota(const char *membership)
{
    return cgroups_processors(member_of(membership));
}

static void cpu_quotas(void)
{
    CU_ASSERT(mkdir("job", 0700) == 0 && mkdir("job/step", 0700) == 0 && mkdir("cpu", 0700) == 0);
    write_text("job/step/cpu.max", "max 100000\n");
    CU_ASSERT_EQUAL(quota("0::/job/step\n"), UINT64_MAX);
    write_text("job/cpu.max", "250000 100000\n");
    CU_ASSERT_EQUAL(quota("0::/job/step\n"), 3);
    CU_ASSERT_EQUAL(quota("0::/\n"), UINT64_MAX);
    write_text("cpu/cpu.cfs_period_us", "100000\n");
    write_text("cpu/cpu.cfs_quota_us", "-1\n");
    CU_ASSERT_EQUAL(quota("1:cpu:/\n"), UINT64_MAX);
    write_text("cpu/cpu.cfs_quota_us", "50000\n");
    CU_ASSERT_EQUAL(quota("3:cpuset:/\nnonsense\n"), UINT64_MAX);
    CU_ASSERT_EQUAL(quota("3:cpuset:/\n2:cpu,cpuacct:/container/outside\n0::/\n"), 1);
    CU_ASSERT_EQUAL(cgroups_processors((struct cgroups){"absent", "."}), UINT64_MAX);
}

static void memory_limits_of_cgroups(void)
{
    CU_ASSERT(mkdir("pod", 0700) == 0 && mkdir("pod/task", 0700) == 0 &&
              mkdir("memory", 0700) == 0 && mkdir("memory/job", 0700) == 0);
    write_text("pod/task/memory.max", "max\n");
    CU_ASSERT_EQUAL(cgroups_memory(member_of("0::/pod/task\n")), UINT64_MAX);
    write_text("pod/memory.max", "8589934592\n");
    CU_ASSERT_EQUAL(cgroups_memory(member_of("0::/pod/task\n")), UINT64_C(8) << 30);
    write_text("pod/task/memory.max", "4096\n");
    CU_ASSERT_EQUAL(cgroups_memory(member_of("0::/pod/task\n")), 4096);
    write_text("pod/memory.high", "2048\n");
    CU_ASSERT_EQUAL(cgroups_memory(member_of("0::/pod/task\n")), 2048);
    write_text("memory/memory.limit_in_bytes", "9223372036854771712\n");
    write_text("memory/job/memory.limit_in_bytes", "5368709120\n");
    CU_ASSERT_EQUAL(cgroups_memory(member_of("2:cpu:/job\n")), UINT64_MAX);
    CU_ASSERT_EQUAL(cgroups_memory(member_of("4:memory:/job/step\n0::/\n")), UINT64_C(5) << 30);
}

// An emulator may ignore these limits, so the one that is reported back is what counts.
static bool follows(unsigned resource, rlim_t bytes)
{
    struct rlimit usual, lowered;
    uint64_t before = memory_limit();
    getrlimit(resource, &usual);
    setrlimit(resource, &(struct rlimit){bytes, usual.rlim_max});
    getrlimit(resource, &lowered);
    uint64_t limit = memory_limit();
    setrlimit(resource, &usual);
    return before > bytes && limit == (lowered.rlim_cur == bytes ? bytes : before);
}

static void memory_limits_of_the_process(void)
{
    CU_ASSERT(follows(RLIMIT_AS, 200 << 20) && follows(RLIMIT_DATA, 100 << 20));
}

CU_TestInfo suite_tests[] = {TEST(closed_descriptors_stay_closed),
                             TEST(a_sticky_folder),
                             TEST(cpu_quotas),
                             TEST(memory_limits_of_cgroups),
                             TEST(memory_limits_of_the_process),
                             CU_TEST_INFO_NULL};
