// The signal handlers.
#include "tools/monitor.h"

#include <r2z.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *program_name;
static _Atomic(const char *) temporary;
static char cut_message[1024];
static struct sigaction inherited_pipe;

void signals_track_temporary(void *context, const char *path)
{
    (void)context;
    temporary = path;
}

void signals_remove_temporary(void)
{
    const char *path = temporary;
    if (path != NULL)
        unlink(path);
}

// The first process of a container ignores a signal whose action is the default.
static void end_by(int number)
{
    sigset_t own;
    sigemptyset(&own);
    sigaddset(&own, number);
    signal(number, SIG_DFL);
    pthread_sigmask(SIG_UNBLOCK, &own, NULL);
    raise(number);
    _exit(128 + number);
}

static void interrupted(int number)
{
    signals_remove_temporary();
    end_by(number);
}

static void mapping_failed(int number)
{
    static atomic_flag entered = ATOMIC_FLAG_INIT;
    (void)number;
    // Several threads may fault at once; one of them speaks.
    while (atomic_flag_test_and_set(&entered))
        pause();
    signals_remove_temporary();
    ssize_t ignored = write(STDERR_FILENO, cut_message, strlen(cut_message));
    (void)ignored;
    _exit(EXIT_FAILURE);
}

// By default every other signal ends the process.
static bool is_harmless(int number)
{
    static const int harmless[] = {SIGCHLD, SIGCONT, SIGTSTP, SIGTTIN, SIGTTOU, SIGURG, SIGWINCH};
    for (size_t i = 0; i < sizeof harmless / sizeof *harmless; i++)
        if (number == harmless[i])
            return true;
    return false;
}

void signals_install(const char *program)
{
    program_name = program;
    for (int number = 1; number <= SIGRTMAX; number++) {
        struct sigaction old;
        // A signal that the parent ignores, as nohup does, or that a profiler handles, stays so.
        if (!is_harmless(number) && number != SIGPIPE && sigaction(number, NULL, &old) == 0 &&
            old.sa_handler == SIG_DFL)
            sigaction(number, &(struct sigaction){.sa_handler = interrupted}, NULL);
    }
    sigaction(SIGPIPE, &(struct sigaction){.sa_handler = SIG_IGN}, &inherited_pipe);
    signal(SIGXFSZ, SIG_IGN);
}

void signals_watch_mapping(const char *path, const char *cause)
{
    char name[800];
    r2z_escape(name, sizeof name, path, R2Z_FOR_LINE);
    snprintf(cut_message, sizeof cut_message, "%s: %s: %s\n", program_name, name, cause);
    sigaction(SIGBUS, &(struct sigaction){.sa_handler = mapping_failed}, NULL);
}

void signals_leave_closed_pipe(void)
{
    sigset_t blocked;
    pthread_sigmask(SIG_BLOCK, NULL, &blocked);
    if (inherited_pipe.sa_handler == SIG_DFL && !sigismember(&blocked, SIGPIPE))
        end_by(SIGPIPE);
    _exit(EXIT_FAILURE);
}
