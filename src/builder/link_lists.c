// Sorts the samples by time, so that each two neighbours bound a link. The links that leave from
// their higher end are then in order, and are encoded at once. The others are sorted by their
// images.
#include "builder/link_lists.h"

#include "base/record_sort.h"
#include "base/sweep/sides.h"

enum { BATCH = 256 };

struct lists {
    const struct params *params;
    uint8_t *bytes; // the section
    struct bit_writer writer;
    uint64_t bits; // of the lists that are done
    struct records arriving;
    struct field end, other, width, lcp;
};

static uint8_t *first_list(const struct lists *lists)
{
    return lists->bytes + sizeof(uint64_t) * LINKS_PREFIX_WORDS;
}

static void end_list(struct lists *lists, size_t list, uint64_t count)
{
    uint64_t bits = bits_given(&lists->writer, first_list(lists));
    store_le(lists->bytes + 8 * (LINKS_COUNT + list), 8, count);
    store_le(lists->bytes + 8 * (LINKS_BITS + list), 8, bits - lists->bits);
    lists->bits = bits;
}

// Link i, with its own end as `end` and its image's as `other`. Its sample is at its highest time,
// or in a forward index at its lowest, and has its highest LCP.
SPECIALIZED struct link link_of(const struct samples *samples, uint64_t i, uint64_t n, bool forward)
{
    const uint8_t *sample = record_at(&samples->heads, i);
    size_t size = samples->heads.size;
    uint64_t time = field_get(sample, samples->time);
    uint64_t width =
        forward
            ? (i + 1 < samples->heads.count ? field_get(sample + size, samples->time) : n) - time
            : time + 1 - (i > 0 ? field_get(sample - size, samples->time) + 1 : 0);
    uint64_t reach = forward ? width : 1;
    return (struct link){time + reach, field_get(sample, samples->above) + reach, width,
                         field_get(sample, samples->lcp) - (width - 1)};
}

// A batch is parted first, since no branch could foresee a link's side.
static void write_leaving(struct lists *result, const struct samples *sorted)
{
    struct lists lists = *result;
    const struct samples samples = *sorted;
    const uint64_t n = lists.params->n;
    const bool forward = params_forward(lists.params);
    uint64_t bottom = n, arrived = 0;
    for (uint64_t i = samples.heads.count; i > 0;) {
        struct link batch[BATCH];
        size_t left = 0, first_arriving = BATCH;
        for (uint64_t end = i - min_u64(i, BATCH); i > end;) {
            struct link link = link_of(&samples, --i, n, forward);
            bool arrives = link.other > link.end;
            first_arriving -= arrives;
            batch[arrives ? first_arriving : left] = link;
            left += !arrives;
        }
        for (size_t k = 0; k < left; k++) {
            links_write(&lists.writer, batch[k], bottom, n);
            bottom = batch[k].end - batch[k].width;
        }
        for (size_t k = first_arriving; k < BATCH; k++) {
            uint8_t *record = record_at(&lists.arriving, arrived++);
            field_put(record, lists.end, batch[k].other);
            field_put(record, lists.other, batch[k].end);
            field_put(record, lists.width, batch[k].width);
            field_put(record, lists.lcp, batch[k].lcp);
        }
    }
    lists.arriving.count = arrived;
    end_list(&lists, LEAVING, samples.heads.count - arrived);
    *result = lists;
}

static void write_arriving(struct lists *result)
{
    struct lists lists = *result;
    const uint64_t n = lists.params->n;
    for (uint64_t i = lists.arriving.count, bottom = n; i-- > 0;) {
        const uint8_t *record = record_at(&lists.arriving, i);
        struct link link = {field_get(record, lists.end), field_get(record, lists.other),
                            field_get(record, lists.width), field_get(record, lists.lcp)};
        links_write(&lists.writer, link, bottom, n);
        bottom = link.end - link.width;
    }
    end_list(&lists, ARRIVING, lists.arriving.count);
    *result = lists;
}

static bool emit_first_symbols(const struct samples *samples, const struct params *params,
                               const struct emitter *emitter, struct error *error)
{
    struct packed firsts;
    if (!section_allocate(SECTION_FIRST_SYMBOLS, 0, params, &firsts, error))
        return false;
    for (uint64_t i = 0; i < params->sigma; i++) {
        packed_put(&firsts, 2 * i, records_get(&samples->symbols, i, samples->first_time));
        packed_put(&firsts, 2 * i + 1, records_get(&samples->symbols, i, samples->symbol));
    }
    bool ok = section_emit(emitter, SECTION_FIRST_SYMBOLS, 0, params, firsts.bytes);
    memory_free(firsts.bytes);
    return ok;
}

// What is not written of the section and of the arriving links takes no memory.
bool link_lists_emit(struct samples *samples, const struct params *params, bool prefer_move,
                     const struct emitter *emitter, struct crew *crew)
{
    uint64_t count = samples->heads.count;
    struct lists lists = {.params = params};
    lists.end = records_add_field(&lists.arriving, params->n);
    lists.other = records_add_field(&lists.arriving, params->n);
    lists.width = records_add_field(&lists.arriving, min_u64(samples->lcp.mask + 1, params->n));
    lists.lcp = records_add_field(&lists.arriving, samples->lcp.mask);
    crew_begin(crew, "sorting the links", 0);
    if (!emit_first_symbols(samples, params, emitter, crew->error) ||
        !records_sort(&samples->heads, samples->time, params->n, &crew->team))
        return false;
    lists.bytes = memory_new(links_bytes(count * links_most_bits(params->n)), 1, crew->error);
    bool ok = lists.bytes != NULL && records_allocate(&lists.arriving, count, crew->error);
    if (ok) {
        store_le(lists.bytes + sizeof(uint64_t) * LINKS_PREFER_MOVE, 8, prefer_move);
        lists.writer.next = first_list(&lists);
        write_leaving(&lists, samples);
    }
    records_free(&samples->heads);
    ok = ok && records_sort(&lists.arriving, lists.end, params->n, &crew->team);
    if (ok)
        write_arriving(&lists);
    records_free(&lists.arriving);
    ok = ok && emitter->emit(emitter->context, SECTION_LINKS, 0, lists.bytes,
                             (size_t)links_bytes(lists.bits));
    memory_free(lists.bytes);
    return ok;
}
