// Sorts the samples by time, so that each two neighbours bound a link. The links that leave from
// their higher end are then in order, and are encoded at once. The others are sorted by their
// images. A list runs from the highest times down. Each thread encodes a share of it, and the
// shares' bits are then joined.
#include "builder/links/links.h"

enum { BATCH = 256, JOINED_BITS = 56 };

// A thread's room starts as a huge page, so it gets this many times the usual share of links.
enum { ROOM_SHARES = 32 };

// What one thread has encoded of a list. Member 0 has the highest times, and writes in the section.
struct portion {
    uint8_t *bytes;
    uint64_t bits;
    uint64_t arrived; // the links that it has left for the other list
};

struct encoder {
    const struct params *params;
    struct samples samples;
    struct records arriving; // each member's start where its share of the samples does
    struct field end, other, width, lcp;
    unsigned members;
    struct portion *portions;
};

// Link i, with its own end as `end` and its image's as `other`. Its sample is at its highest time,
// or in a forward index at its lowest, and has its highest LCP.
SPECIALIZED struct link link_of(const struct samples *samples, uint64_t i, uint64_t n, bool forward)
{
    const uint8_t *sample = record_at(&samples->rows, i);
    size_t size = samples->rows.size;
    uint64_t time = field_get(sample, samples->time);
    uint64_t width =
        forward ? (i + 1 < samples->heads ? field_get(sample + size, samples->time) : n) - time
                : time + 1 - (i > 0 ? field_get(sample - size, samples->time) + 1 : 0);
    assert(width > 0 && field_get(sample, samples->lcp) >= width - 1);
    uint64_t reach = forward ? width : 1;
    return (struct link){time + reach, field_get(sample, samples->above) + reach, width,
                         field_get(sample, samples->lcp) - (width - 1)};
}

static struct range share_from_top(const struct member *member, uint64_t count)
{
    struct range share = member_share(member, count);
    return (struct range){count - share.end, count - share.first};
}

// Where the nearest leaving link from i up starts, or else n.
static uint64_t leaving_bottom(const struct samples *samples, uint64_t i,
                               const struct params *params)
{
    for (; i < samples->heads; i++) {
        struct link link = link_of(samples, i, params->n, params_forward(params));
        if (link.other <= link.end)
            return link.end - link.width;
    }
    return params->n;
}

// A batch is parted first, since no branch could foresee a link's side.
BITWISE static void write_leaving(void *context, const struct member *member)
{
    const struct encoder self = *(const struct encoder *)context;
    const uint64_t n = self.params->n;
    const bool forward = params_forward(self.params);
    struct portion *portion = &self.portions[member->number];
    struct bit_writer writer = bits_resume(portion->bytes, portion->bits);
    struct range share = share_from_top(member, self.samples.heads);
    uint64_t bottom = leaving_bottom(&self.samples, share.end, self.params), arrived = 0;
    uint8_t *arriving = record_at(&self.arriving, self.samples.heads - share.end);
    for (uint64_t i = share.end; i > share.first;) {
        struct link batch[BATCH];
        size_t left = 0, first_arriving = BATCH;
        for (uint64_t end = i - min_u64(i - share.first, BATCH); i > end;) {
            struct link link = link_of(&self.samples, --i, n, forward);
            bool arrives = link.other > link.end;
            first_arriving -= arrives;
            batch[arrives ? first_arriving : left] = link;
            left += !arrives;
        }
        for (size_t k = 0; k < left; k++) {
            links_write(&writer, batch[k], bottom, n);
            bottom = batch[k].end - batch[k].width;
        }
        for (size_t k = first_arriving; k < BATCH; k++) {
            uint8_t *record = arriving + arrived++ * self.arriving.size;
            field_put(record, self.end, batch[k].other);
            field_put(record, self.other, batch[k].end);
            field_put(record, self.width, batch[k].width);
            field_put(record, self.lcp, batch[k].lcp);
        }
    }
    portion->bits = bits_given(&writer, portion->bytes);
    portion->arrived = arrived;
}

SPECIALIZED struct link arriving_link(const struct encoder *self, uint64_t i)
{
    const uint8_t *record = record_at(&self->arriving, i);
    return (struct link){field_get(record, self->end), field_get(record, self->other),
                         field_get(record, self->width), field_get(record, self->lcp)};
}

BITWISE static void write_arriving(void *context, const struct member *member)
{
    const struct encoder self = *(const struct encoder *)context;
    const uint64_t n = self.params->n;
    struct portion *portion = &self.portions[member->number];
    struct bit_writer writer = bits_resume(portion->bytes, portion->bits);
    struct range share = share_from_top(member, self.arriving.count);
    struct link above =
        share.end < self.arriving.count ? arriving_link(&self, share.end) : (struct link){.end = n};
    for (uint64_t i = share.end; i-- > share.first;) {
        struct link link = arriving_link(&self, i);
        links_write(&writer, link, above.end - above.width, n);
        above = link;
    }
    portion->bits = bits_given(&writer, portion->bytes);
}

