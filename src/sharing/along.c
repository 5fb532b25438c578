// The counts along one genome, whose sites come first. Undoing the sweep there goes up through
// those sites: a first occurrence has its counts, and any other site copies those of a lower one.
#include "sharing/holders.h"

enum { LEVELS_PER_REPORT = 1 << 16 };

// The genomes that hold a k-mer: the listed ones, and the others. The leader is listed, so a k-mer
// with none inside is one that is left out.
struct tally {
    uint64_t inside, outside;
};

struct profile {
    bool (*take)(void *context, const r2z_stretch *stretch);
    void *context;
    struct error *error;
    bool of_markers;
    uint64_t listed, allow; // without markers, all the genomes are listed and all k-mers allowed

    struct holders holders;
    shared_word *inside_counts, *outside_counts; // for each of the log's firsts

    // The tallies of the sites so far. Neighbouring levels differ.
    struct records levels;
    struct field end, inside, outside;
    uint64_t sites;
};

static uint64_t level_end(const struct profile *profile, uint64_t level)
{
    return records_get(&profile->levels, level, profile->end);
}

static struct tally level_tally(const struct profile *profile, uint64_t level)
{
    return (struct tally){records_get(&profile->levels, level, profile->inside),
                          records_get(&profile->levels, level, profile->outside)};
}

static uint64_t level_of(const struct profile *profile, uint64_t site)
{
    return records_seek(&profile->levels, profile->end, 0, site + 1);
}

static bool append(struct profile *profile, uint64_t end, struct tally tally)
{
    struct records *levels = &profile->levels;
    if (!records_reserve(levels, levels->count + 1, profile->error))
        return false;
    struct tally last = levels->count > 0 ? level_tally(profile, levels->count - 1) : tally;
    levels->count +=
        levels->count == 0 || last.inside != tally.inside || last.outside != tally.outside;
    uint8_t *level = record_at(levels, levels->count - 1);
    field_put(level, profile->end, profile->sites = end);
    field_put(level, profile->inside, tally.inside);
    field_put(level, profile->outside, tally.outside);
    return levels->count % LEVELS_PER_REPORT > 0 || team_advance(&profile->holders.team, 0);
}

// The copy may overlap its source. Once that has reached the last level, all the rest is level too.
static bool copy(struct profile *profile, uint64_t end, uint64_t distance)
{
    for (uint64_t level = level_of(profile, profile->sites - distance); profile->sites < end;
         level++) {
        uint64_t until = level + 1 == profile->levels.count
                             ? end
                             : min_u64(level_end(profile, level) + distance, end);
        if (!append(profile, until, level_tally(profile, level)))
            return false;
    }
    return true;
}

// All that is left out has one tally, so that the levels follow the output even in a tandem repeat.
static struct tally tally_at(const struct profile *profile, const struct first_cursor *at)
{
    struct tally tally = {profile->inside_counts[at->first], profile->outside_counts[at->first]};
    bool is_allowed = profile->listed - tally.inside + tally.outside <= profile->allow;
    return is_allowed && !at->touches_gap ? tally : (struct tally){0};
}

static bool fill_levels(struct profile *profile)
{
    const struct holders *holders = &profile->holders;
    const struct union_log *log = &holders->log;
    profile->end = records_add_field(&profile->levels, holders->chains.leading_sites);
    profile->inside = records_add_field(&profile->levels, holders->genomes.count);
    profile->outside = records_add_field(&profile->levels, holders->genomes.count);
    struct first_cursor at = {0};
    bool ok = true;
    for (uint64_t left = log->copies.count; ok && profile->sites < holders->chains.leading_sites;) {
        const uint8_t *next = left > 0 ? record_at(&log->copies, left - 1) : NULL;
        if (next != NULL &&
            field_get(next, log->end) - field_get(next, log->width) == profile->sites) {
            ok = copy(profile, field_get(next, log->end), field_get(next, log->distance));
            left--;
        } else {
            ok = holders_next(holders, &at);
            assert(ok && at.sites.first == profile->sites); // the two lists tile the leading sites
            ok = ok && append(profile, at.sites.end, tally_at(profile, &at));
        }
    }
    return ok;
}

