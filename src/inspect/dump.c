// Gives back what an index holds: its runs, or one section as numbers.
#include <bsd/string.h>

#include "call.h"
#include "index/check.h"
#include "index/rows.h"

struct merger {
    r2z_run run;
    bool (*take)(void *context, r2z_run run);
    void *context;
};

static bool merge_row(void *context, r2z_run row)
{
    struct merger *merger = context;
    if (merger->run.length > 0 && row.symbol != merger->run.symbol) {
        if (!merger->take(merger->context, merger->run))
            return false;
        merger->run.length = 0;
    }
    merger->run = (r2z_run){row.symbol, merger->run.length + row.length};
    return true;
}

// Passes the maximal runs, with ranks as their symbols.
static bool each_run(const r2z_index *index, bool (*take)(void *context, r2z_run run),
                     void *context)
{
    struct merger merger = {{0, 0}, take, context};
    return index_each_row(index, merge_row, &merger) && take(context, merger.run);
}

struct user_runs {
    const r2z_index *index;
    bool (*take)(void *context, const r2z_run *run);
    void *context;
};

static bool pass_to_user(void *context, r2z_run run)
{
    struct user_runs *user = context;
    run.symbol = index_value(user->index, run.symbol);
    return user->take(user->context, &run);
}

r2z_status r2z_index_runs(const r2z_index *index, bool (*take)(void *context, const r2z_run *run),
                          void *context, r2z_error *error)
{
    index = index->whole;
    struct error failure = {.subject = index->file.name};
    if (!each_run(index, pass_to_user, &(struct user_runs){index, take, context}))
        error_set(&failure, ERROR_STOPPED, NULL, "cancelled");
    return call_end(&failure, error);
}

struct run_printer {
    const r2z_index *index;
    struct sink *sink;
    bool as_ranks;
};

static bool write_run(void *context, r2z_run run)
{
    struct run_printer *lines = context;
    uint64_t symbol = lines->as_ranks ? run.symbol : index_value(lines->index, run.symbol);
    return sink_write_numbers(lines->sink, (uint64_t[]){symbol, run.length}, 2);
}

static bool write_directive(struct sink *sink, const char *name, const uint64_t *numbers,
                            size_t count)
{
    return sink_write(sink, name, strlen(name)) && sink_write_numbers(sink, numbers, count);
}

// Where the values do not sort as the BWT does (N after T, a text with zeros), the lines hold
// ranks, and directives before them say what the ranks stand for.
static bool write_runs(const r2z_index *index, struct sink *sink)
{
    const struct params *params = &index->params;
    struct run_printer lines = {index, sink, params->marker > 0};
    for (uint64_t rank = 1; rank < params->sigma; rank++)
        lines.as_ranks |= index_value(index, rank) <= index_value(index, rank - 1);
    bool ok = params->marker == 0 || write_directive(sink, "#terminator\t", &params->marker, 1);
    for (uint64_t rank = 0; ok && lines.as_ranks && rank < params->sigma; rank++)
        ok = write_directive(sink, "#symbol\t", (uint64_t[]){rank, index_value(index, rank)}, 2);
    return ok && each_run(index, write_run, &lines);
}

static bool write_table(const struct move_table *table, struct sink *sink)
{
    bool ok = true;
    for (uint64_t row = 0; ok && row < table->rows; row++) {
        struct move move = table_get(table, row);
        ok = sink_write_numbers(
            sink, (uint64_t[]){move.symbol, move.length, move.to.row, move.to.offset}, 4);
    }
    return ok;
}

static bool write_predecessor(const struct predecessor *set, struct sink *sink)
{
    bool ok = true;
    for (uint64_t i = 0; ok && i < set->count; i++)
        ok = sink_write_numbers(sink, (uint64_t[]){predecessor_get(set, i)}, 1);
    return ok;
}

// Each line has a link's lowest time, where phi takes that, its width and its least LCP.
static bool write_links(const r2z_index *index, enum section_id id, struct sink *sink)
{
    for (unsigned list = 0; list < 2; list++) {
        struct link_reader reader = links_open_list(&index->views[id].links, list);
        for (struct link link; reader.left > 0;) {
            if (!links_read(&reader, &link))
                return index_refuse(index, id, 0, sink->error);
            const uint64_t ends[] = {link.end - link.width, link.other - link.width};
            if (!sink_write_numbers(sink,
                                    (uint64_t[]){ends[list], ends[!list], link.width, link.lcp}, 4))
                return false;
        }
    }
    return true;
}

// An entry is read as two words, and the section table lies behind the last section.
static bool write_array(const struct packed *array, unsigned columns, struct sink *sink)
{
    bool ok = true;
    for (uint64_t i = 0; ok && i < array->count; i += columns) {
        uint64_t line[3];
        for (unsigned column = 0; column < columns; column++)
            line[column] = packed_get(array, i + column);
        ok = sink_write_numbers(sink, line, columns);
    }
    return ok;
}

static bool write_section(const r2z_index *index, const struct section *section, struct sink *sink)
{
    uint64_t split;
    enum section_id id = section_named(section->name, &split);
    if (id == SECTION_UNKNOWN)
        return write_array(
            &(struct packed){(uint8_t *)index->file.bytes + section->offset, section->size, 8}, 1,
            sink);
    union section_view view = index_view(index, id, split);
    switch (section_type(id)->coding) {
    case CODING_MOVE_TABLE:
        return write_table(&view.table, sink);
    case CODING_PREDECESSOR:
        return write_predecessor(&view.set, sink);
    case CODING_RUN_LIST:
        return each_run(index, write_run, &(struct run_printer){index, sink, true});
    case CODING_LINKS:
        return write_links(index, id, sink);
    default:
        return write_array(&view.array, section_type(id)->columns, sink);
    }
}

// How to get a section that the index lacks, where building it again may help.
static const char *advice_for(const r2z_index *index, const char *name)
{
    uint64_t split;
    enum section_id id = section_named(name, &split);
    if (id == SECTION_UNKNOWN)
        return "";
    switch (section_type(id)->scope) {
    case WITH_LINKS:
        return "; build it again with --sections all";
    case WITHOUT_TABLE:
    case WHERE_NEEDED:
    case WHERE_WRITTEN:
        return "";
    default:
        return params_has_table(&index->params) ? "" : "; build it again with --sections all";
    }
}

static const struct section *find_section(const r2z_index *index, const char *name,
                                          struct error *error)
{
    char valid[400] = "";
    for (uint64_t i = 0; i < index->file.count; i++) {
        const struct section *section = &index->file.sections[i];
        if (strcmp(section->name, name) == 0)
            return section;
        strlcat(valid, i > 0 ? ", " : "", sizeof valid);
        strlcat(valid, section->name, sizeof valid);
    }
    error_set(error, ERROR_USAGE, NULL, "it has no section '%.40s'; its sections are %s%s%s", name,
              valid, strlen(valid) + 1 == sizeof valid ? "..." : "", advice_for(index, name));
    return NULL;
}

r2z_status r2z_dump_file(const r2z_index *index, const char *section, const char *output,
                         const r2z_monitor *monitor, r2z_error *error)
{
    index = index->whole;
    struct error failure = {.subject = index->file.name};
    struct sink sink = {0};
    const struct section *found = section != NULL ? find_section(index, section, &failure) : NULL;
    if (failure.kind == ERROR_NONE && index_open_output(index, &sink, output, monitor, &failure) &&
        check_whole_index(index, monitor, &failure) &&
        (found != NULL ? write_section(index, found, &sink) : write_runs(index, &sink)))
        sink_commit(&sink);
    sink_close(&sink);
    return call_end(&failure, error);
}
