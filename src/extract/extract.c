// Writes the strings that an index was built from, or regions of them.

#include "base/bases.h"
#include "base/io/stream.h"
#include "base/symbols.h"
#include "extract/regions.h"
#include "extract/text_window.h"

enum { LINE_SYMBOLS = 60, CHUNK_BYTES = 1 << 15 };

struct extraction {
    const r2z_index *index;
    struct sink *sink;
    struct text_window window;
    bool reversed; // S holds each string backwards
    bool other_strand;
    bool backwards; // times are written from the last: just one of those two holds
    bool printable; // names are escaped
    bool bare;      // only symbols are written, and no FASTA
    size_t *ends;   // null, or where to note the end of each region among those
    bool in_lines;
    size_t column;
};

// At most CHUNK_BYTES.
static bool write_chunk(struct extraction *self, const uint8_t *bytes, size_t size)
{
    if (!self->in_lines)
        return sink_write(self->sink, bytes, size);
    uint8_t lines[CHUNK_BYTES + CHUNK_BYTES / LINE_SYMBOLS + 1];
    size_t used = 0;
    for (size_t part; size > 0; bytes += part, size -= part) {
        part = (size_t)min_u64(size, LINE_SYMBOLS - self->column);
        memcpy(lines + used, bytes, part);
        used += part;
        self->column = (self->column + part) % LINE_SYMBOLS;
        if (self->column == 0)
            lines[used++] = '\n';
    }
    return sink_write(self->sink, lines, used);
}

// As in samtools, that of U is A. It is 0 for a symbol that has none.
static uint8_t complement(uint8_t symbol)
{
    return symbol == 'U' ? 'A' : symbol == 'u' ? 'a' : bases_complements[symbol];
}

// Writes a stretch that the window holds. No symbol is written twice from one filling.
static bool write_held(struct extraction *self, uint64_t start, uint64_t end)
{
    const struct text_window *window = &self->window;
    uint8_t *first = window->bytes + (start - window->start) * window->width;
    uint8_t *last = window->bytes + (end - window->start) * window->width;
    if (self->backwards)
        symbols_reverse(first, last, window->width);
    for (uint8_t *at = first; self->other_strand && at < last; at++)
        *at = complement(*at);
    for (; first < last; first += min_u64(CHUNK_BYTES, (size_t)(last - first)))
        if (!write_chunk(self, first, (size_t)min_u64(CHUNK_BYTES, (size_t)(last - first))))
            return false;
    return true;
}

// Writes [start, end) of the window's text, perhaps backwards. The window is filled further, for
// the stretches that come next.
static bool write_stretch(struct extraction *self, uint64_t start, uint64_t end)
{
    struct text_window *window = &self->window;
    uint64_t horizon = window->length;
    while (start < end) {
        uint64_t size = min_u64(end - start, window->capacity);
        uint64_t from = self->backwards ? end - size : start;
        bool held = window->start <= from && from + size <= window->end;
        if (!held && !text_window_fill(window, from, min_u64(from + window->capacity, horizon)))
            return false;
        if (!write_held(self, from, from + size))
            return false;
        if (self->backwards)
            horizon = end = from;
        else
            start += size;
    }
    return true;
}

static bool write_record(struct extraction *self, const char *title, uint64_t start, uint64_t end)
{
    if (self->bare)
        return write_stretch(self, start, end);
    self->in_lines = true;
    self->column = 0;
    return sink_write(self->sink, ">", 1) &&
           string_write_name(self->sink, title, self->printable) &&
           sink_write(self->sink, "/rc", self->other_strand ? 3 : 0) &&
           sink_write(self->sink, "\n", 1) && write_stretch(self, start, end) &&
           sink_write(self->sink, "\n", self->column > 0);
}

static bool add_region(struct extraction *self, const struct region *region)
{
    const r2z_index *index = self->index;
    uint64_t start =
        strings_time(index->whole, strings_origin(index, region->string)) +
        (self->reversed ? strings_length(index, region->string) - region->to : region->from);
    return text_window_add(&self->window, start, start + region->to - region->from);
}

static bool write_regions(struct extraction *self, const struct regions *regions)
{
    bool flips = self->other_strand;
    for (uint64_t i = 0, end = 0; i < regions->count; i++) {
        const struct region *region = &regions->items[i];
        uint64_t start = end;
        end += region->to - region->from;
        self->other_strand = flips != region->other_strand;
        self->backwards = self->reversed != self->other_strand;
        if (!write_record(self, (const char *)regions->titles.bytes + region->title, start, end))
            return false;
        if (self->ends != NULL)
            self->ends[i] = (size_t)end;
    }
    return true;
}

static bool has_titles(const struct extraction *self)
{
    return !self->bare && strings_are_named(self->index);
}

// For all the strings: whether they differ from S as it stands.
static bool goes_by_strings(const struct extraction *self)
{
    return self->reversed || self->other_strand || self->index->info.both_strands ||
           has_titles(self) || index_is_selection(self->index);
}

static bool write_all(struct extraction *self)
{
    const r2z_index *index = self->index;
    uint64_t length = params_length(&index->params);
    if (!goes_by_strings(self))
        return write_stretch(self, 0, length);
    uint8_t marker[8];
    store_le(marker, sizeof marker, index->info.marker);
    struct string_reader reader = strings_open(index, self->sink->error);
    for (struct string string; strings_next(&reader, &string);) {
        char room[NUMBER_BYTES];
        uint64_t start = string.time, end = start + string.length;
        if (!(has_titles(self) ? write_record(self, string_label(&string, room), start, end)
                               : write_stretch(self, start, end) &&
                                     sink_write(self->sink, marker,
                                                index->info.collection ? self->window.width : 0)))
            return false;
    }
    return !reader.failed;
}

