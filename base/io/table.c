// Finds the header in a preview of the file's start, and then reads the rows below it.
#include "base/io/table.h"

#include <fnmatch.h>
#include <strings.h>

enum { PREVIEW_BYTES = 1 << 16, NO_PLACE = TABLE_CELLS };

// What the header says.
struct layout {
    uint64_t header_line; // 0 if there is none
    char separator;       // 0 if each line shows its own
    size_t most_cells;    // of a row
    size_t row_numbers;   // the cells that those take: 0 or 1
    size_t places[TABLE_COLUMNS];
    bool is_headed[TABLE_COLUMNS];
};

static bool is_name(const struct table *table, const char *text)
{
    return table->is_name != NULL && *text != '\0' && strchr(text, '\t') == NULL &&
           table->is_name(table->context, text);
}

static bool is_number(const struct table_row *row, size_t cell)
{
    return cell < row->count && decimal_read(row->cells[cell], &(uint64_t){0}) != DECIMAL_NONE;
}

bool table_has_number(const struct table_row *row)
{
    size_t cell = 0;
    while (cell < row->count && !is_number(row, cell))
        cell++;
    return cell < row->count;
}

size_t table_count_cells(const struct table_row *row, const char *text)
{
    size_t count = 0;
    for (size_t cell = 0; cell < row->count; cell++)
        count += strcmp(row->cells[cell], text) == 0;
    return count;
}

// Copies what stands between the quote at `text` and its closing one, where a quote is written as
// "" or, by R, as \". Returns the cell's end, or null if no closing quote ends the cell.
static const char *unquote(const char *text, char separator, char **to)
{
    char *copy = *to;
    for (text++; *text != '\0'; *copy++ = *text++) {
        if ((*text == '"' || *text == '\\') && text[1] == '"') {
            text++;
        } else if (*text == '"') {
            for (text++; *text != separator && is_blank((uint8_t)*text);)
                text++;
            if (*text != '\0' && *text != separator)
                return NULL;
            *to = copy;
            return text;
        }
    }
    return NULL;
}

// Copies a cell as it stands, without its last blanks, and returns its end.
static const char *copy_cell(const char *text, char separator, char **to)
{
    const char *end = strchrnul(text, separator);
    size_t size = (size_t)(end - text);
    while (size > 0 && is_blank((uint8_t)text[size - 1]))
        size--;
    *to = mempcpy(*to, text, size);
    return end;
}

static void split(const struct table *table, struct table_row *row, const char *text,
                  char separator)
{
    char *to = row->bytes;
    row->separator = separator;
    row->count = 0;
    for (size_t i = 0; i < TABLE_CELLS; i++, text++) {
        while (*text == ' ' || (*text == '\t' && separator != '\t'))
            text++;
        char *cell = row->cells[i] = to;
        const char *end = copy_cell(text, separator, &to), *quoted_end = NULL;
        *to = '\0';
        if (*text == '"' && !is_name(table, cell)) {
            to = cell;
            quoted_end = unquote(text, separator, &to);
            end = quoted_end != NULL ? quoted_end : copy_cell(text, separator, &to);
        }
        *to++ = '\0';
        row->is_quoted = i == 0 ? quoted_end != NULL : row->is_quoted;
        row->count = *cell != '\0' ? i + 1 : row->count;
        if (*(text = end) == '\0')
            break;
    }
}

// A name may hold the other separators, so one that a number follows is the best, and then one that
// follows a closing quote.
static void split_by_best(const struct table *table, struct table_row *row, const char *text)
{
    char best = '\t';
    bool has_tab = strchr(text, '\t') != NULL;
    for (const char *each = ",; "; !has_tab && *each != '\0'; each++) {
        if (strchr(text, *each) == NULL)
            continue;
        split(table, row, text, *each);
        if (row->is_quoted || is_number(row, 1))
            return;
        if (best == '\t')
            best = *each;
    }
    split(table, row, text, best);
}

