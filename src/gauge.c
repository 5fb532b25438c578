// Holds the memory in use, and what is expected, against each limit in that limit's own measure.
#include "gauge.h"

#include <bsd/libutil.h>
#include <stdio.h>
#include <time.h>

// Looking takes some system calls, which would show in the builds of short texts.
enum { LEAST_FORECAST = 1 << 20, LOOK_NANOSECONDS = 1000 * 1000 };

// Without a forecast, the gauge warns once so many hundredths of a limit are in use. An array
// that grows by half may then just fit.
enum { HIGH_PERCENT = 70 };

// An estimate may plan for so many hundredths of a limit.
enum { ROOM_PERCENT = 85 };

struct size_text {
    char text[8];
};

static struct size_text size_text(uint64_t bytes)
{
    struct size_text size;
    humanize_number(size.text, sizeof size.text - 1, (int64_t)min_u64(bytes, INT64_MAX / 100), "B",
                    HN_AUTOSCALE, HN_DECIMAL | HN_DIVISOR_1000);
    return size;
}

static uint64_t bytes_of(struct need need, enum memory_measure measure)
{
    return measure == MEMORY_RESIDENT ? need.resident : need.mapped;
}

static void find_limits(struct gauge *gauge)
{
    if (!gauge->has_limits)
        gauge->limits = memory_limits();
    gauge->has_limits = true;
}

// A warning names the file as an error does.
static void warn_of(const struct gauge *gauge, const char *need, uint64_t limit, const char *advice)
{
    struct error line = {0};
    char text[sizeof R2Z_WARNING + sizeof line.told.message];
    error_set(&line, R2Z_CAUSE_OTHER, R2Z_MEMORY, gauge->error->subject,
              "its index takes %s, and this process may use %s%s", need, size_text(limit).text,
              advice);
    snprintf(text, sizeof text, R2Z_WARNING "%s", line.told.message);
    monitor_note(gauge->user, text);
}

// Warns if the tightest limit would be more than `percent` full.
static void look(struct gauge *gauge, struct forecast forecast, unsigned percent)
{
    if (gauge->is_silent)
        return;
    find_limits(gauge);
    struct memory_sizes used = memory_in_use();
    uint64_t need = 0, spared = 0, limit = 1;
    for (enum memory_measure measure = 0; measure < MEMORY_MEASURES; measure++) {
        uint64_t own = used.of[measure] + bytes_of(forecast.more, measure);
        if ((double)own * (double)limit >= (double)need * (double)gauge->limits.of[measure]) {
            need = own;
            spared = bytes_of(forecast.spared, measure);
            limit = gauge->limits.of[measure];
        }
    }
    if (need < limit / 100 * percent)
        return;
    gauge->is_silent = true;
    char amount[64], advice[128] = "";
    if (forecast.advice != NULL)
        snprintf(advice, sizeof advice, spared > 0 ? "; %s takes about %s" : "; %s",
                 forecast.advice, size_text(need - spared).text);
    snprintf(amount, sizeof amount, "%s %s of memory to build",
             forecast.advice != NULL ? "about" : "at least", size_text(need).text);
    warn_of(gauge, amount, limit, advice);
}

static uint64_t now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (uint64_t)time.tv_sec * 1000 * 1000 * 1000 + (uint64_t)time.tv_nsec;
}

static bool hear_progress(void *context, const char *stage, uint64_t done, uint64_t total)
{
    struct gauge *gauge = context;
    if (!gauge->is_silent && now() >= gauge->next_look) {
        look(gauge, (struct forecast){.advice = NULL}, HIGH_PERCENT);
        gauge->next_look = now() + LOOK_NANOSECONDS;
    }
    const r2z_monitor *user = gauge->user;
    return user == NULL || user->progress == NULL ||
           user->progress(user->context, stage, done, total);
}

static void hear_note(void *gauge, const char *text)
{
    monitor_note(((struct gauge *)gauge)->user, text);
}

void gauge_open(struct gauge *gauge, const r2z_monitor *user, const struct error *error)
{
    bool is_heard = user != NULL && user->note != NULL;
    *gauge = (struct gauge){{hear_progress, is_heard ? hear_note : NULL, NULL, gauge},
                            user,
                            error,
                            .is_silent = !is_heard,
                            .next_look = now() + LOOK_NANOSECONDS};
}

void gauge_close(struct gauge *gauge)
{
    if (gauge->error->status == R2Z_MEMORY && !gauge->is_silent)
        warn_of(gauge, "more memory to build than was foreseen", memory_limit(), "");
}

void gauge_expect(const r2z_monitor *monitor, struct forecast forecast)
{
    if (monitor != NULL && monitor->progress == hear_progress &&
        forecast.more.mapped >= LEAST_FORECAST)
        look(monitor->context, forecast, 100);
}

uint64_t gauge_room(const r2z_monitor *monitor)
{
    if (monitor == NULL || monitor->progress != hear_progress)
        return UINT64_MAX;
    struct gauge *gauge = monitor->context;
    find_limits(gauge);
    struct memory_sizes used = memory_in_use();
    uint64_t room = UINT64_MAX;
    for (enum memory_measure measure = 0; measure < MEMORY_MEASURES; measure++) {
        uint64_t high = gauge->limits.of[measure] / 100 * ROOM_PERCENT;
        uint64_t left = high - min_u64(high, used.of[measure]);
        // An array that grows has half as many addresses again as it uses.
        room = min_u64(room, measure == MEMORY_RESIDENT ? left : left / 3 * 2);
    }
    return room;
}
