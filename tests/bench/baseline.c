// What r2z is measured against. It shares no code with the product.
//   baseline walk < MOVES
//     Prints the seconds of one serial LF walk without output. The table is that of
//     `r2z-dump --section moves`, whose balanced rows gave the fastest walk of those tried.
//   baseline reversed|forward PREFIX FILE
//     Inverts PREFIX.heads and PREFIX.len, parses, and writes the lengths as 32-bit words.
#include <stdbool.h>
#include <string.h>
#include <time.h>

#include "tests/bench/support.h"
#include "tests/support/suffix_parser.h"

enum { MOST_ROWS = 1 << 28 };

struct row {
    uint32_t to_row;
    uint16_t to_offset;
    uint16_t length;
};

static struct row *rows;
static uint8_t *symbols;
static uint64_t row_count, n;

static void read_rows(const char *prefix)
{
    FILE *heads = open_with_suffix(prefix, ".heads", "rb");
    FILE *lengths = open_with_suffix(prefix, ".len", "rb");
    fseek(heads, 0, SEEK_END);
    size_t r = (size_t)ftell(heads);
    rewind(heads);
    uint64_t *runs = reserve(r, sizeof *runs);
    for (size_t i = 0; i < r; n += runs[i++])
        for (int k = 0; k < 5; k++)
            runs[i] |= (uint64_t)getc_unlocked(lengths) << 8 * k;

    // Short rows bound the skips.
    uint64_t cap = r == 0 || 64 * n / r > UINT16_MAX ? UINT16_MAX : 64 * n / r;
    rows = reserve(r + n / cap, sizeof *rows);
    symbols = reserve(r + n / cap, 1);
    for (size_t i = 0; i < r; i++) {
        uint8_t symbol = (uint8_t)getc_unlocked(heads);
        for (; runs[i] > 0; runs[i] -= rows[row_count++].length) {
            rows[row_count].length = (uint16_t)(runs[i] < cap ? runs[i] : cap);
            symbols[row_count] = symbol;
        }
    }
    munmap(runs, r * sizeof *runs);
    fclose(heads);
    fclose(lengths);
}

static void read_table(void)
{
    rows = reserve(MOST_ROWS, sizeof *rows);
    symbols = reserve(MOST_ROWS, 1);
    for (char line[128]; fgets(line, sizeof line, stdin) != NULL; n += rows[row_count++].length) {
        unsigned long fields[4];
        char *at = line;
        for (int i = 0; i < 4; i++)
            fields[i] = strtoul(at, &at, 10);
        if (row_count == MOST_ROWS || fields[0] > UINT8_MAX || fields[1] > UINT16_MAX)
            errx(1, "the table does not fit 8-byte rows");
        symbols[row_count] = (uint8_t)fields[0];
        rows[row_count] =
            (struct row){(uint32_t)fields[2], (uint16_t)fields[3], (uint16_t)fields[1]};
    }
    if (n == 0)
        errx(1, "the table is empty");
}

// Each symbol's images follow each other in F, so one cursor for each symbol finds them all.
static void link_rows(void)
{
    uint64_t counts[256] = {0};
    uint64_t row[257] = {0};
    uint64_t offset[257] = {0};
    for (uint64_t i = 0; i < row_count; i++)
        counts[symbols[i]] += rows[i].length;
    for (int c = 0; c < 256; c++) {
        row[c + 1] = row[c];
        offset[c + 1] = offset[c] + counts[c];
        while (row[c + 1] < row_count && offset[c + 1] >= rows[row[c + 1]].length)
            offset[c + 1] -= rows[row[c + 1]++].length;
    }
    for (uint64_t i = 0; i < row_count; i++) {
        uint8_t c = symbols[i];
        while (offset[c] >= rows[row[c]].length)
            offset[c] -= rows[row[c]++].length;
        rows[i].to_row = (uint32_t)row[c];
        rows[i].to_offset = (uint16_t)offset[c];
        offset[c] += rows[i].length;
    }
}

// With a null text it only walks. The walk must end on the terminator.
static inline __attribute__((always_inline)) void walk(uint8_t *text, int64_t stride)
{
    const struct row *table = rows;
    const uint8_t *heads = symbols;
    const struct row *row = table;
    uint32_t offset = 0;
    for (uint64_t left = n - 1; left > 0; left--) {
        if (text != NULL) {
            *text = heads[row - table];
            text += stride;
        }
        offset += row->to_offset;
        for (row = table + row->to_row; offset >= row->length; row++)
            offset -= row->length;
    }
    if (heads[row - table] != 0)
        errx(1, "the walk did not end on the terminator");
}

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

int main(int argc, char **argv)
{
    if (argc != (argc > 1 && strcmp(argv[1], "walk") == 0 ? 2 : 4))
        errx(2, "usage: baseline walk < MOVES | baseline reversed|forward PREFIX FILE");
    if (argc == 2) {
        read_table();
        double start = now();
        walk(NULL, 0);
        printf("%.6f\n", now() - start);
        return 0;
    }
    read_rows(argv[2]);
    link_rows();
    if (n < 2 || n > INT32_MAX - 2)
        errx(1, "the text is empty, or too long for 32-bit suffix arrays");
    bool forward = strcmp(argv[1], "forward") == 0;
    uint8_t *text = reserve(n, 1);
    walk(forward ? text + n - 2 : text, forward ? -1 : 1);
    munmap(rows, row_count * sizeof *rows);
    int32_t *work = reserve(3 * n, sizeof *work);
    size_t phrases = (size_t)suffix_parse(text, (int32_t)(n - 1), work);
    FILE *file = open_with_suffix(argv[3], "", "wb");
    if (fwrite(work, sizeof *work, phrases, file) != phrases || fclose(file) != 0)
        err(1, "%s", argv[3]);
    return 0;
}