// What is never written of this room takes no memory.
static uint8_t *new_room(uint64_t links, const struct params *params, struct error *error)
{
    return memory_new(links_bytes(links * links_most_bits(params->n)), 1, error);
}

// Appends a list, which `write` makes from so many links, to the section.
static bool write_list(struct encoder *self, struct link_lists *lists, uint64_t count,
                       team_work *write, struct team *team)
{
    struct portion *portions = self->portions;
    portions[0] =
        (struct portion){lists->bytes + sizeof(uint64_t) * LINKS_PREFIX_WORDS, lists->bits, 0};
    bool ok = true;
    for (unsigned i = 1; i < self->members; i++) {
        portions[i] = (struct portion){
            ok ? new_room(count / self->members + 1, self->params, team->error) : NULL, 0, 0};
        ok = portions[i].bytes != NULL;
    }
    ok = ok && team_run(team, self->members, write, self);
    records_free(&self->samples.rows);
    struct bit_writer writer = bits_resume(portions[0].bytes, portions[0].bits);
    for (unsigned i = 1; i < self->members; i++) {
        const struct portion portion = portions[i];
        for (uint64_t bit = 0; ok && bit < portion.bits;) {
            unsigned width = (unsigned)min_u64(portion.bits - bit, JOINED_BITS);
            bits_give(&writer, bits_take(portion.bytes, &bit, width), width);
        }
        memory_free(portion.bytes);
    }
    lists->bits = bits_given(&writer, portions[0].bytes);
    return ok;
}

static void gather_arriving(struct encoder *self)
{
    struct records *arriving = &self->arriving;
    arriving->count = 0;
    for (unsigned i = 0; i < self->members; i++) {
        uint64_t first = team_share(self->samples.heads, i, self->members).first;
        uint8_t *from = record_at(arriving, first), *to = record_at(arriving, arriving->count);
        size_t size = (size_t)self->portions[i].arrived * arriving->size;
        memmove(to, from, size);
        memory_give_back(to + size > from ? to + size : from, from + size);
        arriving->count += self->portions[i].arrived;
    }
}

static bool list_first_symbols(struct packed *firsts, const struct samples *samples,
                               const struct params *params, struct error *error)
{
    if (!section_allocate(SECTION_FIRST_SYMBOLS, 0, params, firsts, error))
        return false;
    for (uint64_t i = 0; i < params->sigma; i++) {
        packed_put(firsts, 2 * i, records_get(&samples->symbols, i, samples->first_time));
        packed_put(firsts, 2 * i + 1, records_get(&samples->symbols, i, samples->symbol));
    }
    return true;
}

bool link_lists_make(struct link_lists *lists, struct samples *samples, const struct params *params,
                     bool prefer_move, struct team *team)
{
    uint64_t count = samples->heads;
    team_begin(team, "sorting the links", 0);
    if (!list_first_symbols(&lists->first_symbols, samples, params, team->error) ||
        !records_sort(&samples->rows, samples->time, params->n, team))
        return false;
    struct encoder self = {
        params, *samples, .members = team_members(team, team->eager ? count : count / ROOM_SHARES)};
    samples->rows.bytes = NULL;
    self.end = records_add_field(&self.arriving, params->n);
    self.other = records_add_field(&self.arriving, params->n);
    self.width = records_add_field(&self.arriving, min_u64(samples->lcp.mask + 1, params->n));
    self.lcp = records_add_field(&self.arriving, samples->lcp.mask);
    bool ok = (lists->bytes = new_room(count, params, team->error)) != NULL &&
              MEMORY_NEW(self.portions, self.members, team->error) &&
              records_allocate(&self.arriving, count, team->error) &&
              write_list(&self, lists, count, write_leaving, team);
    uint64_t leaving_bits = lists->bits;
    if (ok)
        gather_arriving(&self);
    ok = ok && records_sort(&self.arriving, self.end, params->n, team) &&
         write_list(&self, lists, self.arriving.count, write_arriving, team);
    const uint64_t prefix[LINKS_PREFIX_WORDS] = {
        [LINKS_COUNT + LEAVING] = count - self.arriving.count,
        [LINKS_COUNT + ARRIVING] = self.arriving.count,
        [LINKS_BITS + LEAVING] = leaving_bits,
        [LINKS_BITS + ARRIVING] = lists->bits - leaving_bits,
        [LINKS_PREFER_MOVE] = prefer_move};
    for (size_t i = 0; ok && i < LINKS_PREFIX_WORDS; i++)
        store_le(lists->bytes + 8 * i, 8, prefix[i]);
    records_free(&self.samples.rows);
    records_free(&self.arriving);
    memory_free(self.portions);
    return ok;
}

bool link_lists_emit(const struct link_lists *lists, const struct params *params,
                     const struct emitter *emitter)
{
    return section_emit(emitter, SECTION_FIRST_SYMBOLS, 0, params, lists->first_symbols.bytes) &&
           emitter->emit(emitter->context, SECTION_LINKS, 0, lists->bytes,
                         (size_t)links_bytes(lists->bits));
}

void link_lists_free(struct link_lists *lists)
{
    memory_free(lists->first_symbols.bytes, lists->bytes);
}
