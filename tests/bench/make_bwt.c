// Writes the run-length BWT of standard input as PREFIX.heads and PREFIX.len, without holding the
// text. The method is prefix-free parsing: cut the text into pieces that overlap by a window, sort
// the suffixes of the distinct pieces, and break ties by the suffixes of the sequence of pieces.
#include <divsufsort.h>
#include <stdbool.h>
#include <string.h>
#include <xxhash.h>

#include "tests/bench/support.h"

enum { WINDOW = 8, MEAN_PIECE = 128, SEPARATOR = 1, PADDING = 2 };
enum { MOST_BYTES = 1 << 30, MOST_PIECES = 1 << 28, SLOTS = 1 << 24 };

struct piece {
    uint32_t start, length; // in the dictionary
    uint32_t rank;
    uint32_t first_use, uses;
};

// A place where a piece stands: the rank of what follows it, and the byte before it.
struct use {
    uint32_t rank;
    uint8_t before;
};

static uint8_t *dictionary;
static uint32_t *owner; // the piece that each byte of the dictionary belongs to
static uint32_t *slots, *sequence;
static uint32_t dictionary_size, piece_count, sequence_size;
static struct piece *pieces;
static struct use *uses;
static FILE *heads, *lengths;

// The piece is the `length` bytes at the dictionary's end.
static void add_piece(uint32_t length)
{
    uint8_t *bytes = dictionary + dictionary_size;
    uint64_t slot = XXH3_64bits(bytes, length) % SLOTS;
    for (; slots[slot] != 0; slot = (slot + 1) % SLOTS) {
        const struct piece *known = &pieces[slots[slot] - 1];
        if (known->length == length && memcmp(dictionary + known->start, bytes, length) == 0)
            break;
    }
    if (piece_count == SLOTS / 2 || sequence_size == MOST_PIECES)
        errx(1, "too many pieces");
    if (slots[slot] == 0) {
        pieces[piece_count] = (struct piece){.start = dictionary_size, .length = length};
        bytes[length] = SEPARATOR;
        for (uint32_t i = 0; i <= length; i++)
            owner[dictionary_size++] = piece_count;
        slots[slot] = ++piece_count;
    }
    pieces[slots[slot] - 1].uses++;
    sequence[sequence_size++] = slots[slot] - 1;
    memmove(dictionary + dictionary_size, bytes + length - WINDOW, WINDOW);
}

// Returns the text's last byte.
static uint8_t cut_text(void)
{
    uint32_t length = 0;
    uint64_t window = 0;
    dictionary[length++] = PADDING;
    for (int byte; (byte = getchar_unlocked()) != EOF;) {
        if (byte <= PADDING || dictionary_size + length > MOST_BYTES - 4 * WINDOW)
            errx(1, "the text holds a byte below 3, or repeats too little");
        dictionary[dictionary_size + length++] = (uint8_t)byte;
        window = window << 8 | (uint8_t)byte;
        if (length > WINDOW && (window * UINT64_C(0x9e3779b97f4a7c15) >> 40) % MEAN_PIECE == 0) {
            add_piece(length);
            length = WINDOW;
        }
    }
    memset(dictionary + dictionary_size + length, PADDING, WINDOW);
    add_piece(length + WINDOW);
    return (uint8_t)window;
}

static int32_t *sort_suffixes(const uint8_t *bytes, uint32_t size)
{
    int32_t *suffixes = reserve(size, sizeof *suffixes);
    if (divsufsort(bytes, suffixes, (int32_t)size) != 0)
        errx(1, "divsufsort failed");
    return suffixes;
}

static void add_use(uint32_t at, uint32_t rank)
{
    struct piece *piece = &pieces[sequence[at]];
    const struct piece *previous = &pieces[sequence[at > 0 ? at - 1 : 0]];
    uses[piece->first_use + piece->uses++] =
        (struct use){rank, dictionary[previous->start + previous->length - WINDOW - 1]};
}