// Reads the next line that has a cell.
static bool next_row(const struct table *table, struct lines *lines, char separator,
                     struct table_row *row)
{
    for (row->count = 0; row->count == 0 && lines_whole(lines);) {
        char *text = lines->text, *end = text + strlen(text);
        while (end > text && is_blank((uint8_t)end[-1]))
            end--;
        // Only a name itself tells whether the blanks around it are its own.
        bool has_blanks = *end != '\0' || *text == ' ';
        bool is_bare = !has_blanks || !is_name(table, text);
        if (is_bare)
            *end = '\0';
        row->line = text + (is_bare ? strspn(text, " \t") : 0);
        row->lines = lines;
        if (is_name(table, row->line)) {
            row->cells[0] = memcpy(row->bytes, row->line, strlen(row->line) + 1);
            row->count = 1, row->separator = '\t', row->is_quoted = false;
        } else if (separator != 0) {
            split(table, row, text, separator);
        } else {
            split_by_best(table, row, text);
        }
    }
    return row->count > 0;
}

// A spreadsheet's errors, such as #N/A and #DIV/0!, stand where data has been lost.
static bool is_remark(const struct table *table, const struct table_row *row)
{
    const char *first = row->cells[0];
    if (*row->line != '#' || row->is_quoted)
        return false;
    bool is_error = strcmp(first, "#N/A") == 0 || fnmatch("#[A-Z][A-Z][A-Z]*[?!]", first, 0) == 0;
    bool is_prose = row->separator == ' ' && !is_number(row, 1);
    return is_prose || !((is_error && is_number(row, 1)) || is_name(table, first));
}

// Where the cell stands among a column's headings, or null.
static const char *find_heading(const char *headings, const char *cell)
{
    cell += strspn(cell, "# ");
    for (const char *word = headings; word != NULL && *word != '\0'; word += *word == ',') {
        if (strcspn(word, ",") == strlen(cell) && strncasecmp(word, cell, strlen(cell)) == 0)
            return word;
        word += strcspn(word, ",");
    }
    return NULL;
}

bool table_is_heading(const char *headings, const char *cell)
{
    return find_heading(headings, cell) != NULL;
}

// Whether the row is a header by its words. Prose and names hold such words too, so a remark or a
// line of bare words must start with two, and a lone one must be the first row.
static bool has_headings(const struct table *table, const struct table_row *row, bool is_first)
{
    bool is_prose = *row->line == '#' || (row->separator == ' ' && !row->is_quoted);
    size_t found = 0;
    for (size_t i = 0; i < row->count && (!is_prose || i < 2); i++)
        for (size_t column = 0; column < TABLE_COLUMNS; column++)
            found += table_is_heading(table->headings[column], row->cells[i]);
    bool may_be_name = table->takes_any_name && strcasecmp(row->cells[0], "name") != 0;
    return found > is_prose && (row->count > 1 || (is_first && !may_be_name));
}

// R's write.table gives its row names no heading.
static bool lacks_first_heading(const struct table_row *header, const struct table_row *next)
{
    return next->count == header->count + 1 && *header->cells[0] != '#' &&
           (next->is_quoted || (is_number(next, 0) && header->count > 1) ||
            strcmp(next->cells[0], "1") == 0);
}

// Whether the row is a header by its shape: that of R's or pandas' own headings, or words above a
// row of as many cells that has a number.
static bool has_header_shape(const struct table *table, const struct table_row *row,
                             const struct table_row *next)
{
    if (lacks_first_heading(row, next))
        return strcmp(next->cells[0], "1") == 0;
    if (row->count == 1)
        return table_is_heading(TABLE_UNNAMED, row->line) && !table->takes_any_name;
    return next->count == row->count && next->separator == row->separator &&
           (row->separator == ' ' && !row->is_quoted ? is_number(next, 1) : table_has_number(next));
}

static void lay_out(const struct table *table, const struct table_row *header,
                    const struct table_row *next, struct layout *layout)
{
    size_t shift = lacks_first_heading(header, next), cells = header->count + shift, headed = 0;
    bool is_taken[TABLE_CELLS + TABLE_COLUMNS] = {false};
    for (size_t column = 0; column < TABLE_COLUMNS; column++) {
        const char *best = NULL;
        for (size_t i = 0; i < header->count; i++) {
            const char *word = find_heading(table->headings[column], header->cells[i]);
            if (word != NULL && (best == NULL || word < best)) {
                best = word;
                layout->places[column] = i + shift;
            }
        }
        layout->is_headed[column] = best != NULL;
        is_taken[layout->places[column]] |= best != NULL;
        headed += best != NULL;
    }
    // pandas and R read their own row numbers back under these headings.
    const char *first = header->cells[0];
    bool is_unnamed = *first == '\0' || table_is_heading("Unnamed: 0,index,X,...1", first);
    layout->row_numbers =
        (shift > 0 || is_unnamed) && is_number(next, 0) && cells > headed + !layout->is_headed[0];
    // A header that is a remark too may name just the first columns, as BED's often does.
    bool is_remark = *header->line == '#';
    for (size_t column = 0, free = layout->row_numbers; column < TABLE_COLUMNS; column++) {
        if (layout->is_headed[column])
            continue;
        while (is_taken[free])
            free++;
        if (column < table->needed || headed == 0)
            layout->places[column] = free++;
        else if (!is_remark || column < cells)
            layout->places[column] = NO_PLACE;
    }
    if (!is_remark) {
        layout->separator = (shift > 0 ? next : header)->separator;
        layout->most_cells = cells;
    }
}

