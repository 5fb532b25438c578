// Writes what an index holds: its runs, or a section as numbers.
#include "dump/dump.h"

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
    return sink_write_text(sink, name) && sink_write_numbers(sink, numbers, count);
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
    return ok && maximal_runs_each(index, write_run, &lines);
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

// The sets from `first` to `last`, side by side. Each has a key for each row.
static bool write_sets(const r2z_index *index, enum section_id first, enum section_id last,
                       struct sink *sink)
{
    bool ok = true;
    for (uint64_t i = 0; ok && i < index->params.rows; i++)
        for (enum section_id id = first; ok && id <= last; id++)
            ok = sink_write_columns(sink, (uint64_t[]){predecessor_get(index_set(index, id), i)}, 1,
                                    id < last ? '\t' : '\n');
    return ok;
}

static bool write_links(const r2z_index *index, struct sink *sink)
{
    for (unsigned list = 0; list < 2; list++) {
        struct link_reader reader = links_open_list(index_links(index), list);
        for (struct link link; reader.left > 0;) {
            if (!links_read(&reader, &link))
                return index_refuse(index, SECTION_LINKS, 0, sink->error);
            const uint64_t line[] = {link_time(link, list), link_phi(link, list), link.width,
                                     link.lcp};
            if (!sink_write_numbers(sink, line, 4))
                return false;
        }
    }
    return true;
}

// An entry is read as two words, and the section table lies behind the last section. Each line
// starts with the `split`, if that is not null.
static bool write_array(const struct packed *array, unsigned columns, const uint64_t *split,
                        struct sink *sink)
{
    bool ok = true;
    for (uint64_t i = 0; ok && i < array->count; i += columns) {
        uint64_t line[3];
        for (unsigned column = 0; column < columns; column++)
            line[column] = packed_get(array, i + column);
        ok = (split == NULL || sink_write_columns(sink, split, 1, '\t')) &&
             sink_write_numbers(sink, line, columns);
    }
    return ok;
}

static bool write_one(const r2z_index *index, struct section_request asked, struct sink *sink)
{
    if (asked.id == SECTION_UNKNOWN) {
        uint8_t *bytes = (uint8_t *)index->file.bytes + asked.section->offset;
        return write_array(&(struct packed){bytes, asked.section->size, 8}, 1, NULL, sink);
    }
    union section_view view = index_view(index, asked.id, asked.split);
    switch (section_type(asked.id)->coding) {
    case CODING_MOVE_TABLE:
        return write_table(&view.table, sink);
    case CODING_PREDECESSOR:
        return write_sets(index, asked.id, asked.id, sink);
    case CODING_RUN_LIST:
        return maximal_runs_each(index, write_run, &(struct run_printer){index, sink, true});
    case CODING_LINKS:
        return write_links(index, sink);
    default:
        return write_array(&view.array, section_type(asked.id)->columns,
                           asked.extent == EVERY_SPLIT ? &asked.split : NULL, sink);
    }
}

static bool write_sections(const r2z_index *index, struct section_request asked, struct sink *sink)
{
    if (asked.extent == EVERY_SET)
        return write_sets(index, SECTION_L_STARTS, SECTION_F_ORDER, sink);
    bool ok = write_one(index, asked, sink);
    while (ok && asked.extent == EVERY_SPLIT && ++asked.split < index->params.splits)
        ok = write_one(index, asked, sink);
    return ok;
}

static bool write_titles(struct section_request asked, struct sink *sink)
{
    if (asked.id == SECTION_UNKNOWN)
        return sink_write_text(sink, "byte\n");
    bool ok = asked.extent != EVERY_SPLIT || sink_write_text(sink, "split\t");
    enum section_id last = asked.extent == EVERY_SET ? SECTION_F_ORDER : asked.id;
    for (enum section_id id = asked.id; ok && id <= last; id++)
        ok = sink_write_text(sink, section_type(id)->titles) &&
             sink_write_text(sink, id < last ? "\t" : "\n");
    return ok;
}

r2z_status r2z_dump_file(const r2z_index *index, const r2z_dump_options *options,
                         const char *output, const r2z_monitor *monitor, r2z_error *error)
{
    r2z_dump_options own = options != NULL ? *options : (r2z_dump_options){0};
    index = index->whole;
    if (own.paper && own.section == NULL)
        return dump_paper(index, output, own.force, monitor, error);
    struct error failure = {.subject = index->file.name};
    struct output to = {output, own.section != NULL ? "tsv" : "runs", own.force, monitor};
    struct sink sink = {0};
    struct section_request asked;
    if ((!own.paper ||
         FAIL(&failure, R2Z_USAGE, NULL, "a dump is of a section or of the paper's arrays")) &&
        (own.section == NULL || section_request_read(index, own.section, &asked, &failure)) &&
        index_open_output(index, &sink, to, &failure) &&
        check_whole_index(index, monitor, &failure) &&
        (own.section == NULL
             ? write_runs(index, &sink)
             : (!own.titles || write_titles(asked, &sink)) && write_sections(index, asked, &sink)))
        sink_commit(&sink);
    sink_close(&sink);
    return call_end(&failure, error);
}
