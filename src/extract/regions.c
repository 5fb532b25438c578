// Reads regions and looks their names up.
#include "extract/regions.h"

#include <fnmatch.h>

#include "base/io/table.h"

// BED's columns. Its fourth is a width only under such a heading.
enum { NAME, START, END, WIDTH, STRAND = 5 };

static const char name_headings[] = "chrom,chr,chromosome,seqnames,region,regions," TABLE_NAMES;

// What a text says: a name, and perhaps a range.
struct reading {
    enum lookup found;
    uint64_t string;
    const char *text, *range; // from the name on, and null for the whole string
    size_t size;              // of the region in `text`
    bool is_twofold;          // it is a name, and a range of another too
};

static enum lookup find(struct regions *self, const char *name, size_t size, uint64_t *string)
{
    char *copy = memory_new(size + 1, 1, self->error);
    enum lookup found = LOOKUP_FAILED;
    if (copy != NULL && self->error->status == R2Z_OK)
        found = grouping_find(&self->names, memcpy(copy, name, size), string, self->error);
    memory_free(copy);
    return found;
}

static struct reading read_region(struct regions *self, const char *text, size_t size)
{
    struct reading whole = {.text = text, .size = size}, ranged = whole;
    const char *brace = *text == '{' ? memrchr(text, '}', size) : NULL;
    const char *colon = memrchr(text, ':', size);
    if (brace != NULL && (brace + 1 == text + size || brace + 1 == colon)) {
        ranged.range = brace + 1 == colon ? colon + 1 : NULL;
        ranged.found = find(self, text + 1, (size_t)(brace - text) - 1, &ranged.string);
        if (ranged.found != LOOKUP_UNKNOWN)
            return ranged;
    }
    whole.found = find(self, text, size, &whole.string);
    if (colon == NULL)
        return whole;
    ranged.range = colon + 1;
    ranged.found = find(self, text, (size_t)(colon - text), &ranged.string);
    whole.is_twofold = ranged.found > LOOKUP_UNKNOWN;
    return whole.found != LOOKUP_UNKNOWN ? whole : ranged;
}

// A FASTA title has its name up to a blank, and then any words.
static struct reading read_text(struct regions *self, const char *text)
{
    struct reading spelling = read_region(self, text, strlen(text));
    return spelling.found == LOOKUP_UNKNOWN && *text == '>'
               ? read_region(self, text + 1, strcspn(text + 1, " \t"))
               : spelling;
}

// Reads 1500, 1,500, 1.5k or 1.5e3. With no bytes it leaves the number as it is.
static bool read_position(const char *text, size_t size, uint64_t *number)
{
    static const char prefixes[] = "kKmMgG";
    char plain[64], *end = plain;
    for (size_t i = 0; i < size && size < sizeof plain - 2; i++) {
        const char *prefix = strchr(prefixes, text[i]);
        if (prefix != NULL && i + 1 == size)
            end += sprintf(end, "e%d", 3 * ((int)(prefix - prefixes) / 2 + 1));
        else if (text[i] != ',' || i == 0)
            *end++ = text[i];
    }
    *end = '\0';
    return size == 0 || decimal_read(plain, number) == DECIMAL_WHOLE;
}

static bool read_range(struct reading spelling, uint64_t *first, uint64_t *last)
{
    const char *range = spelling.range, *end = spelling.text + spelling.size, *dash = range;
    // A dash after `e` belongs to an exponent.
    while (dash < end && (*dash != '-' || dash[-1] == 'e' || dash[-1] == 'E'))
        dash++;
    return read_position(range, (size_t)(dash - range), first) &&
           (dash == end || read_position(dash + 1, (size_t)(end - dash - 1), last)) && *first > 0 &&
           *first <= *last;
}

// The row is null for a region that no file holds.
#define REFUSE(self, row, text, cause, status, format, ...)                                        \
    ((row) != NULL ? TABLE_FAIL_WITH(row, cause, "'%.200s': " format, text, __VA_ARGS__)           \
                   : FAIL_WITH((self)->error, cause, status, NULL, "region '%.200s': " format,     \
                               text, __VA_ARGS__))

