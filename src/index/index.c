// Opens an index and checks the shape of its sections.
#include "index/index.h"

#include <bsd/string.h>

#include "base/io/stream.h"

static size_t slot_of(enum section_id id, uint64_t split)
{
    return (size_t)split * SECTION_UNKNOWN + id;
}

const struct section *index_section(const r2z_index *index, enum section_id id, uint64_t split)
{
    return index->sections[slot_of(id, split)];
}

union section_view index_view(const r2z_index *index, enum section_id id, uint64_t split)
{
    const struct section *section = index_section(index, id, split);
    union section_view view = index->views[id];
    if (section_type(id)->each_split)
        section_view(id, split, &index->params, index->file.bytes + section->offset, section->size,
                     &view);
    return view;
}

bool index_refuse(const r2z_index *index, enum section_id id, uint64_t split, struct error *error)
{
    return section_refuse(&index->file, id, split, "has false contents", error);
}

static bool check_more_than_runs(const r2z_index *index, struct error *error)
{
    return index->has_links || params_has_table(&index->params) ||
           FAIL_WITH(error, R2Z_CAUSE_ONLY_RUNS, R2Z_LIMIT, NULL, "it holds only the runs");
}

bool index_check_links(const r2z_index *index, const char *user, struct error *error)
{
    return check_more_than_runs(index, error) &&
           (index->has_links || FAIL_WITH(error, R2Z_CAUSE_NO_LINKS, R2Z_LIMIT, NULL,
                                          "it has no links, which %s needs", user));
}

bool index_check_table(const r2z_index *index, const char *user, struct error *error)
{
    return check_more_than_runs(index, error) &&
           (params_has_table(&index->params) ||
            FAIL_WITH(error, R2Z_CAUSE_NO_PAPER, R2Z_LIMIT, NULL,
                      "it holds only links, and %s needs the paper's sections", user));
}

bool index_check_own_bwt(const r2z_index *index, const char *user, struct error *error)
{
    return !index_is_selection(index) ||
           FAIL(error, R2Z_USAGE, NULL,
                "a selection has no BWT of its own, which %s needs; build an index of its strings",
                user);
}

static bool list_sections(r2z_index *index, struct error *error)
{
    const struct params *params = &index->params;
    index->sections = memory_new(slot_of(0, params->splits + 1), sizeof(void *), error);
    if (index->sections == NULL)
        return false;
    for (uint64_t i = 0; i < index->file.count; i++) {
        uint64_t split;
        enum section_id id = section_named(index->file.sections[i].name, &split);
        if (id == SECTION_UNKNOWN)
            continue;
        if ((split > 0 && split >= params->splits) || !section_present(id, params, true) ||
            index_section(index, id, split) != NULL)
            return section_refuse(&index->file, id, split, "is repeated or does not belong", error);
        index->sections[slot_of(id, split)] = &index->file.sections[i];
        index->has_links |= section_type(id)->scope == WITH_LINKS;
    }
    if (index_section(index, SECTION_ONLY_RUNS, 0) != NULL)
        return !index->has_links || section_refuse(&index->file, SECTION_ONLY_RUNS, 0,
                                                   "is repeated or does not belong", error);
    index->has_links |= !params_has_table(params);
    return true;
}

static bool may_lack(const r2z_index *index, enum section_id id)
{
    if (id == SECTION_STRING_ENDS)
        return index_section(index, SECTION_STRANDS, 0) == NULL;
    return section_type(id)->scope == WHERE_WRITTEN || section_type(id)->scope == WHERE_NEEDED;
}

static bool view_section(r2z_index *index, enum section_id id, uint64_t split, struct error *error)
{
    const struct container *file = &index->file;
    const struct section *section = index_section(index, id, split);
    const struct section_type *type = section_type(id);
    union section_view *view = &index->views[id];
    if (section == NULL)
        return may_lack(index, id) || section_refuse(file, id, split, "is missing", error);
    if (!section_view(id, split, &index->params, file->bytes + section->offset, section->size,
                      view))
        return section_refuse(file, id, split, "has the wrong size", error);
    return type->is_sound == NULL || (container_check(file, section, (struct progress){0}, error) &&
                                      (type->is_sound(&view->array, &index->params) ||
                                       index_refuse(index, id, split, error)));
}

static bool view_sections(r2z_index *index, struct error *error)
{
    for (enum section_id id = 0; id < SECTION_UNKNOWN; id++) {
        uint64_t copies = section_type(id)->each_split ? index->params.splits : 1;
        for (uint64_t split = 0; split < copies; split++)
            if (section_present(id, &index->params, index->has_links) &&
                !view_section(index, id, split, error))
                return false;
    }
    return true;
}

r2z_index *index_open(const char *path, const uint8_t *bytes, size_t size, struct error *error)
{
    r2z_index *index = memory_new(1, sizeof *index, error);
    if (index == NULL)
        return NULL;
    index->whole = index;
    if (!container_open(&index->file, path, bytes, size, error) ||
        !sections_read_params(&index->file, &index->params, error) ||
        !list_sections(index, error) || !view_sections(index, error)) {
        r2z_close(index);
        return NULL;
    }
    index->info = params_info(&index->params, index_section(index, SECTION_STRANDS, 0) != NULL);
    const struct links *links = index_links(index);
    index->info.links = links->count[0] + links->count[1];
    index->info.induces =
        index->has_links && (!params_has_table(&index->params) || !links->prefer_move);
    index->info.sections = index->file.count;
    index->info.file_bytes = index->file.size;
    index->info.marker = index_value(index, index->params.marker);
    return index;
}

r2z_status r2z_open(const char *path, r2z_index **index, r2z_error *error)
{
    struct error failure = {.subject = stream_name(path)};
    *index = index_open(path, NULL, 0, &failure);
    return call_end(&failure, error);
}

r2z_status r2z_open_memory(const void *bytes, size_t size, r2z_index **index, r2z_error *error)
{
    struct error failure = {.subject = IN_MEMORY};
    *index = index_open(IN_MEMORY, size > 0 ? bytes : "", size, &failure);
    return call_end(&failure, error);
}

r2z_index *index_from_sink(struct sink *sink)
{
    r2z_index *index = index_open(IN_MEMORY, sink->held, (size_t)sink->written, sink->error);
    if (index != NULL) {
        memory_trim(sink->held, (size_t)sink->written);
        index->file.owned = sink->held;
        sink->held = NULL;
    }
    return index;
}

const void *r2z_index_bytes(const r2z_index *index)
{
    return index_is_selection(index) ? NULL : index->file.bytes;
}

void r2z_close(r2z_index *index)
{
    if (index == NULL)
        return;
    if (index_is_selection(index)) {
        memory_free(index->chosen, index->labels.bytes,
                    index_array(index, SECTION_STRING_ENDS)->bytes,
                    index_array(index, SECTION_NAMES)->bytes);
    } else {
        container_close(&index->file);
        memory_free(index->sections);
    }
    memory_free(index);
}

const r2z_info *r2z_index_info(const r2z_index *index)
{
    return &index->info;
}

bool r2z_index_section(const r2z_index *index, uint64_t i, r2z_section *section)
{
    if (i >= index->file.count)
        return false;
    const struct section *own = &index->file.sections[i];
    *section = (r2z_section){.offset = own->offset, .bytes = own->size, .checksum = own->checksum};
    strlcpy(section->name, own->name, sizeof section->name);
    return true;
}
