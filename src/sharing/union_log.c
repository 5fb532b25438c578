// Narrows a log by following it with the numbers of the new log's sets in place of their genomes.
// Once the other genomes count as empty, most unions add nothing or repeat the one before. Those
// only make one more of the old sets stand for a new one.
#include "sharing/union_log.h"

enum { FAR_AHEAD = 2 * UNIONS_AHEAD };

void union_log_open(struct union_log *log, uint64_t first_variable, uint64_t most_sets)
{
    log->result = records_add_field(&log->unions, most_sets);
    log->one = records_add_field(&log->unions, most_sets);
    log->other = records_add_field(&log->unions, most_sets);
    log->first = records_add_field(&log->asked, UINT64_MAX);
    log->sets = log->first_variable = first_variable;
}

void union_log_free(struct union_log *log)
{
    records_free(&log->unions);
    records_free(&log->firsts);
    records_free(&log->copies);
    records_free(&log->asked);
}

struct narrowing {
    struct union_log log; // the new one
    uint64_t *values;     // for each place of an old set, the new set that it stands for
    uint64_t *users;      // for each new set, the old variable sets that stand for it
    uint64_t *unused;     // the new variable sets that have no user
    uint64_t unused_count;
    struct set_union last; // of the new log, with `one` <= `other`
};

// An old set that stood for `old` becomes the union of two new ones. Returns what it stands for.
// `old` is given up first, so the new log needs no more sets than the old one has.
SPECIALIZED uint64_t unite(struct narrowing *self, uint64_t old, uint64_t one, uint64_t other)
{
    struct set_union *last = &self->last;
    bool is_trivial = one == NO_GENOMES || one == other;
    bool is_known = is_trivial || (one == last->one && other == last->other &&
                                   last->result != NO_GENOMES && self->users[last->result] > 0);
    uint64_t result = is_trivial ? other : last->result;
    self->users[result] += is_known;
    self->unused[self->unused_count] = old;
    self->unused_count += (--self->users[old] == 0) & (old >= self->log.first_variable);
    if (is_known)
        return result;
    result = self->unused_count > 0 ? self->unused[--self->unused_count] : self->log.sets++;
    self->users[result] = 1;
    *last = (struct set_union){result, one, other};
    log_union(&self->log, result, one, other);
    return result;
}

SPECIALIZED void ask(struct narrowing *self, uint64_t first, uint64_t one, uint64_t other)
{
    struct set_union *last = &self->last;
    if (one == last->one && other == last->other && last->result == NO_GENOMES)
        return;
    *last = (struct set_union){NO_GENOMES, one, other};
    log_union(&self->log, NO_GENOMES, one, other);
    field_append(record_at(&self->log.asked, self->log.asked.count++), self->log.first, first);
}

static bool make_room(struct union_log *log, uint64_t more, const struct member *member)
{
    return records_reserve(&log->unions, log->unions.count + more, member->error) &&
           records_reserve(&log->asked, log->asked.count + more, member->error) &&
           member_advance(member, 0);
}

// Without this, a log of 100,000 genomes waits for memory at each entry.
SPECIALIZED void look_ahead(const struct narrowing *self, const struct union_log *log, uint64_t i,
                            struct set_places places)
{
    struct set_union far = log_union_at(log, i + FAR_AHEAD, places);
    struct set_union near = log_union_at(log, i + UNIONS_AHEAD, places);
    __builtin_prefetch(self->values + far.result, 1);
    __builtin_prefetch(self->values + far.one);
    __builtin_prefetch(self->values + far.other);
    __builtin_prefetch(self->users + self->values[near.result], 1);
    __builtin_prefetch(self->users + self->values[near.other], 1);
}

bool union_log_narrow(struct union_log *narrow, const struct union_log *wide, struct range genomes,
                      const struct member *member)
{
    const struct union_log log = *wide;
    const struct set_places places = log_places(&log, genomes);
    const uint64_t variables = log.sets - log.first_variable;
    struct narrowing self = {.values = memory_new(FIRST_GENOME + places.genomes + variables,
                                                  sizeof(uint64_t), member->error),
                             .users = memory_new(log.sets, sizeof(uint64_t), member->error),
                             .unused = memory_new(variables + 1, sizeof(uint64_t), member->error)};
    union_log_open(&self.log, log.first_variable, log.sets);
    bool ok = self.values != NULL && self.users != NULL && self.unused != NULL;
    for (uint64_t i = 0; ok && i < places.genomes; i++)
        self.values[FIRST_GENOME + i] = places.first_genome + i;
    for (uint64_t i = 0, questions = 0; ok && i < log.unions.count; i++) {
        if (UNLIKELY(i % UNIONS_PER_REPORT == 0) &&
            !(ok = make_room(&self.log, UNIONS_PER_REPORT, member)))
            break;
        if (i + FAR_AHEAD < log.unions.count)
            look_ahead(&self, &log, i, places);
        struct set_union entry = log_union_at(&log, i, places);
        uint64_t one = min_u64(self.values[entry.one], self.values[entry.other]);
        uint64_t other = max_u64(self.values[entry.one], self.values[entry.other]);
        if (entry.result != NO_GENOMES)
            self.values[entry.result] = unite(&self, self.values[entry.result], one, other);
        else
            ask(&self, log_first_asked(&log, questions++), one, other);
    }
    memory_free(self.values, self.users, self.unused);
    *narrow = self.log;
    return ok;
}
