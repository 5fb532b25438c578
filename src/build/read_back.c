// Spells S window by window, and parts it at the end markers.

#include "base/bases.h"
#include "build/build.h"
#include "combine/bwt_part.h"
#include "extract/text_window.h"
#include "text/text_to_runs.h"

// The BWT of a reversed index is that of a forward one.
static r2z_index *make_walkable(const struct read_back *self, const r2z_index *index,
                                bool seeks_pairs)
{
    struct runs runs = {.marker = index->params.marker,
                        .marker_by_value = true,
                        .collection = index->info.collection,
                        .as_given = true,
                        .origin = seeks_pairs ? RUNS_FROM_BWT : RUNS_FROM_INDEX};
    r2z_build_options options = {.threads = self->options->threads,
                                 .sections = R2Z_SECTIONS_PAPER,
                                 .forward = index->info.direction != R2Z_AS_GIVEN};
    struct bwt_part part;
    struct sink sink = {0};
    bool ok = bwt_part_from_index(&part, index, self->error);
    bwt_part_to_runs(&part, &runs);
    ok = ok && sink_open_memory(&sink, self->error) &&
         build_index(&runs, &options, (struct overrides){0}, &sink, self->monitor, NULL);
    r2z_index *made = ok ? index_from_sink(&sink) : NULL;
    runs_free(&runs);
    sink_close(&sink);
    return made;
}

// Strings with names or files, or of a selection, were given one by one, and are no pairs even if
// they look so.
bool read_back_open(struct read_back *self, const r2z_index *index)
{
    bool seeks_pairs =
        self->options->both_strands && !index->info.both_strands && !index_is_selection(index) &&
        index_section(index, SECTION_NAMES, 0) == NULL &&
        index_section(index, SECTION_FILES, 0) == NULL && index->info.direction != R2Z_AS_GIVEN;
    self->given = index;
    self->index = index->whole;
    if (seeks_pairs || !params_has_table(&index->params) || index->info.direction == R2Z_REVERSED)
        self->index = self->made = make_walkable(self, index->whole, seeks_pairs);
    self->has_pairs =
        self->index != NULL && (index->info.both_strands || self->index->info.both_strands);
    return self->index != NULL;
}

bool read_back_fits_sink(const r2z_index *index)
{
    bool fits = index->params.value_bits <= 8;
    for (uint64_t symbol = 0; fits && index->info.collection && symbol < index->params.sigma;
         symbol++)
        fits = symbol == index->params.marker ||
               (index_value(index, symbol) >= ' ' && index_value(index, symbol) <= '~');
    return fits;
}

// A selection may lack some of its index's symbols, so its own are checked as they come.
static bool check_complements(const struct read_back *self)
{
    const struct params *params = &self->index->params;
    bool is_checked = self->options->both_strands && !index_is_selection(self->given);
    for (uint64_t symbol = 0; is_checked && symbol < params->sigma; symbol++)
        if (symbol != params->marker && bases_complement(index_value(self->index, symbol)) == 0)
            return bases_refuse(index_value(self->index, symbol), 0, self->error);
    return true;
}

static bool pass_on_window(const struct read_back *self, const struct text_window *window,
                           struct text_sink sink, uint64_t *string)
{
    const r2z_info *info = &self->index->info;
    uint8_t *end = window->bytes + (window->end - window->start);
    for (uint8_t *at = window->bytes; at < end;) {
        uint8_t *marker =
            info->collection ? memchr(at, (int)info->marker, (size_t)(end - at)) : NULL;
        size_t size = (size_t)((marker != NULL ? marker : end) - at);
        bool is_given = !self->has_pairs || *string % 2 == 0;
        for (size_t i = 0; is_given && self->options->both_strands && i < size; i++)
            if (UNLIKELY(bases_complements[at[i] = bases_upper(at[i])] == 0))
                return bases_refuse(at[i], 0, self->error);
        if (is_given &&
            ((size > 0 && !text_add(sink, at, size)) || (marker != NULL && !text_end_string(sink))))
            return false;
        *string += marker != NULL;
        at += size + (marker != NULL);
    }
    return true;
}

static bool open_window(const struct read_back *self, struct text_window *window)
{
    *window = (struct text_window){
        self->index, .stage = {self->monitor, "reading the strings back", 0, self->error}};
    return check_complements(self) && text_window_add_all(window, self->given) &&
           text_window_open(window, self->options->threads);
}

static bool fill_next(struct text_window *window)
{
    return text_window_fill(window, window->end,
                            min_u64(window->end + window->capacity, window->length));
}

bool read_back_strings(const struct read_back *self, struct text_sink sink)
{
    uint64_t string = 0;
    struct text_window window;
    bool ok = open_window(self, &window);
    while (ok && window.end < window.length)
        ok = fill_next(&window) && pass_on_window(self, &window, sink, &string);
    text_window_close(&window);
    return ok && (!self->index->info.collection || string == self->given->params.strings ||
                  index_refuse(self->index, SECTION_MOVES, 0, self->error));
}

static bool read_all(const struct read_back *self, r2z_buffer *text)
{
    struct text_window window;
    struct sink sink = {0};
    bool ok = open_window(self, &window) && sink_open_memory(&sink, self->error) &&
              sink_reserve(&sink, window.length * window.width);
    while (ok && window.end < window.length)
        ok = fill_next(&window) &&
             sink_write(&sink, window.bytes, (size_t)(window.end - window.start) * window.width);
    ok = ok && sink_commit(&sink);
    *text = ok ? output_take_buffer(&sink, window.width) : (r2z_buffer){0};
    sink_close(&sink);
    text_window_close(&window);
    return ok;
}

bool read_back_to_runs(const struct read_back *self, struct runs *runs)
{
    const r2z_info *info = &self->given->info;
    r2z_buffer text;
    r2z_text *strings =
        read_all(self, &text) ? memory_new(info->strings, sizeof *strings, self->error) : NULL;
    for (size_t i = 0, at = 0; strings != NULL && i < info->strings; i++, at++) {
        strings[i].symbols = (const uint8_t *)text.symbols + min_u64(at, text.length) * text.width;
        for (; at < text.length &&
               !(info->collection && symbols_native(text.symbols, at, text.width) == info->marker);
             at++)
            strings[i].length++;
    }
    // A reversed index has the BWT of a forward one.
    r2z_build_options options = *self->options;
    options.forward |= info->direction == R2Z_REVERSED;
    bool ok =
        strings != NULL && memory_text_runs((struct memory_text){strings, (size_t)info->strings,
                                                                 text.width, info->collection},
                                            &options, self->monitor, runs, self->error);
    runs->as_given = !options.forward;
    if (ok && info->collection)
        runs->values[runs->marker] = info->marker;
    memory_free(strings);
    r2z_buffer_free(&text);
    return ok;
}
