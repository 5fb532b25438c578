// Finds and names stray characters.
#include "input/bwt/strays.h"

#include "base/bits.h"
#include "format/signatures.h"

#define BLANKS " \t\r\n\x1a"

// More bytes than these are no wrapping, and each costs a walk from the rim.
enum { LONGEST_WRAPPING = 256 };

// As Python, R and Markdown show a string, and as people quote one.
static const struct pair {
    const char *opening, *closing, *name;
} pairs[] = {
    {"\"", "\"", "quote mark at each end"},
    {"'", "'", "quote mark at each end"},
    {"b'", "'", "Python quote mark at each end"},
    {"b\"", "\"", "Python quote mark at each end"},
    {"[1] \"", "\"", "R prefix with a quote mark at each end"},
    {"```", "```", "fence of backticks at each end"},
    {"`", "`", "backtick at each end"},
    {"**", "**", "pair of asterisks at each end"},
    {"(", ")", "bracket at each end"},
    {"[", "]", "bracket at each end"},
    {"{", "}", "bracket at each end"},
    {"<", ">", "bracket at each end"},
};

struct typeset {
    const char *name, *cause;
    const char *spellings[16]; // in UTF-8, and then in Windows-1252
};

#define TYPESET(name)                                                                              \
    name, "it holds a " name ", as word processors and web pages write, and each byte of that is " \
          "read as a row; remove it, or type a plain character in its place"

static const struct typeset typesets[] = {
    {TYPESET("curly quote mark"),
     {u8"\u2018", u8"\u2019", u8"\u201a", u8"\u201c", u8"\u201d", u8"\u201e", u8"\u00ab",
      u8"\u00bb", u8"\u00b4", "\x91", "\x92", "\x93", "\x94"}},
    {TYPESET("no-break space"), {u8"\u00a0", u8"\u2007", u8"\u202f", "\xa0"}},
    {TYPESET("typographic space"), {u8"\u2002", u8"\u2003", u8"\u2009", u8"\u3000"}},
    {TYPESET("zero-width character"),
     {u8"\u00ad", u8"\u200b", u8"\u200c", u8"\u200d", u8"\u200e", u8"\u200f", u8"\u2060",
      u8"\ufeff"}},
};

uint8_t rim_byte(const struct runs *runs, enum rim rim, uint64_t skip)
{
    for (uint64_t i = 0; i < runs_count(runs); i++) {
        r2z_run run = runs_get(runs, rim == FRONT ? i : runs_count(runs) - 1 - i);
        if (skip < run.length)
            return (uint8_t)run.symbol;
        skip -= run.length;
    }
    return 0;
}

uint64_t rim_past_blanks(const struct runs *runs, enum rim rim, uint64_t skip)
{
    uint64_t at = 0;
    for (uint64_t i = 0; i < runs_count(runs); i++) {
        r2z_run run = runs_get(runs, rim == FRONT ? i : runs_count(runs) - 1 - i);
        if (at + run.length > skip && !is_one_of(run.symbol, BLANKS))
            break;
        at += run.length;
    }
    return max_u64(at, skip);
}

const char *rim_blank_name(uint8_t byte, enum rim rim)
{
    static const char *const names[][2] = {{"first space", "final space"},
                                           {"first tab", "final tab"},
                                           {"first line break", "final line break"},
                                           {"first Ctrl-Z", "final Ctrl-Z"}};
    return names[byte == ' ' ? 0 : byte == '\t' ? 1 : byte == 0x1a ? 3 : 2][rim];
}

static bool lies_at(const struct runs *runs, enum rim rim, uint64_t skip, const char *text)
{
    size_t size = strlen(text);
    for (size_t i = 0; i < size; i++)
        if (rim_byte(runs, rim, skip + i) != (uint8_t)text[rim == FRONT ? i : size - 1 - i])
            return false;
    return true;
}

// Passes the longest spelling that lies at `*skip`.
static bool pass_typeset(const struct runs *runs, enum rim rim, uint64_t *skip, const char **name)
{
    size_t longest = 0;
    for (size_t i = 0; i < sizeof typesets / sizeof *typesets; i++) {
        for (const char *const *text = typesets[i].spellings; *text != NULL; text++) {
            if (strlen(*text) > longest && lies_at(runs, rim, *skip, *text)) {
                longest = strlen(*text);
                *name = typesets[i].name;
            }
        }
    }
    *skip += longest;
    return longest > 0;
}

static bool pass_pair(const struct runs *runs, struct trim *trim)
{
    // A sentence or a list may go on after the closing mark.
    uint64_t back = trim->back + is_one_of(rim_byte(runs, BACK, trim->back), ".,;");
    for (const struct pair *pair = pairs; pair < pairs + sizeof pairs / sizeof *pairs; pair++) {
        if (lies_at(runs, FRONT, trim->front, pair->opening) &&
            lies_at(runs, BACK, back, pair->closing)) {
            *trim = (struct trim){trim->front + strlen(pair->opening), back + strlen(pair->closing),
                                  pair->name};
            return true;
        }
    }
    return false;
}

bool strays_peel(const struct runs *runs, struct trim *trim)
{
    struct trim wider = {rim_past_blanks(runs, FRONT, trim->front),
                         rim_past_blanks(runs, BACK, trim->back), NULL};
    bool at_back = pass_typeset(runs, BACK, &wider.back, &wider.name);
    bool at_front = pass_typeset(runs, FRONT, &wider.front, &wider.name);
    if (!(at_front || at_back || pass_pair(runs, &wider)) ||
        wider.front + wider.back >= min_u64(runs->n, LONGEST_WRAPPING))
        return false;
    *trim = wider;
    return true;
}

static const struct typeset *find_typeset(const void *bytes, size_t size)
{
    for (size_t i = 0; i < sizeof typesets / sizeof *typesets; i++)
        for (const char *const *text = typesets[i].spellings; *text != NULL; text++)
            if (starts_with(bytes, size, *text))
                return &typesets[i];
    return NULL;
}

const char *strays_name(const uint8_t *bytes, size_t size)
{
    const struct typeset *typeset = find_typeset(bytes, size);
    return typeset != NULL ? typeset->name : NULL;
}

const char *strays_of_utf8(const struct runs *runs, struct trim trim)
{
    const struct typeset *first = NULL;
    bool has_others = false;
    uint8_t character[4];
    size_t size = 0, owed = 0;
    for (uint64_t i = 0, at = 0; i < runs_count(runs); at += runs_get(runs, i++).length) {
        r2z_run run = runs_get(runs, i);
        uint64_t end = min_u64(at + run.length, runs->n - trim.back);
        for (uint64_t next = max_u64(at, trim.front);
             next < end && (run.symbol >= 0x80 || owed > 0); next++) {
            if (owed > 0 ? (run.symbol & 0xc0) != 0x80 : run.symbol < 0xc2)
                return NULL;
            size = owed > 0 ? size : 0;
            owed = owed > 0 ? owed - 1 : (size_t)1 + (run.symbol >= 0xe0) + (run.symbol >= 0xf0);
            character[size++] = (uint8_t)run.symbol;
            const struct typeset *typeset = owed == 0 ? find_typeset(character, size) : NULL;
            has_others |= owed == 0 && typeset == NULL;
            first = first != NULL ? first : typeset;
        }
    }
    if (owed > 0 || !has_others)
        return owed == 0 && first != NULL ? first->cause : NULL;
    return "it is UTF-8 text, but each byte is read as a row, not each character; give the BWT of "
           "the bytes, or the characters' numbers with --from runs";
}
