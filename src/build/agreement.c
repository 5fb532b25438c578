// Compares directions, strands and orders of symbols, and says what to do where they differ.
#include "build/agreement.h"

#include <inttypes.h>
#include <stdio.h>

#include "input/text_sink.h"

enum { MOST_ORDERED = 128 };

struct agreement agreement_open(r2z_build_options *options)
{
    return (struct agreement){options, .direction = options->forward ? R2Z_FORWARD : R2Z_AS_GIVEN,
                              .marker = END_MARKER, .order = symbol_order_by_value()};
}

// An index without N does not show where its producer would sort one. One of a BWT whose marker and
// letters are ropebwt3's is taken to be from there, unless another index shows otherwise.
static bool may_be_ropebwt(const r2z_index *index, const uint64_t *values, uint64_t count)
{
    bool is_dna = index->info.marker == END_MARKER && index->info.direction != R2Z_AS_GIVEN &&
                  index_section(index, SECTION_FILES, 0) == NULL;
    for (uint64_t i = 0; i < count; i++)
        is_dna &= values[i] == 'A' || values[i] == 'C' || values[i] == 'G' || values[i] == 'T';
    return is_dna;
}

static void learn_order(struct agreement *agreement, const r2z_index *index)
{
    uint64_t values[MOST_ORDERED] = {0}, count = index->params.sigma - 1;
    if (agreement->order_state == ORDER_FIXED || count > MOST_ORDERED)
        return;
    for (uint64_t i = 0; i < count; i++)
        values[i] = index_value(index, i + 1);
    struct symbol_order order = symbol_order_of(values, count);
    if (!order.is_by_value && count > agreement->order_symbols) {
        agreement->order = order;
        agreement->order_symbols = count;
        agreement->order_state = ORDER_OPEN;
    } else if (agreement->state == AGREED_NOTHING && may_be_ropebwt(index, values, count)) {
        agreement->order = symbol_order_of((const uint64_t[]){'A', 'C', 'G', 'T', 'N'}, 5);
        agreement->order_state = ORDER_GUESSED;
    } else if (agreement->order_state == ORDER_GUESSED &&
               !agreement_check_symbols(agreement, index, &(struct error){0})) {
        agreement->order = order;
        agreement->order_state = ORDER_OPEN;
    }
}

static const char *const directions[] = {[R2Z_REVERSED] = "built from a BWT without --forward",
                                         [R2Z_FORWARD] = "built with --forward",
                                         [R2Z_AS_GIVEN] = "built from sequences without --forward"};

static bool check_options(const struct agreement *agreement, const r2z_index *index,
                          struct error *error)
{
    const r2z_build_options *options = agreement->options;
    const char *option = options->forward && index->info.direction != R2Z_FORWARD ? "forward"
                         : options->both_strands && !index->info.both_strands     ? "both-strands"
                                                                                  : NULL;
    return option == NULL ||
           FAIL(error, R2Z_USAGE, index->file.name,
                "it was built without --%s, and an index keeps its direction and its strands; "
                "leave that option out, or build from this index's own inputs",
                option);
}

static bool check_earlier(const struct agreement *agreement, const r2z_index *index,
                          struct error *error)
{
    bool by_index = agreement->state == AGREED_BY_INDEX;
    const char *earlier = by_index ? "the first index was" : "the sequences before it were";
    const char *advice = by_index ? "build one of the two again as the other was"
                                  : "give it first, or as a plain file";
    if (index->info.direction != agreement->direction)
        return FAIL(
            error, R2Z_DATA, index->file.name, "its direction differs: it was %s, and %s %s; %s",
            directions[index->info.direction], earlier, directions[agreement->direction], advice);
    return (bool)index->info.both_strands == (agreement->options->both_strands != 0) ||
           FAIL(error, R2Z_DATA, index->file.name,
                "its strands differ: it was built %s --both-strands, and %s not; %s",
                index->info.both_strands ? "with" : "without", earlier, advice);
}

bool agreement_admit(struct agreement *agreement, const r2z_index *index, bool is_alone,
                     struct error *error)
{
    if (!index->info.collection && !is_alone)
        return FAIL(error, R2Z_USAGE, index->file.name,
                    "it is the index of a single text, and so must be the only input; to join "
                    "texts, give them with --from text");
    if (!(agreement->state == AGREED_NOTHING ? check_options : check_earlier)(agreement, index,
                                                                              error))
        return false;
    learn_order(agreement, index);
    if (agreement->state == AGREED_NOTHING) {
        agreement->state = AGREED_BY_INDEX;
        agreement->direction = index->info.direction;
        agreement->marker = index->info.marker;
        agreement->options->forward = index->info.direction == R2Z_FORWARD;
        agreement->options->both_strands = index->info.both_strands != 0;
    }
    return true;
}

void agreement_fix(struct agreement *agreement)
{
    agreement->order_state = ORDER_FIXED;
    if (agreement->state == AGREED_NOTHING)
        agreement->state = AGREED_BY_SEQUENCES;
}

struct symbol_name {
    char text[24];
};

static struct symbol_name name_of(uint64_t value)
{
    struct symbol_name name;
    if (value > ' ' && value <= '~')
        snprintf(name.text, sizeof name.text, "`%c`", (char)value);
    else
        snprintf(name.text, sizeof name.text, "%" PRIu64, value);
    return name;
}

bool agreement_check_symbols(const struct agreement *agreement, const r2z_index *index,
                             struct error *error)
{
    for (uint64_t rank = 1; rank < index->params.sigma; rank++) {
        uint64_t before = index_value(index, rank - 1), value = index_value(index, rank);
        if (rank == index->params.marker ||
            (rank > 1 && symbol_order_place(&agreement->order, before) >=
                             symbol_order_place(&agreement->order, value)))
            return FAIL(error, R2Z_DATA, index->file.name,
                        "its symbols sort differently from the other inputs': it has %s before %s; "
                        "give its sequences in its place, which r2z-extract writes",
                        name_of(before).text, name_of(value).text);
        if (value == agreement->marker)
            return FAIL(error, R2Z_DATA, index->file.name,
                        "it holds the symbol %s, which ends the strings of the first index",
                        name_of(value).text);
    }
    return true;
}