static bool check_found(const struct regions *self, const struct table_row *row, const char *text,
                        enum lookup found)
{
    bool is_unknown = found == LOOKUP_UNKNOWN;
    return found == LOOKUP_FOUND ||
           REFUSE(self, row, text, is_unknown ? R2Z_CAUSE_NO_SUCH_NAME : R2Z_CAUSE_SHARED_NAME,
                  R2Z_DATA, "%s that name", is_unknown ? "no string has" : "several strings have");
}

// The title has the string's name as it is, even if that was given with escapes. Those are undone
// only in a name that fits a line.
static bool add(struct regions *self, struct region region, const char *title, size_t size,
                const char *range, size_t range_size)
{
    struct texts *titles = &self->titles;
    region.title = titles->size;
    if (!MEMORY_APPEND(self, items, self->error, region))
        return false;
    char name[LINE_BYTES + 1] = "", plain[LINE_BYTES + 1];
    strncat(name, title, size <= LINE_BYTES ? size : 0);
    if (strings_are_named(self->index) && escape_undo(plain, sizeof plain, name) &&
        name_set_find(&self->names.set, name) == NULL)
        size = strlen(title = plain);
    return texts_append(titles, title, size, self->error) &&
           texts_append(titles, range, range_size, self->error) &&
           texts_append(titles, "", 1, self->error);
}

// As in samtools, a range may end past its string, and so ask for the rest of it.
static bool add_text(struct regions *self, const struct table_row *row, const char *text)
{
    struct reading spelling = read_text(self, text);
    uint64_t first = 1, last = UINT64_MAX;
    if (spelling.is_twofold)
        return REFUSE(self, row, text, R2Z_CAUSE_OTHER, R2Z_DATA,
                      "it is both a name and a range of another; put the name in braces, as in %s",
                      "{NAME}:FROM-TO");
    if (!check_found(self, row, text, spelling.found))
        return false;
    if (spelling.range != NULL && !read_range(spelling, &first, &last))
        return REFUSE(self, row, text, R2Z_CAUSE_OTHER, R2Z_USAGE,
                      "a range is FROM-TO, in whole numbers with %s", "1 <= FROM <= TO");
    uint64_t length = strings_length(self->index, spelling.string);
    if (first > max_u64(length, 1))
        return REFUSE(self, row, text, R2Z_CAUSE_OTHER, R2Z_DATA,
                      "it starts past the end of its string, which has %" PRIu64 " symbols",
                      length);
    size_t size =
        spelling.range != NULL ? (size_t)(spelling.range - 1 - spelling.text) : spelling.size;
    return add(self, (struct region){spelling.string, first - 1, .to = min_u64(last, length)},
               spelling.text, size, spelling.text + size, spelling.size - size);
}

static bool read_strand(const struct table_row *row, bool *is_other)
{
    const char *strand = row->columns[STRAND];
    *is_other = strcmp(strand, "-") == 0;
    if (*strand == '\0')
        return table_count_cells(row, "-") == (strcmp(row->columns[NAME], "-") == 0) ||
               lines_refuse(row->lines, "it has a `-`, but BED has its strand in the sixth column, "
                                        "as in `a 2 6 . 0 -`");
    return fnmatch("[-+.*]", strand, 0) == 0 ||
           TABLE_FAIL(row, "BED's sixth column is the strand, `+`, `-` or `.`, and not '%.40s'",
                      strand);
}

