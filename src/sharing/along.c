// The counts along one genome, whose sites come first. Undoing the sweep there goes up through
// those sites: a first occurrence has its count, and any other site copies that of a lower one.
#include "call.h"
#include "sharing/holders.h"

typedef bool stretch_callback(void *context, const r2z_stretch *stretch);

// The counts of the sites so far. Neighbouring levels differ.
struct profile {
    struct records levels;
    struct field end, count;
    uint64_t sites;
    struct error *error;
};

static uint64_t level_end(const struct profile *profile, uint64_t level)
{
    return records_get(&profile->levels, level, profile->end);
}

static uint64_t level_count(const struct profile *profile, uint64_t level)
{
    return records_get(&profile->levels, level, profile->count);
}

static uint64_t level_of(const struct profile *profile, uint64_t site)
{
    return records_seek(&profile->levels, profile->end, 0, site + 1);
}

static bool append(struct profile *profile, uint64_t sites, uint64_t count)
{
    struct records *levels = &profile->levels;
    if (!records_reserve(levels, levels->count + 1, profile->error))
        return false;
    levels->count += levels->count == 0 || level_count(profile, levels->count - 1) != count;
    field_put(record_at(levels, levels->count - 1), profile->end, profile->sites += sites);
    field_put(record_at(levels, levels->count - 1), profile->count, count);
    return true;
}

// The copy may overlap its source. Once that has reached the last level, all the rest is level too.
static bool copy(struct profile *profile, uint64_t end, uint64_t distance)
{
    for (uint64_t level = level_of(profile, profile->sites - distance); profile->sites < end;
         level++) {
        uint64_t until = level + 1 == profile->levels.count
                             ? end
                             : min_u64(level_end(profile, level) + distance, end);
        if (!append(profile, until - profile->sites, level_count(profile, level)))
            return false;
    }
    return true;
}

static bool fill_profile(struct profile *profile, const struct holders *holders)
{
    const struct union_log *log = &holders->log;
    struct first_cursor cursor = {0};
    bool ok = true;
    for (uint64_t left = log->copies.count; ok && profile->sites < holders->chains.leading_sites;) {
        const uint8_t *next = left > 0 ? record_at(&log->copies, left - 1) : NULL;
        struct share sites;
        uint64_t count;
        if (next != NULL &&
            field_get(next, log->end) - field_get(next, log->width) == profile->sites) {
            ok = copy(profile, field_get(next, log->end), field_get(next, log->distance));
            left--;
        } else {
            ok = holders_next(holders, &cursor, &sites, &count);
            assert(ok && sites.first == profile->sites); // the two lists tile the leading sites
            ok = ok && append(profile, sites.end - sites.first, count);
        }
    }
    return ok;
}

// Where S has the string backwards, its last site is the first k-mer as it was given.
static bool pass_on_string(const struct profile *profile, const struct string *string,
                           struct share sites, bool reversed, stretch_callback *take, void *context)
{
    char room[NUMBER_BYTES];
    r2z_stretch stretch = {string_label(string, room), .string = string->number};
    if (sites.first == sites.end)
        return true;
    uint64_t first = level_of(profile, sites.first), last = level_of(profile, sites.end - 1);
    for (uint64_t i = 0; i <= last - first; i++) {
        uint64_t level = reversed ? last - i : first + i;
        uint64_t start = level > first ? level_end(profile, level - 1) : sites.first;
        stretch.start = stretch.end;
        stretch.end += min_u64(level_end(profile, level), sites.end) - start;
        stretch.genomes = level_count(profile, level);
        if (stretch.genomes > 0 && !take(context, &stretch))
            return FAIL(profile->error, R2Z_STOPPED, NULL, "cancelled");
    }
    return true;
}

static bool list(const r2z_index *index, uint64_t k, const char *genome,
                 const r2z_sharing_options *options, stretch_callback *take, void *context,
                 const r2z_monitor *monitor, struct error *error)
{
    struct holders holders = {0};
    const struct chains *chains = &holders.chains;
    struct profile profile = {.error = error};
    profile.end = records_add_field(&profile.levels, index->params.n);
    profile.count = records_add_field(&profile.levels, index->info.strings);
    bool ok = (genome != NULL || FAIL(error, R2Z_USAGE, NULL, "no genome is given")) &&
              holders_find(&holders, index, k, genome, options, monitor, error) &&
              fill_profile(&profile, &holders);
    struct string_reader reader = strings_open(index, error);
    uint64_t place = 0;
    for (struct string string; ok && strings_next(&reader, &string);) {
        if (grouping_of_string(&holders.genomes, string.number) != chains->leader)
            continue;
        struct share sites = {chains_first_site(chains, place),
                              chains_first_site(chains, place + 1)};
        ok = pass_on_string(&profile, &string, sites, index->params.direction == R2Z_REVERSED, take,
                            context);
        place++;
    }
    records_free(&profile.levels);
    holders_free(&holders);
    return ok && !reader.failed;
}

r2z_status r2z_sharing_along(const r2z_index *index, uint64_t k, const char *genome,
                             const r2z_sharing_options *options,
                             bool (*take)(void *context, const r2z_stretch *stretch), void *context,
                             const r2z_monitor *monitor, r2z_error *error)
{
    struct error failure = {.subject = index->file.name};
    list(index, k, genome, options, take, context, monitor, &failure);
    return call_end(&failure, error);
}
