// The distinct PFP phrases of a text. A phrase runs from the start of one trigger, its front, to
// the end of the next, its tail. A marker stands before and after each string, as a trigger of one
// byte.
//
// A single text can hold any byte, so its markers are known by their places: the dictionary's
// first and last byte.
//
// The symbols are bytes, or the letters of another parse. A letter has several bytes, the highest
// first. Its lowest bit tells whether it is a trigger, and the others are its key. Such a text is a
// collection, whose marker has the key 0. All sizes and places are in bytes.
#ifndef TEXT_PFP_DICTIONARY_H
#define TEXT_PFP_DICTIONARY_H

#include "base/bits.h"
#include "base/error.h"
#include "input/text_sink.h"

// The number of the empty phrase, which follows the last phrase of each string.
enum { STRING_END = 0 };

enum { LONG_PHRASE = 1 << 13 };

// In place of the number of a phrase that the dictionary did not have.
#define NEW_PHRASE UINT64_MAX

struct phrase {
    uint64_t start;
    uint64_t successor : 48; // the phrase that last followed it
    uint64_t front : 16;     // that trigger's length
    uint64_t runner_up : 48; // the successor before that
    uint64_t tail : 16;
};

struct dictionary {
    bool collection;
    unsigned width; // of a symbol
    uint8_t *bytes; // the phrases in order of number, with nothing between them
    uint64_t size, byte_capacity;
    uint64_t long_size;     // the bytes in phrases of more than LONG_PHRASE
    struct phrase *phrases; // a further entry starts at `size`
    uint64_t count, phrase_capacity;
    uint64_t *slots; // a hash table of the phrases, while they are being added
    uint64_t slot_count;
};

// A phrase as it is found in the text.
struct candidate {
    const uint8_t *bytes;
    size_t size;
    uint16_t front, tail;
    bool outer;       // it is the first or last of a single text, and so equals no other
    bool ends_string; // of a collection
    bool is_foreseen; // it is the successor of the phrase before it
    uint64_t number;
    uint64_t hash; // of one that has been looked up
};

bool dictionary_init(struct dictionary *dictionary, bool collection, unsigned width,
                     struct error *error);

// Sets the candidates' hashes and numbers. Their cache misses overlap.
void dictionary_look_up(const struct dictionary *dictionary, struct candidate *candidates,
                        size_t count);

// Gives a number to a new phrase that is outer or has been looked up. It may have been added since.
bool dictionary_add(struct dictionary *dictionary, struct candidate *candidate,
                    struct error *error);

// Adds each phrase's reverse complement. The caller frees the result, which has its number for
// every phrase.
uint64_t *dictionary_mirror(struct dictionary *dictionary, struct error *error);

// Frees what only adding needs.
void dictionary_seal(struct dictionary *dictionary);

// Reverses all the bytes, so that a nonempty phrase p becomes phrase count - p.
void dictionary_reverse(struct dictionary *dictionary);

void dictionary_free(struct dictionary *dictionary);

static inline uint64_t phrase_end(const struct dictionary *dictionary, uint64_t phrase)
{
    return dictionary->phrases[phrase + 1].start;
}

static inline size_t phrase_size(const struct dictionary *dictionary, uint64_t phrase)
{
    return (size_t)(phrase_end(dictionary, phrase) - dictionary->phrases[phrase].start);
}

static inline const uint8_t *phrase_bytes(const struct dictionary *dictionary, uint64_t phrase)
{
    return dictionary->bytes + dictionary->phrases[phrase].start;
}

// Whether a phrase ends in a single text's terminator.
static inline bool phrase_terminates(const struct dictionary *dictionary, uint64_t phrase)
{
    return !dictionary->collection && phrase == dictionary->count - 1;
}

// Leaving out a single text's terminator makes it sort first.
static inline uint64_t dictionary_sorted_size(const struct dictionary *dictionary)
{
    return dictionary->size - !dictionary->collection;
}

// The key of the letter that ends with this byte.
static inline uint64_t letter_key(const uint8_t *last, unsigned width)
{
    uint64_t letter = 0;
    for (const uint8_t *byte = last + 1 - width; byte <= last; byte++)
        letter = letter << 8 | *byte;
    return letter / 2;
}

// Whether the symbol that ends with this byte is a collection's marker.
static inline bool dictionary_is_marker(const struct dictionary *dictionary, const uint8_t *last)
{
    return dictionary->width > 1 ? letter_key(last, dictionary->width) == 0
                                 : dictionary->collection && *last == END_MARKER;
}

// Whether a nonempty phrase is the first of a string.
static inline bool phrase_opens(const struct dictionary *dictionary, uint64_t phrase)
{
    return dictionary->collection
               ? dictionary_is_marker(dictionary,
                                      phrase_bytes(dictionary, phrase) + dictionary->width - 1)
               : dictionary->phrases[phrase].start == 0;
}

// The key that the runs have for the symbol that ends with a byte of the dictionary.
static inline uint64_t dictionary_key(const struct dictionary *dictionary, uint64_t at)
{
    if (dictionary->width > 1)
        return letter_key(dictionary->bytes + at, dictionary->width);
    if (dictionary->collection)
        return dictionary->bytes[at];
    return at == 0 ? 0 : dictionary->bytes[at] + UINT64_C(1);
}

#endif