static void find_header(const struct table *table, struct stream *stream, struct layout *layout)
{
    struct stream start = stream_preview(stream, PREVIEW_BYTES, &(struct error){0});
    struct lines lines = {.stream = &start};
    struct table_row row, next;
    for (bool is_first = true; next_row(table, &lines, 0, &row);) {
        // pandas numbers the columns that have no names, after an empty heading for its rows.
        bool is_numbered = row.count > 1 && *row.cells[0] == '\0' && strcmp(row.cells[1], "0") == 0;
        bool is_data =
            is_number(&row, 0) || (is_number(&row, 1) && !is_numbered) || is_name(table, row.line);
        bool is_wordy = is_numbered || !table_has_number(&row);
        bool is_header = !is_data && is_wordy && has_headings(table, &row, is_first);
        if (!is_header && is_remark(table, &row))
            continue;
        if (is_data || (!is_header && is_name(table, row.cells[0])))
            return;
        struct stream rest = start;
        struct lines below = {.stream = &rest};
        bool shows_separator = is_header && row.count > 1 && *row.line != '#';
        while (next_row(table, &below, (char)(shows_separator ? row.separator : 0), &next) &&
               is_remark(table, &next))
            continue;
        if (is_header || (is_wordy && has_header_shape(table, &row, &next))) {
            layout->header_line = lines.number;
            lay_out(table, &row, &next, layout);
            return;
        }
        is_first = false;
    }
}

bool table_read_stream(struct stream *stream, const struct table *table)
{
    struct layout layout = {.most_cells = TABLE_CELLS, .places = {0, 1, 2, 3, 4, 5}};
    struct lines lines;
    if (!lines_open(&lines, stream))
        return false;
    find_header(table, stream, &layout);
    struct table_row row = {.has_header = layout.header_line > 0};
    memcpy(row.is_headed, layout.is_headed, sizeof row.is_headed);
    while (next_row(table, &lines, layout.separator, &row)) {
        // Without a header, tabs that only stand before a line indent it.
        if (!row.has_header && *row.cells[0] == '\0' && strchr(row.line, '\t') == NULL)
            split_by_best(table, &row, row.line);
        if (row.count == 0 || lines.number <= layout.header_line || is_remark(table, &row))
            continue;
        if (row.count > layout.most_cells)
            return TABLE_FAIL(&row, "it has %zu cells, which is more than the header has",
                              row.count);
        for (size_t i = 0; i < TABLE_COLUMNS; i++)
            row.columns[i] = layout.places[i] < row.count ? row.cells[layout.places[i]] : "";
        row.width = row.count - layout.row_numbers;
        if (!table->take(table->context, &row))
            return false;
    }
    // `is_name` may have failed.
    return !lines.failed && stream->error->status == R2Z_OK;
}

bool table_read_file(const char *path, const struct table *table, struct error *error)
{
    struct stream stream;
    bool ok = stream_open(&stream, path, error) && unpack_stream(&stream) &&
              table_read_stream(&stream, table);
    stream_close(&stream);
    return ok;
}

bool table_number(const struct table_row *row, const char *cell, const char *what, uint64_t *number)
{
    enum decimal kind = decimal_read(cell, number);
    if (kind == DECIMAL_WHOLE)
        return true;
    if (kind == DECIMAL_TOO_LARGE)
        return TABLE_FAIL(row, "%s overflows 64 bits", what);
    if (*cell == '\0')
        return TABLE_FAIL(row, "%s is missing", what);
    return TABLE_FAIL(
        row, "expected an exact whole number as %s, but found '%.40s'; %s", what, cell,
        *cell >= '0' && *cell <= '9' ? "write it in full, without thousands separators"
                                     : "if the line is a title or a remark, start it with `# `");
}