// Where S has the string backwards, its last site is the first k-mer as it was given.
static bool pass_on_string(const struct profile *profile, const struct string *string,
                           uint64_t place)
{
    const struct chains *chains = &profile->holders.chains;
    struct range sites = {chains_first_site(chains, place), chains_first_site(chains, place + 1)};
    char room[NUMBER_BYTES];
    const char *name = string_label(string, room);
    if (sites.first == sites.end)
        return true;
    uint64_t first = level_of(profile, sites.first), last = level_of(profile, sites.end - 1);
    for (uint64_t i = 0, done = 0; i <= last - first; i++) {
        uint64_t level = chains->index->params.direction == R2Z_REVERSED ? last - i : first + i;
        uint64_t start = level > first ? level_end(profile, level - 1) : sites.first;
        struct tally tally = level_tally(profile, level);
        r2z_stretch stretch = {name, string->number, .start = done};
        stretch.end = done += min_u64(level_end(profile, level), sites.end) - start;
        if (profile->of_markers) {
            stretch.end += chains->k - 1;
            stretch.missing = profile->listed - tally.inside;
            stretch.outside = tally.outside;
        } else {
            stretch.genomes = tally.inside;
        }
        if (tally.inside > 0 && !profile->take(profile->context, &stretch))
            return CANCELLED(profile->error);
    }
    return true;
}

static bool count(struct holders *holders, uint64_t first, uint64_t end, shared_word **counts)
{
    *counts = replay_run(holders_plan(holders, first, end), &holders->team);
    return *counts != NULL;
}

// The chains have their leader, and the listed genomes have the lowest numbers in the sets.
static void pass_on_leader(struct profile *profile)
{
    struct holders *holders = &profile->holders;
    struct chains *chains = &holders->chains;
    chains->has_leader = true;
    bool ok =
        names_check_for_bed(chains->index, &holders->genomes, chains->leader, profile->error) &&
        holders_sweep(holders) && count(holders, 0, profile->listed, &profile->inside_counts) &&
        count(holders, profile->listed, holders->genomes.count, &profile->outside_counts) &&
        fill_levels(profile);
    struct string_reader reader = strings_open(chains->index, profile->error);
    uint64_t place = 0;
    for (struct string string; ok && strings_next(&reader, &string);)
        if (grouping_of_string(&holders->genomes, string.number) == chains->leader)
            ok = pass_on_string(profile, &string, place++);
    records_free(&profile->levels);
    memory_free(profile->inside_counts, profile->outside_counts);
}

static bool find_leader(struct holders *holders, const char *label, struct error *error)
{
    if (label == NULL)
        return FAIL(error, R2Z_USAGE, NULL, "no genome is given");
    const char *noun = grouping_noun(holders->genomes.by);
    enum lookup found = grouping_find(&holders->genomes, label, &holders->chains.leader, error);
    if (found == LOOKUP_UNKNOWN)
        return FAIL_WITH(error, R2Z_CAUSE_GROUPING, R2Z_DATA, NULL,
                         "each genome is a %s, and none is called '%.300s'", noun, label);
    if (found == LOOKUP_AMBIGUOUS)
        return FAIL(error, R2Z_DATA, NULL, "more than one %s is called '%.300s'", noun, label);
    return found == LOOKUP_FOUND;
}

r2z_status r2z_sharing_along(const r2z_index *index, uint64_t k, const char *genome,
                             const r2z_sharing_options *options,
                             bool (*take)(void *context, const r2z_stretch *stretch), void *context,
                             const r2z_monitor *monitor, r2z_error *error)
{
    struct error failure = {.subject = index->file.name};
    struct profile profile = {take, context, &failure, .allow = UINT64_MAX};
    if (holders_open(&profile.holders, index, k, options, monitor, &failure) &&
        find_leader(&profile.holders, genome, &failure)) {
        profile.listed = profile.holders.genomes.count;
        pass_on_leader(&profile);
    }
    holders_free(&profile.holders);
    return call_end(&failure, error);
}

