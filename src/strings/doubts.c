// The one check of names, for the builder and for every table, and that of DNA's letters.
#include "strings/doubts.h"

#include <inttypes.h>
#include <strings.h>

#include "base/name_set.h"
#include "base/progress.h"
#include "call.h"
#include "format/signatures.h"
#include "index/strings.h"

struct finding {
    char first[128];
    uint64_t count;
};

static void find(struct finding *finding, const char *name)
{
    if (finding->count++ == 0)
        snprintf(finding->first, sizeof finding->first, "%s", name);
}

// bedtools takes a line that starts with such a name for a header: see its isHeaderLine.
static bool is_bed_header(const char *name)
{
    static const char *const starts[] = {"#", "!", ">", "track", "browser", "visibility"};
    for (size_t i = 0; i < sizeof starts / sizeof *starts; i++)
        if (strncasecmp(name, starts[i], strlen(starts[i])) == 0)
            return true;
    return strcasecmp(name, "chrom") == 0;
}

// A string without a name goes by its number, which may be another's name.
static bool find_repeats(const char *names, uint64_t count, struct finding *repeats,
                         struct error *error)
{
    struct name_set set;
    bool ok = name_set_open(&set, names, count, error);
    const char *name = names;
    for (uint64_t i = 0; ok && i < count; i++, name += strlen(name) + 1)
        if (*name != '\0' && name_set_add(&set, name) != name)
            find(repeats, name);
    name = names;
    for (uint64_t i = 0; ok && i < count; i++, name += strlen(name) + 1) {
        char room[NUMBER_BYTES];
        if (*name == '\0' &&
            name_set_find(&set, string_label(&(struct string){.number = i, .name = name}, room)))
            find(repeats, room);
    }
    name_set_free(&set);
    return ok;
}

bool doubts_of_names(const char *names, uint64_t count, unsigned topics, const r2z_monitor *monitor,
                     struct error *error)
{
    if (monitor == NULL || monitor->note == NULL)
        return true;
    struct finding repeats = {0}, headers = {0};
    if ((topics & R2Z_DOUBT_REPEATED_NAMES) && !find_repeats(names, count, &repeats, error))
        return false;
    for (uint64_t i = 0; (topics & R2Z_DOUBT_BED_NAMES) && i < count; i++) {
        if (is_bed_header(names))
            find(&headers, names);
        names += strlen(names) + 1;
    }
    if (repeats.count > 0)
        monitor_warn(monitor, error->subject,
                     "more than one string goes by the name '%s' (repeated names: %" PRIu64
                     "), so tables and regions cannot tell them apart; r2z-build --distinct-names "
                     "renames the repeats",
                     repeats.first, repeats.count);
    if (headers.count > 0)
        monitor_warn(monitor, error->subject,
                     "bedtools takes the lines of '%s' for headers and drops them (such names: "
                     "%" PRIu64 "); rename a sequence that is called chrom, or starts with #, !, "
                     ">, track, browser or visibility",
                     headers.first, headers.count);
    return true;
}

void letters_note(struct letter_set *letters, uint64_t symbol)
{
    if ((symbol | 0x20) >= 'a' && (symbol | 0x20) <= 'z')
        letters->in_case[symbol >= 'a'][(symbol | 0x20) - 'a'] = true;
    if (symbol > UINT8_MAX)
        letters->has_wider = true;
    else
        letters->has[symbol >= 'a' && symbol <= 'z' ? symbol - 'a' + 'A' : symbol] = true;
}

// Sequences may hold any IUPAC code, but a single text of those may as well be a word.
static bool is_nucleic(const struct letter_set *letters)
{
    const char *allowed = letters->collection ? "ACGTUNRYKMSWBDHVX-.*" : "ACGTUN\r\n";
    for (uint64_t byte = 0; byte <= UINT8_MAX; byte++)
        if (letters->has[byte] && !is_one_of(byte, allowed))
            return false;
    return !letters->has_wider;
}

void doubts_of_letters(const struct letter_set *letters, unsigned topics,
                       const r2z_monitor *monitor, const struct error *error)
{
    if (!is_nucleic(letters))
        return;
    if ((topics & R2Z_DOUBT_GAPS) && letters->has['N'])
        monitor_warn(monitor, error->subject,
                     "its DNA holds N, which counts as a letter: the distinct substrings, delta "
                     "and the longest repeat include gaps, which a k-mer counter leaves out");
    bool mixes_cases = false;
    for (size_t i = 0; i < sizeof *letters->in_case; i++)
        mixes_cases |= letters->in_case[0][i] && letters->in_case[1][i];
    if ((topics & R2Z_DOUBT_CASE) && mixes_cases)
        monitor_warn(monitor, error->subject,
                     "its DNA is in mixed case, and the cases count as different letters, so "
                     "soft-masked bases match no others; put it in upper case first");
    if ((topics & R2Z_DOUBT_RNA) && letters->has['T'] && letters->has['U'])
        monitor_warn(monitor, error->subject,
                     "it mixes T with U, which count as different letters, so RNA matches no DNA; "
                     "to compare them, change U to T first");
}

// The reader proves that the section holds one whole name for each string.
static bool check_names(const r2z_index *index, unsigned topics, const r2z_monitor *monitor,
                        struct error *error)
{
    return strings_check_whole(index, monitor, error) &&
           doubts_of_names((const char *)index_array(index, SECTION_NAMES)->bytes,
                           index->info.strings, topics, monitor, error);
}

static struct letter_set letters_of(const r2z_index *index)
{
    struct letter_set letters = {.collection = index->params.collection};
    for (uint64_t symbol = 0; symbol < index->params.sigma && !letters.has_wider; symbol++)
        if (symbol != index->params.marker)
            letters_note(&letters, index_value(index, symbol));
    return letters;
}

void doubts_warn_of_gaps(const r2z_index *index, const r2z_monitor *monitor)
{
    struct letter_set letters = letters_of(index);
    if (is_nucleic(&letters) && letters.has['N'])
        monitor_warn(monitor, index->file.name,
                     "its DNA holds N, which counts as a letter: these figures include gaps, which "
                     "a k-mer counter leaves out; so does --acgt");
}

void doubts_note_one_strand(const r2z_index *index, const r2z_monitor *monitor)
{
    struct letter_set letters = letters_of(index);
    if (!index->info.both_strands && letters.collection && is_nucleic(&letters) &&
        !letters.has['U'])
        monitor_note(monitor,
                     "this counts copies on one strand only, so DNA on the opposite strand "
                     "looks new; r2z-build --both-strands counts both");
}

bool doubts_of_index(const r2z_index *index, unsigned topics, const r2z_monitor *monitor,
                     struct error *error)
{
    if ((topics & (R2Z_DOUBT_REPEATED_NAMES | R2Z_DOUBT_BED_NAMES)) && strings_are_named(index) &&
        !check_names(index, topics, monitor, error))
        return false;
    struct letter_set letters = letters_of(index);
    doubts_of_letters(&letters, topics, monitor, error);
    return true;
}

r2z_status r2z_warn_of_doubts(const r2z_index *index, unsigned topics, const r2z_monitor *monitor,
                              r2z_error *error)
{
    struct error failure = {.subject = index->file.name};
    doubts_of_index(index, topics, monitor, &failure);
    return call_end(&failure, error);
}