static bool check_symbols(const r2z_index *index, bool as_fasta, bool only_text,
                          struct error *error)
{
    if (as_fasta && index->params.value_bits > 8)
        return FAIL(error, R2Z_LIMIT, NULL,
                    "its symbols are wider than a byte, which FASTA cannot hold");
    for (uint64_t symbol = 0; only_text && symbol < index->params.sigma; symbol++) {
        bool written = symbol != index->params.marker || (index->info.collection && !as_fasta);
        if (written && !symbol_is_text(index_value(index, symbol)))
            return FAIL_WITH(error, R2Z_CAUSE_BINARY, R2Z_USAGE, NULL,
                             "its text is binary, which is not written to a terminal");
    }
    return true;
}

static bool check_complements(const r2z_index *index, struct error *error)
{
    for (uint64_t symbol = 0; symbol < index->params.sigma; symbol++) {
        uint64_t value = index_value(index, symbol);
        if (symbol != index->params.marker &&
            (value > UINT8_MAX || complement((uint8_t)value) == 0))
            return FAIL(error, R2Z_DATA, NULL,
                        "it has no other strand, since its symbol %" PRIu64 " has no complement",
                        value);
    }
    return index->params.value_bits <= 8 ||
           FAIL(error, R2Z_LIMIT, NULL,
                "its symbols are wider than a byte, and have no complements");
}

static bool extract(struct extraction *self, const char *const *texts, size_t count,
                    const r2z_extract_options *options)
{
    const r2z_index *index = self->index;
    const r2z_monitor *monitor = self->window.stage.monitor;
    struct error *error = self->window.stage.error;
    bool all = count == 0 && options->region_file_count == 0;
    bool as_fasta = all ? has_titles(self) : !self->bare;
    if (((!all || goes_by_strings(self)) && !strings_check(index, monitor, error)) ||
        !check_section(index, SECTION_SYMBOLS, monitor, error) ||
        !check_section(index, SECTION_MOVES, monitor, error) ||
        !check_section(index, SECTION_CHECKPOINTS, monitor, error) ||
        !check_symbols(index, as_fasta, self->printable, error))
        return false;
    struct regions regions = {0};
    bool ok = all ? text_window_add_all(&self->window, index)
                  : regions_find(&regions, index, texts, count, options, error);
    bool flips_some = all && self->other_strand;
    for (size_t i = 0; ok && i < regions.count; i++) {
        ok = add_region(self, &regions.items[i]);
        flips_some |= regions.items[i].other_strand != self->other_strand;
    }
    ok = ok && (!flips_some || check_complements(index, error)) &&
         (!self->bare ||
          sink_reserve(self->sink,
                       self->window.length * symbol_bytes((unsigned)index->params.value_bits))) &&
         text_window_open(&self->window, options->threads) &&
         (all ? write_all(self) : write_regions(self, &regions));
    text_window_close(&self->window);
    regions_free(&regions);
    return ok;
}

// With a null `output` the bare symbols go to `text`.
static r2z_status extract_to(const r2z_index *index, const char *const *regions, size_t count,
                             const char *output, const r2z_extract_options *options,
                             const r2z_monitor *monitor, r2z_buffer *text, size_t *ends,
                             r2z_error *result)
{
    static const r2z_extract_options defaults;
    options = options != NULL ? options : &defaults;
    struct error failure = {.subject = index->file.name}, *error = &failure;
    struct sink sink = {0};
    struct extraction self = {index,
                              &sink,
                              {index->whole, .stage = {monitor, "extracting", 0, error}},
                              .reversed = index->params.direction == R2Z_REVERSED,
                              .other_strand = options->reverse_complement,
                              .printable = options->only_text && output != NULL,
                              .bare = output == NULL,
                              .ends = ends};
    self.backwards = self.reversed != self.other_strand;
    bool all = count == 0 && options->region_file_count == 0;
    const char *format = !all || has_titles(&self) ? "fasta"
                         : index->info.collection  ? "lines"
                                                   : NULL;
    bool ok =
        index_check_table(index, "extracting", error) &&
        call_check_threads(options->threads, error) &&
        (!self.bare || options->region_file_count == 0 ||
         FAIL(error, R2Z_USAGE, NULL, "files of regions are only for an output that is a file"));
    for (size_t i = 0; ok && i < options->region_file_count; i++)
        ok = stream_differs(options->region_files[i], output, error);
    struct output to = {output, format, options->force, monitor};
    ok =
        ok &&
        (self.bare ? sink_open_memory(&sink, error) : index_open_output(index, &sink, to, error)) &&
        extract(&self, regions, count, options) && sink_commit(&sink);
    if (text != NULL)
        *text = ok ? output_take_buffer(&sink, self.window.width) : (r2z_buffer){0};
    sink_close(&sink);
    return call_end(error, result);
}

r2z_status r2z_extract(const r2z_index *index, const char *const *regions, size_t count,
                       const char *output, const r2z_extract_options *options,
                       const r2z_monitor *monitor, r2z_error *error)
{
    return extract_to(index, regions, count, output, options, monitor, NULL, NULL, error);
}

r2z_status r2z_extract_memory(const r2z_index *index, const char *const *regions, size_t count,
                              const r2z_extract_options *options, const r2z_monitor *monitor,
                              r2z_buffer *text, size_t *ends, r2z_error *error)
{
    return extract_to(index, regions, count, NULL, options, monitor, text, ends, error);
}