// What the index and the list make of one string of their whole index.
struct membership {
    uint64_t genome;
    bool in_index, in_list;
};

// Marks the genomes that have a string in the list, and refuses any string that breaks the rules.
static bool mark_listed(const struct holders *holders, const r2z_index *list,
                        struct membership *strings, bool *is_listed, struct error *error)
{
    const r2z_index *index = holders->chains.index;
    for (uint64_t i = 0; i < index->info.strings; i++)
        strings[strings_origin(index, i)] =
            (struct membership){grouping_of_string(&holders->genomes, i), .in_index = true};
    char room[NUMBER_BYTES];
    struct string_reader reader = strings_open(index->whole, error);
    for (uint64_t i = 0; i < list->info.strings; i++) {
        struct membership *string = &strings[strings_origin(list, i)];
        string->in_list = is_listed[string->genome] = true;
    }
    for (struct string string; strings_next(&reader, &string);)
        if (strings[string.number].in_list && !strings[string.number].in_index)
            return FAIL(error, R2Z_DATA, NULL, "the string '%.300s' is listed, but not selected",
                        string_label(&string, room));
    reader = strings_open(index->whole, error);
    for (struct string string; strings_next(&reader, &string);) {
        struct membership own = strings[string.number];
        if (own.in_index && is_listed[own.genome] && !own.in_list)
            return FAIL_WITH(error, R2Z_CAUSE_GROUPING, R2Z_DATA, NULL,
                             "each genome is a %s, and only part of one is listed, without its "
                             "string '%.300s'",
                             grouping_noun(holders->genomes.by), string_label(&string, room));
    }
    return !reader.failed;
}

// Finds the leader, and ranks the listed genomes before the others.
static bool rank_genomes(struct profile *profile, const r2z_index *list, uint64_t *ranks)
{
    struct holders *holders = &profile->holders;
    const r2z_index *whole = holders->chains.index->whole;
    if (list == NULL || list->whole != whole)
        return FAIL(profile->error, R2Z_USAGE, NULL, "the listed genomes are no selection of it");
    struct membership *strings = memory_new(whole->info.strings, sizeof *strings, profile->error);
    bool *is_listed = memory_new(holders->genomes.count, sizeof *is_listed, profile->error);
    bool ok = strings != NULL && is_listed != NULL &&
              mark_listed(holders, list, strings, is_listed, profile->error);
    for (uint64_t i = 0, others = holders->genomes.count; ok && i < holders->genomes.count; i++)
        ranks[i] = is_listed[i] ? profile->listed++ : --others;
    holders->chains.leader = ok ? strings[strings_origin(list, 0)].genome : 0;
    holders->chains.ranks = ranks;
    memory_free(strings, is_listed);
    return ok;
}

r2z_status r2z_sharing_markers(const r2z_index *index, uint64_t k, const r2z_index *listed,
                               uint64_t allow, const r2z_sharing_options *options,
                               bool (*take)(void *context, const r2z_stretch *stretch),
                               void *context, const r2z_monitor *monitor, r2z_error *error)
{
    struct error failure = {.subject = index->file.name};
    struct profile profile = {take, context, &failure, .of_markers = true, .allow = allow};
    uint64_t *ranks = NULL;
    if (holders_open(&profile.holders, index, k, options, monitor, &failure) &&
        MEMORY_NEW(ranks, profile.holders.genomes.count, &failure) &&
        rank_genomes(&profile, listed, ranks))
        pass_on_leader(&profile);
    memory_free(ranks);
    holders_free(&profile.holders);
    return call_end(&failure, error);
}
