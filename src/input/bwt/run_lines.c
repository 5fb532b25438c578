// Reads the format `runs`: a decimal symbol and a length on each line.
#include "base/io/table.h"
#include "base/keys.h"
#include "input/reader.h"

enum { SYMBOL, LENGTH };

struct run_lines {
    struct reader *reader;
    uint64_t named, capacity; // symbols that #symbol lines have given a value
};

// The dump of an index's runs has these lines at its start.
static bool is_directive(void *context, const char *text)
{
    (void)context;
    return *text == '#' && (strcmp(text, "#symbol") == 0 || strcmp(text, "#terminator") == 0);
}

static bool take_directive(struct run_lines *self, const struct table_row *row)
{
    struct runs *runs = self->reader->runs;
    bool is_symbol = strcmp(row->cells[0], "#symbol") == 0;
    uint64_t rank;
    if (row->count != 2U + is_symbol)
        return lines_refuse(row->lines, "expected `#symbol RANK VALUE` or `#terminator RANK`");
    if (!table_number(row, row->cells[1], "the rank", &rank))
        return false;
    if (!is_symbol) {
        runs->marker = rank;
        return runs->marker_by_value = true;
    }
    if (rank != self->named || runs->n > 0)
        return lines_refuse(row->lines, "#symbol lines count from 0, before the first run");
    return MEMORY_GROW(runs->values, self->capacity, rank + 1, self->reader->error) &&
           table_number(row, row->cells[2], "the value", &runs->values[self->named++]);
}

static bool take_run(void *context, const struct table_row *row)
{
    struct run_lines *self = context;
    struct runs *runs = self->reader->runs;
    r2z_run run;
    if (is_directive(self, row->cells[0]))
        return take_directive(self, row);
    if (!table_number(row, row->columns[SYMBOL], "the symbol", &run.symbol) ||
        !table_number(row, row->columns[LENGTH], "the length", &run.length))
        return false;
    if (row->width > 2 && !(row->is_headed[SYMBOL] && row->is_headed[LENGTH]))
        return TABLE_FAIL(row,
                          "it has %zu cells, and not just a symbol and a length; remove any "
                          "thousands separators or row numbers, or add a header",
                          row->width);
    if (run.length == 0)
        return lines_refuse(row->lines, "a run has length zero");
    if (run.length >= SYMBOLS_BOUND - runs->n)
        return lines_refuse(row->lines, "the run lengths overflow the limit of n < 2^48");
    if (self->named > 0 && run.symbol >= self->named)
        return lines_refuse(row->lines, "no #symbol line gives this symbol a value");
    return reader_proceed(self->reader) &&
           runs_add(runs, run.symbol, run.length, self->reader->error);
}

// A single text's terminator is no symbol of the parse, so its value does not count.
static bool check_values(const struct run_lines *self)
{
    const struct runs *runs = self->reader->runs;
    uint64_t *values = memory_new(self->named, sizeof *values, self->reader->error);
    if (values == NULL)
        return false;
    uint64_t count = 0;
    for (uint64_t key = 0; key < self->named; key++)
        if (runs->collection || key != runs->marker)
            values[count++] = runs->values[key];
    bool distinct = keys_sort(values, count) == count;
    memory_free(values);
    return distinct ||
           FAIL(self->reader->error, R2Z_DATA, NULL, "two #symbol lines give one value");
}

bool read_runs(struct reader *reader)
{
    struct run_lines self = {.reader = reader};
    struct table table = {{[SYMBOL] = "symbol,symbols,sym,char,character,head,heads,value,values",
                           [LENGTH] = "length,lengths,len,count,run length,run_length"},
                          .needed = 2,
                          .is_name = is_directive,
                          .take = take_run,
                          .context = &self};
    reader->runs->collection = reader->options->collection;
    if (!table_read_stream(reader->stream, &table))
        return false;
    if (!reader->runs->marker_by_value)
        runs_mark_smallest(reader->runs);
    return check_values(&self);
}