static void list_uses(const int32_t *sorted)
{
    for (uint32_t i = 0, rank = 0, total = 0; i < dictionary_size; i++) {
        struct piece *piece = &pieces[owner[sorted[i]]];
        if (piece->start == (uint32_t)sorted[i]) {
            piece->rank = rank++;
            piece->first_use = total;
            total += piece->uses;
            piece->uses = 0;
        }
    }
    uint8_t *digits = reserve(sequence_size, 3);
    for (uint32_t i = 0; i < 3 * sequence_size; i++)
        digits[i] = (uint8_t)(pieces[sequence[i / 3]].rank >> (16 - i % 3 * 8));
    const int32_t *suffixes = sort_suffixes(digits, 3 * sequence_size);
    add_use(sequence_size - 1, 0);
    for (uint32_t i = 0; i < 3 * sequence_size; i++)
        if (suffixes[i] > 0 && suffixes[i] % 3 == 0)
            add_use((uint32_t)suffixes[i] / 3 - 1, i + 1);
}

// A count of 0 writes the pending run.
static void put(uint8_t byte, uint64_t count)
{
    static uint8_t head;
    static uint64_t length;
    if (length > 0 && (byte != head || count == 0)) {
        putc(head == PADDING ? 0 : head, heads);
        for (int i = 0; i < 5; i++)
            putc((uint8_t)(length >> 8 * i), lengths);
        length = 0;
    }
    head = byte;
    length += count;
}

static int by_rank(const void *a, const void *b)
{
    return ((const struct use *)a)->rank < ((const struct use *)b)->rank ? -1 : 1;
}

// Writes the bytes before every use of some equal suffixes of the dictionary.
static void put_group(const int32_t *group, uint32_t size, struct use *merged)
{
    bool uniform = true;
    uint32_t total = 0;
    for (uint32_t i = 0; i < size; i++) {
        uint8_t before = dictionary[group[i] - 1];
        uniform = uniform && before != SEPARATOR && before == dictionary[group[0] - 1];
        total += pieces[owner[group[i]]].uses;
    }
    if (uniform) {
        put(dictionary[group[0] - 1], total);
        return;
    }
    for (uint32_t i = 0, count = 0; i < size; i++) {
        const struct piece *piece = &pieces[owner[group[i]]];
        for (uint32_t k = 0; k < piece->uses; k++, count++) {
            merged[count] = uses[piece->first_use + k];
            if (dictionary[group[i] - 1] != SEPARATOR)
                merged[count].before = dictionary[group[i] - 1];
        }
    }
    qsort(merged, total, sizeof *merged, by_rank);
    for (uint32_t i = 0; i < total; i++)
        put(merged[i].before, 1);
}

static uint32_t suffix_length(int32_t at)
{
    return pieces[owner[at]].start + pieces[owner[at]].length - (uint32_t)at;
}

int main(int argc, char **argv)
{
    if (argc != 2)
        errx(2, "usage: make-bwt PREFIX < TEXT");
    dictionary = reserve(MOST_BYTES, 1);
    owner = reserve(MOST_BYTES, sizeof *owner);
    slots = reserve(SLOTS, sizeof *slots);
    pieces = reserve(SLOTS, sizeof *pieces);
    sequence = reserve(MOST_PIECES, sizeof *sequence);
    uses = reserve(MOST_PIECES, sizeof *uses);
    struct use *merged = reserve(MOST_PIECES, sizeof *merged);
    uint8_t last = cut_text();
    const int32_t *sorted = sort_suffixes(dictionary, dictionary_size);
    list_uses(sorted);

    heads = open_with_suffix(argv[1], ".heads", "wb");
    lengths = open_with_suffix(argv[1], ".len", "wb");
    put(last, 1);
    for (uint32_t i = 0, end = 1; i < dictionary_size; i = end++) {
        uint32_t length = suffix_length(sorted[i]);
        if (sorted[i] == 0 || length <= WINDOW)
            continue;
        while (end < dictionary_size && suffix_length(sorted[end]) == length &&
               memcmp(dictionary + sorted[i], dictionary + sorted[end], length) == 0)
            end++;
        put_group(sorted + i, end - i, merged);
    }
    put(0, 0);
    if (fclose(heads) != 0 || fclose(lengths) != 0)
        err(1, "%s", argv[1]);
    return 0;
}
