// Reads the names of a BWT's strings, and any lengths, from a list, a table or a .fai file.
#include <string.h>

#include "base/io/decimal.h"
#include "base/io/list_file.h"
#include "base/memory.h"
#include "format/kinds.h"
#include "format/signatures.h"
#include "input/labels.h"

enum { MOST_CELLS = 16, FAI_NUMBERS = 5 };

struct list {
    struct labels *labels;
    struct lines *lines;
    char divider;                      // of the header's cells; 0 if there is none
    size_t name_column, length_column; // from 0
    size_t header_cells;               // until the first row after the header has been seen
    bool has_row_numbers;              // by the header, the first column may hold them
    bool has_lengths;                  // some line so far
};

struct row {
    char divider; // a tab, a comma or a semicolon; or a space, for any blanks
    char *cells[MOST_CELLS];
    size_t count;
};

// The end of the cell at `text`, which may be in quotes.
static char *cell_end(char *text, char divider)
{
    char *closing = *text == '"' ? strchr(text + 1, '"') : NULL;
    text = closing != NULL ? closing : text;
    return text + (divider == ' ' ? strcspn(text, " \t") : strcspn(text, (char[]){divider, '\0'}));
}

static void split(char *text, struct row *row)
{
    for (row->count = 0; text != NULL && row->count < MOST_CELLS;) {
        text += strspn(text, row->divider == ' ' ? " \t" : " ");
        char *end = cell_end(text, row->divider);
        char *next = *end != '\0' ? end + 1 : NULL;
        *end = '\0';
        char *cell = lines_bare(text);
        row->cells[row->count++] = strcmp(cell, "\"\"") == 0 ? cell + 2 : cell;
        text = next;
    }
}

static bool is_number(const char *cell)
{
    uint64_t number;
    return lines_numbers(cell, &number, 1) == 1;
}

static bool is_among(const char *cell, const char *const *words)
{
    while (*words != NULL && strcasecmp(cell, *words) != 0)
        words++;
    return *words != NULL;
}

static bool names_length(const char *cell)
{
    return is_among(cell, (const char *[]){"length", "len", "size", "bp", "bases", "width", NULL});
}

// What pandas and R write above a column of row numbers, at once or after reading it back.
static bool names_rows(const char *cell)
{
    return is_among(cell,
                    (const char *[]){"", "Unnamed: 0", "index", "level_0", "X", "...1", NULL});
}

// A name may hold commas, so they divide only where a number, a heading or nothing follows one.
static bool divides(const char *text, char divider)
{
    char copy[LINE_BYTES + 1];
    struct row row = {.divider = divider};
    split(memcpy(copy, text, strlen(text) + 1), &row);
    for (size_t i = 1; i < row.count; i++)
        if (is_number(row.cells[i]) || names_length(row.cells[0]) || names_length(row.cells[i]) ||
            *row.cells[i] == '\0' || *row.cells[0] == '\0')
            return true;
    return false;
}

static char find_divider(const char *text)
{
    if (strchr(text, '\t') != NULL)
        return '\t';
    return (char)(divides(text, ',') ? ',' : divides(text, ';') ? ';' : ' ');
}

// Where a header has the lengths: MOST_CELLS if it has none, or SIZE_MAX if the row is none. Only
// titles may come before one.
static size_t find_length_column(const struct list *list, const struct row *row)
{
    if (list->has_lengths || list->divider != 0 || row->count < 2 ||
        (row->divider == ' ' && list->labels->count > 0))
        return SIZE_MAX;
    // Under an empty first cell stand row numbers. A pandas Series has the heading 0 beside that.
    bool is_indexed = *row->cells[0] == '\0' && row->divider != ' ' && list->labels->count == 0;
    size_t column = is_indexed ? MOST_CELLS : SIZE_MAX;
    for (size_t i = row->count; i-- > 0;) {
        if (is_number(row->cells[i]) && !(is_indexed && strcmp(row->cells[1], "0") == 0))
            return SIZE_MAX;
        column = names_length(row->cells[i]) && (i > 0 || row->divider != ' ') ? i : column;
    }
    return column;
}

static bool take_header(struct list *list, const struct row *row, size_t length_column)
{
    struct labels *labels = list->labels;
    labels->count = labels->names.size = labels->cut_line = 0;
    list->divider = row->divider;
    list->length_column = row->divider == ' ' ? 1 : length_column;
    list->header_cells = row->count;
    list->has_row_numbers = names_rows(row->cells[0]);
    return length_column > 0 ||
           lines_refuse(list->lines, "the columns are swapped: the name must come first");
}

