// Reads the format `runs`: a decimal symbol and a length on each line.
#include <stdio.h>
#include <string.h>

#include "base/io/lines.h"
#include "base/keys.h"
#include "base/memory.h"
#include "format/bounds.h"
#include "input/reader.h"

struct run_lines {
    struct reader *reader;
    struct lines lines;
    uint64_t named, capacity; // symbols that #symbol lines have given a value
    bool has_terminator;
};

static const char *after(const char *text, const char *word)
{
    return strncmp(text, word, strlen(word)) == 0 ? text + strlen(word) : NULL;
}

// r2z-dump --runs writes these before the runs. Any other line that starts with # is a remark.
static bool read_directive(struct run_lines *self)
{
    struct runs *runs = self->reader->runs;
    const char *terminator = after(self->lines.text, "#terminator");
    const char *symbol = after(self->lines.text, "#symbol");
    uint64_t numbers[2];
    if (terminator != NULL && lines_numbers(terminator, numbers, 1) == 1) {
        self->has_terminator = runs->marker_by_value = true;
        runs->marker = numbers[0];
    } else if (symbol != NULL && lines_numbers(symbol, numbers, 2) == 2) {
        if (numbers[0] != self->named || runs->n > 0)
            return lines_refuse(&self->lines, "#symbol lines count from 0, before the first run");
        uint64_t *values = memory_grow(runs->values, &self->capacity, self->named + 1,
                                       sizeof *values, self->reader->error);
        if (values == NULL)
            return false;
        runs->values = values;
        values[self->named++] = numbers[1];
    } else if (self->lines.text[1] != ' ' && lines_resemble_data(self->lines.text)) {
        return lines_refuse(&self->lines, "a spreadsheet's error cell? A remark starts with `# `");
    }
    return true;
}

// Whether a header's two cells name the length first and the symbol second.
static bool names_length_first(const char *header)
{
    char first[32], second[32], more;
    header += strspn(header, " \t\"'");
    const char *cells = strpbrk(header, "\t,;|") != NULL
                            ? "%31[^\t,;|]%*[\t,;| ]%31[^\t,;|]%*[\t,;| ]%c"
                            : "%31s %31s %c";
    return sscanf(header, cells, first, second, &more) == 2 &&
           (strcasestr(first, "len") != NULL || strcasestr(first, "count") != NULL) &&
           (strcasestr(second, "sym") != NULL || strcasestr(second, "char") != NULL ||
            strcasestr(second, "head") != NULL);
}

static bool read_run(struct run_lines *self)
{
    const struct lines *lines = &self->lines;
    struct runs *runs = self->reader->runs;
    uint64_t run[2];
    if (runs->n == 0 && names_length_first(lines->text))
        return lines_refuse(
            lines, "the columns are swapped: the symbol must come first, and then the length");
    if (lines_numbers(lines->text, run, 2) != 2)
        return (runs->n == 0 && lines_is_heading(lines)) ||
               lines_refuse_numbers(lines, 2,
                                    "expected a symbol and a length, as two plain whole numbers");
    if (run[1] == 0)
        return lines_refuse(lines, "a run has length zero");
    if (run[1] >= SYMBOLS_BOUND - runs->n)
        return lines_refuse(lines, "the run lengths overflow the limit of n < 2^48");
    if (self->named > 0 && run[0] >= self->named)
        return lines_refuse(lines, "no #symbol line gives this symbol a value");
    return runs_add(runs, run[0], run[1], self->reader->error);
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
    bool ok = lines_open(&self.lines, reader->stream);
    while (ok && lines_next(&self.lines))
        ok = reader_proceed(reader) &&
             (self.lines.text[0] == '#' ? read_directive(&self) : read_run(&self));
    reader->runs->collection = reader->options->collection;
    if (!self.has_terminator)
        runs_mark_smallest(reader->runs);
    return ok && !self.lines.failed && check_values(&self);
}
