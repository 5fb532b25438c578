// The one reader of tables and lists, as people type them and as R, pandas and spreadsheets save
// them.
//
// Names    A line that the caller knows as a name is one cell, whatever it looks like.
// Cells    Any other line is cut at tabs, or else at commas, semicolons or blanks. A cell loses the
//          blanks and the double quotes around it. A line without a cell is skipped.
// Remarks  A line that starts with `#` is skipped, unless it is a name or the row of one.
// Header   It stands above the first row of data. Its headings place the
//          columns, and titles above it and a first column of row numbers are skipped.
#ifndef BASE_IO_TABLE_H
#define BASE_IO_TABLE_H

#include <stdint.h>

#include "base/io/lines.h"

enum { TABLE_COLUMNS = 6, TABLE_CELLS = 256 };

// It is valid until `take` returns.
struct table_row {
    const char *columns[TABLE_COLUMNS]; // the cell in each of the caller's columns, or else ""
    bool is_headed[TABLE_COLUMNS];      // a heading has placed that column
    bool has_header;
    size_t width; // its cells, without a row number

    const struct lines *lines;
    const char *line; // without the blanks around it
    char separator;   // a space stands for any blanks
    bool is_quoted;   // its first cell is
    size_t count;     // of all its cells, up to the last that is not empty
    char *cells[TABLE_CELLS];
    char bytes[LINE_BYTES + 1];
};

struct table {
    // For each column, its possible headings between commas, the best first; or null.
    const char *headings[TABLE_COLUMNS];
    size_t needed; // so many of the first columns are there even if a header does not name them
    // The table gives the names, so a first line of one word is a row, unless that is `name`.
    bool takes_any_name;
    bool (*is_name)(void *context, const char *text);         // may be null
    bool (*take)(void *context, const struct table_row *row); // false stops, with the error set
    void *context;
};

// Headings for the columns of strings' names and lengths.
#define TABLE_NAMES                                                                                \
    "name,names,string,seqid,contig,chrom,chr,id,genome,isolate,strain,sample,haplotype,sequence"
#define TABLE_LENGTHS "length,len,size,bp,bases,width"
// The lines that R writes above a lone column without a name.
#define TABLE_UNNAMED "\"x\",\"V1\",V1"

bool table_is_heading(const char *headings, const char *cell);

// Passes each row to `take`.
bool table_read_stream(struct stream *stream, const struct table *table);

// The same for a path or "-", however the file is compressed.
bool table_read_file(const char *path, const struct table *table, struct error *error);

// As FAIL, for a fault in this row. The format is a literal, with at least one conversion.
#define TABLE_FAIL_WITH(row, cause, format, ...)                                                   \
    FAIL_WITH((row)->lines->stream->error, cause, R2Z_DATA, (row)->lines->stream->name,            \
              "line %" PRIu64 ": " format, (row)->lines->number, __VA_ARGS__)
#define TABLE_FAIL(row, ...) TABLE_FAIL_WITH(row, R2Z_CAUSE_OTHER, __VA_ARGS__)

// Reads a cell of this row as a whole number, or refuses the row. `what` is such as "the length".
bool table_number(const struct table_row *row, const char *cell, const char *what,
                  uint64_t *number);

// Whether any cell is a number, and how many are this text.
bool table_has_number(const struct table_row *row);
size_t table_count_cells(const struct table_row *row, const char *text);

// Whole numbers as R, NumPy and spreadsheets write them, such as 3.0 or 1.5e+03, read exactly.

enum decimal {
    DECIMAL_NONE, // the text is no number
    DECIMAL_WHOLE,
    DECIMAL_INEXACT, // a fraction, or perhaps rounded, or perhaps with a thousands separator
    DECIMAL_TOO_LARGE
};

// Reads the whole text, which has no sign.
enum decimal decimal_read(const char *text, uint64_t *number);

#endif