// A row of BED gets the title of the same region as samtools spells it.
static bool add_bed(struct regions *self, const struct table_row *row, struct region region)
{
    uint64_t length = strings_length(self->index, region.string), width;
    if (!table_number(row, row->columns[START], "the start", &region.from) ||
        !table_number(row, row->columns[END], "the end", &region.to) ||
        !read_strand(row, &region.other_strand))
        return false;
    // R's ranges count from 1, which their width shows.
    if (row->is_headed[WIDTH] && decimal_read(row->columns[WIDTH], &width) == DECIMAL_WHOLE)
        region.from -= region.from > 0 && width == region.to - region.from + 1;
    if (region.to < region.from)
        return lines_refuse(row->lines, "BED has a start and an end, with start <= end");
    if (region.to > length)
        return TABLE_FAIL(row,
                          "it ends past the end of its string, which has %" PRIu64
                          " symbols; check that it is of the same assembly",
                          length);
    char range[2 * NUMBER_BYTES];
    snprintf(range, sizeof range, ":%" PRIu64 "-%" PRIu64, region.from + 1, region.to);
    return add(self, region, row->columns[NAME], strlen(row->columns[NAME]), range, strlen(range));
}

// One of BED's settings for a genome browser.
static bool is_setting(const char *line)
{
    return fnmatch("track [a-z]*=*", line, 0) == 0 || fnmatch("browser [a-z]*", line, 0) == 0;
}

static bool is_region(void *context, const char *text)
{
    struct reading spelling = read_text(context, text);
    uint64_t first = 1, last = UINT64_MAX;
    return is_setting(text) || (spelling.found != LOOKUP_UNKNOWN &&
                                (spelling.range == NULL || read_range(spelling, &first, &last)));
}

static bool take_row(void *context, const struct table_row *row)
{
    struct regions *self = context;
    const char *name = row->columns[NAME];
    if (is_setting(name) && read_text(self, name).found == LOOKUP_UNKNOWN)
        return true;
    struct region region = {0};
    enum lookup found = find(self, name, strlen(name), &region.string);
    if ((row->width == 1 && !row->is_headed[START]) || (*name == '>' && found == LOOKUP_UNKNOWN))
        return add_text(self, row, name);
    if (found == LOOKUP_UNKNOWN && is_region(self, name))
        return lines_refuse(row->lines, "it has further cells after a region");
    if (!check_found(self, row, row->has_header || row->separator == '\t' ? name : row->line,
                     found))
        return false;
    // A name and its string's length, as an index lists them, stand for the whole string.
    uint64_t length = strings_length(self->index, region.string);
    bool has_end = decimal_read(row->columns[END], &region.to) != DECIMAL_NONE;
    const char *size = row->columns[row->has_header ? WIDTH : START];
    if (!has_end && !row->is_headed[START] && (row->has_header || row->separator == '\t') &&
        decimal_read(size, &region.to) == DECIMAL_WHOLE && region.to == length)
        return add(self, region, name, strlen(name), "", 0);
    if (!has_end || decimal_read(row->columns[START], &region.from) == DECIMAL_NONE)
        return TABLE_FAIL(row,
                          "it is no name, region or BED; write %.200s:FROM-TO, or the name, a "
                          "start from 0 and an end",
                          name);
    return add_bed(self, row, region);
}

bool regions_find(struct regions *regions, const r2z_index *index, const char *const *texts,
                  size_t count, const r2z_extract_options *options, struct error *error)
{
    *regions = (struct regions){.index = index, .error = error};
    struct table table = {{[NAME] = name_headings,
                           [START] = "start,chromStart",
                           [END] = "end,chromEnd,stop",
                           [WIDTH] = TABLE_LENGTHS,
                           [STRAND] = "strand"},
                          .needed = 1,
                          .is_name = is_region,
                          .take = take_row,
                          .context = regions};
    bool ok = strings_check_whole(index, NULL, error) &&
              grouping_make(&regions->names, index,
                            strings_are_named(index) ? R2Z_BY_NAME : R2Z_BY_STRING, NULL, error);
    for (size_t i = 0; ok && i < options->region_file_count; i++)
        ok = table_read_file(options->region_files[i], &table, error);
    for (size_t i = 0; ok && i < count; i++)
        ok = add_text(regions, NULL, texts[i]);
    return ok;
}

void regions_free(struct regions *regions)
{
    memory_free(regions->items, regions->titles.bytes);
    grouping_free(&regions->names);
}
