// Draws the stage, the share done, the rate and the time left.
#include "tools/monitor.h"

#include <bsd/libutil.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

static const double QUIET_SECONDS = 0.5, REDRAW_SECONDS = 0.1;

static bool enabled, drawn;
static double next_draw, stage_start;
static char current_stage[40];

double progress_clock(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

void progress_enable(void)
{
    enabled = isatty(STDERR_FILENO);
    next_draw = progress_clock() + QUIET_SECONDS;
}

void progress_clear(void)
{
    if (drawn)
        fputs("\r\033[K", stderr);
    drawn = false;
}

static void describe(char *line, size_t size, uint64_t done, uint64_t total, double seconds)
{
    if (done == 0 || seconds <= 0) {
        snprintf(line, size, "%s", current_stage);
        return;
    }
    char rate[5];
    humanize_number(rate, sizeof rate, (int64_t)((double)done / seconds), "", HN_AUTOSCALE,
                    HN_DECIMAL | HN_NOSPACE | HN_DIVISOR_1000);
    if (total < done) {
        snprintf(line, size, "%s  %s/s", current_stage, rate);
        return;
    }
    unsigned long long left =
        (unsigned long long)(seconds * (double)(total - done) / (double)done + 0.5);
    snprintf(line, size, "%s %3.0f%%  %s/s  %llu:%02llu:%02llu left", current_stage,
             100 * (double)done / (double)total, rate, left / 3600, left / 60 % 60, left % 60);
}

bool progress_show(void *context, const char *stage, uint64_t done, uint64_t total)
{
    (void)context;
    if (!enabled)
        return true;
    double now = progress_clock();
    bool changed = strcmp(stage, current_stage) != 0;
    if (changed) {
        snprintf(current_stage, sizeof current_stage, "%s", stage);
        stage_start = now;
    }
    // A stage without a total may not report again, so it is shown at once.
    if (now < next_draw && !(changed && (drawn || (done == 0 && total == 0))))
        return true;
    next_draw = now + REDRAW_SECONDS;
    char line[128];
    describe(line, sizeof line, done, total, now - stage_start);
    struct winsize window;
    bool known = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0;
    fprintf(stderr, "\r%.*s\033[K", known ? window.ws_col - 1 : 79, line);
    drawn = true;
    return true;
}
