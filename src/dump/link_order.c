// Phi and the PLCP array in the order of the text, and the lex-parse that follows from them.
#include "dump/dump.h"

#include "base/records.h"

enum { LINKS_PER_REPORT = 1 << 18 };

struct ordered_links {
    struct records records;
    struct field position, length, phi, plcp;
};

// Under LF the links hold the common suffixes of S's prefixes, which tell nothing of its PLCP.
static bool check_kind(const r2z_index *index, const char *user, struct error *error)
{
    if (!index_check_own_bwt(index, user, error))
        return false;
    if (!params_forward(&index->params))
        return FAIL_WITH(error, R2Z_CAUSE_DIRECTION, R2Z_LIMIT, NULL,
                         "it is not a forward index, which %s needs", user);
    return index_check_links(index, user, error);
}

static bool read_links(struct ordered_links *self, const r2z_index *index, struct stage *stage)
{
    const struct links *links = index_links(index);
    if (!records_reserve(&self->records, links->count[0] + links->count[1], stage->error))
        return false;
    for (unsigned list = 0; list < 2; list++) {
        struct link_reader reader = links_open_list(links, list);
        for (struct link link; reader.left > 0;) {
            if (!links_read(&reader, &link))
                return index_refuse(index, SECTION_LINKS, 0, stage->error);
            uint8_t *record = record_at(&self->records, self->records.count++);
            field_put(record, self->position, link_time(link, list));
            field_put(record, self->length, link.width);
            field_put(record, self->phi, link_phi(link, list));
            field_put(record, self->plcp, link.lcp + link.width - 1);
            if (self->records.count % LINKS_PER_REPORT == 0 && !stage_report(stage, 0))
                return false;
        }
    }
    return true;
}

// The links must cover each position once, and no common prefix may pass the end of the text.
static bool pass_on(const struct ordered_links *self, const r2z_index *index, link_taker *take,
                    void *context, struct stage *stage)
{
    uint64_t covered = 0, n = index->params.n;
    for (uint64_t i = 0; i < self->records.count; i++) {
        const uint8_t *record = record_at(&self->records, i);
        r2z_link link = {field_get(record, self->position), field_get(record, self->length),
                         field_get(record, self->phi), field_get(record, self->plcp)};
        if (link.position != covered || max_u64(link.position, link.phi) + link.plcp >= n)
            return index_refuse(index, SECTION_LINKS, 0, stage->error);
        covered += link.length;
        if (!take(context, &link))
            return CANCELLED(stage->error);
        if ((i + 1) % LINKS_PER_REPORT == 0 && !stage_report(stage, i))
            return false;
    }
    return covered == n || index_refuse(index, SECTION_LINKS, 0, stage->error);
}

bool link_order_each(const r2z_index *index, const char *user, link_taker *take, void *context,
                     const r2z_monitor *monitor, struct error *error)
{
    uint64_t n = index->params.n;
    struct ordered_links self = {0};
    self.position = records_add_field(&self.records, n);
    self.length = records_add_field(&self.records, n);
    self.phi = records_add_field(&self.records, n);
    self.plcp = records_add_field(&self.records, n);
    struct stage sorting = {monitor, "sorting the links", 0, error};
    struct stage listing = {monitor, "listing the links", index->info.links, error};
    bool ok = check_kind(index, user, error) &&
              check_section(index, SECTION_LINKS, monitor, error) &&
              read_links(&self, index, &sorting) &&
              records_sort_alone(&self.records, self.position, n, sorting) &&
              pass_on(&self, index, take, context, &listing);
    records_free(&self.records);
    return ok;
}

r2z_status r2z_links(const r2z_index *index, bool (*take)(void *context, const r2z_link *link),
                     void *context, const r2z_monitor *monitor, r2z_error *error)
{
    struct error failure = {.subject = index->file.name};
    link_order_each(index, "listing phi and the PLCP", take, context, monitor, &failure);
    return call_end(&failure, error);
}

struct lex_parse {
    uint64_t next, length; // where the next phrase starts, and where S ends
    uint64_t phrases;
};

// A phrase takes PLCP[next] symbols, or one if that is 0. All the common prefixes of a link end at
// one position, which is its last or beyond. So at most two phrases start in a link.
static bool count_phrases(void *context, const r2z_link *link)
{
    struct lex_parse *parse = context;
    for (; parse->next < min_u64(link->position + link->length, parse->length); parse->phrases++)
        parse->next = max_u64(link->position + link->plcp, parse->next + 1);
    return true;
}

r2z_status r2z_lex_count(const r2z_index *index, uint64_t *phrases, const r2z_monitor *monitor,
                         r2z_error *error)
{
    struct error failure = {.subject = index->file.name};
    struct lex_parse parse = {.length = params_length(&index->params)};
    bool ok = link_order_each(index, "the lex-parse", count_phrases, &parse, monitor, &failure);
    *phrases = ok ? parse.phrases : 0;
    return call_end(&failure, error);
}