// The first row tells whether the names follow row numbers. R's write.table gives those no heading.
static void find_name_column(struct list *list, const struct row *row)
{
    size_t headings = list->header_cells;
    list->header_cells = 0;
    if (headings == 0 || !is_number(row->cells[0]))
        return;
    if (row->count == headings + 1 && !is_number(row->cells[1])) {
        list->name_column = 1;
        list->length_column++;
    } else if (list->has_row_numbers && row->count > 1 + (list->length_column == 1)) {
        list->name_column = 1 + (list->length_column == 1);
    }
}

// A line that grep has taken from a FASTA file: a name up to a blank, and then any words.
static char *read_title(char *text, struct listed *listed)
{
    text += strspn(text, " \t>");
    char *rest = text + strcspn(text, " \t");
    const char *tab = strchr(rest, '\t');
    uint64_t numbers[FAI_NUMBERS] = {0};
    listed->has_length = lines_numbers(tab != NULL ? tab : rest, numbers, FAI_NUMBERS) > 0;
    listed->length = numbers[0];
    *rest = '\0';
    return text;
}

static bool read_length(struct list *list, const struct row *row, struct listed *listed)
{
    const char *cell = row->count > list->length_column ? row->cells[list->length_column] : "";
    listed->has_length = lines_numbers(cell, &listed->length, 1) == 1;
    if (listed->has_length || *cell == '\0')
        return true;
    if (row->divider == ' ' && list->labels->cut_line == 0)
        list->labels->cut_line = list->lines->number;
    return !consists_of((const uint8_t *)cell, strlen(cell), "0123456789,.'+-Ee ") ||
           !is_digit(*cell) ||
           lines_refuse(list->lines, "the length is no exact whole number; write it in full, "
                                     "without thousands separators");
}

// A .fai file gives four numbers after a name, even one that starts with `#`.
static bool is_remark(const char *text)
{
    return *text == '#' && !resembles_fai((const uint8_t *)text, strlen(text));
}

static bool take_line(void *context, struct lines *lines)
{
    struct list *list = context;
    list->lines = lines;
    struct labels *labels = list->labels;
    struct error *error = list->lines->stream->error;
    char *text = list->lines->text + strspn(list->lines->text, " \t");
    struct listed listed = {.line = list->lines->number};
    struct row row = {.divider = list->divider};
    if (is_remark(text))
        return true;
    if (*text == '>') {
        row.cells[0] = read_title(text, &listed);
    } else {
        if (row.divider == 0)
            row.divider = find_divider(text);
        split(text, &row);
        size_t length_column = find_length_column(list, &row);
        if (length_column != SIZE_MAX)
            return take_header(list, &row, length_column);
        find_name_column(list, &row);
        // With no header, nothing says so for sure.
        bool counts_rows = list->divider == 0 && row.count > 1 && is_number(row.cells[0]) &&
                           *row.cells[1] != '\0' && !is_number(row.cells[1]) && row.divider != ' ';
        labels->numbered_rows += counts_rows;
        if (!read_length(list, &row, &listed))
            return false;
        if (list->name_column >= row.count)
            return lines_refuse(lines, "it has a row number, but no name");
        row.cells[0] = row.cells[list->name_column];
    }
    if (*row.cells[0] == '\0' && !listed.has_length)
        return true;
    struct listed *all =
        memory_grow(labels->listed, &labels->capacity, labels->count + 1, sizeof *all, error);
    if (all == NULL)
        return false;
    labels->listed = all;
    list->has_lengths |= listed.has_length;
    all[labels->count] = listed;
    return texts_append(&labels->names, row.cells[0], strlen(row.cells[0]), error) &&
           labels_end_name(labels, error);
}

static bool check_kind(struct stream *stream)
{
    size_t size = kind_sniff(stream);
    const struct kind *kind = kind_by_bytes(stream->at, size);
    if (kind == NULL || (kind->sign == 0 && kind != kind_by_signature(stream->at, size)))
        return true;
    return FAIL(
        stream->error, R2Z_FOREIGN, stream->name, "not a list of names, but %s%s", kind->name,
        kind->sign != 0 ? "; give the .fai file that samtools faidx or fqidx makes of it" : "");
}

bool labels_read_list(struct labels *labels, const char *path, struct error *error)
{
    struct list list = {.labels = labels, .length_column = 1};
    labels->list = stream_name(path);
    return list_file_read(path, (struct list_file){check_kind, lines_next, take_line, &list},
                          error);
}
