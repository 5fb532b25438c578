// The distinct pieces of a text. A piece runs from the start of one trigger, its head, to the end
// of the next, its tail. A marker stands before and after each string, as a trigger of one byte.
//
// A single text can hold any byte, so its markers are known by their places: the dictionary's
// first and last byte.
#ifndef TEXT_DICTIONARY_H
#define TEXT_DICTIONARY_H

#include "text/suffix_sort.h"

// The number of the empty piece, which follows the last piece of each string.
enum { STRING_END = 0 };

struct piece {
    uint64_t start;
    uint64_t successor;  // the piece that last followed it
    uint16_t head, tail; // their lengths
    bool repeats;        // it follows itself somewhere
};

struct dictionary {
    bool collection;
    uint8_t *bytes; // the pieces in order of number, with nothing between them
    uint64_t size, byte_capacity;
    struct piece *pieces; // a further entry starts at `size`
    uint64_t count, piece_capacity;
    uint64_t *slots; // a hash table of the pieces, while they are being added
    uint64_t slot_count;
};

// A piece as it is found in the text.
struct candidate {
    const uint8_t *bytes;
    size_t size;
    uint16_t head, tail;
    bool outer;    // it is the first or last of a single text, and so equals no other
    uint64_t hash; // set by dictionary_prepare
};

bool dictionary_init(struct dictionary *dictionary, bool collection, struct error *error);

// Hashes the candidates and fetches what adding them will read, so that the cache misses overlap.
void dictionary_prepare(const struct dictionary *dictionary, struct candidate *candidates,
                        size_t count);

// Gives the number of a piece that is prepared or outer, adding it if it is new.
bool dictionary_add(struct dictionary *dictionary, const struct candidate *candidate,
                    uint64_t *number, struct error *error);

// Frees what only adding needs.
void dictionary_seal(struct dictionary *dictionary);

// Reverses all the bytes, so that a nonempty piece p becomes piece count - p.
void dictionary_reverse(struct dictionary *dictionary);

enum { PIECE_KEY_BYTES = 16 };

// An order of the nonempty pieces. A key starts zeroed and is filled with the first bytes that
// decide the order, which spares most comparisons a visit to the dictionary.
struct piece_order {
    void (*fill_key)(const struct dictionary *dictionary, uint64_t piece, uint8_t *key);
    int (*compare)(const struct dictionary *dictionary, uint64_t a, uint64_t b);
};

// The numbers of all the pieces: the empty one, then the others in order. The caller frees them.
uint64_t *dictionary_order(const struct dictionary *dictionary, struct piece_order order,
                           struct error *error);

void dictionary_free(struct dictionary *dictionary);

static inline uint64_t piece_end(const struct dictionary *dictionary, uint64_t piece)
{
    return dictionary->pieces[piece + 1].start;
}

static inline size_t piece_size(const struct dictionary *dictionary, uint64_t piece)
{
    return (size_t)(piece_end(dictionary, piece) - dictionary->pieces[piece].start);
}

static inline const uint8_t *piece_bytes(const struct dictionary *dictionary, uint64_t piece)
{
    return dictionary->bytes + dictionary->pieces[piece].start;
}

// Whether a nonempty piece is the first of a string.
static inline bool piece_opens(const struct dictionary *dictionary, uint64_t piece)
{
    return dictionary->collection ? *piece_bytes(dictionary, piece) == END_MARKER
                                  : dictionary->pieces[piece].start == 0;
}

// Whether a piece ends in a single text's terminator.
static inline bool piece_terminates(const struct dictionary *dictionary, uint64_t piece)
{
    return !dictionary->collection && piece == dictionary->count - 1;
}

// The key that the runs have for a byte of the dictionary.
static inline uint64_t dictionary_key(const struct dictionary *dictionary, uint64_t at)
{
    if (dictionary->collection)
        return dictionary->bytes[at];
    return at == 0 ? 0 : dictionary->bytes[at] + UINT64_C(1);
}

#endif
