// Tries the cheap signs first, which also make the plainest causes.
#include "builder/strings/strings.h"

#include "base/bases.h"

#define NOT_PAIRS "not both strands: "
#define ADVICE                                                                                     \
    "; ropebwt3 writes such pairs without -R, -r or -s, and an index of this BWT can be given "    \
    "its other strand"

static bool check_letters(const struct builder *builder, struct error *error)
{
    for (uint64_t symbol = 0; symbol < builder->params.sigma; symbol++) {
        uint64_t value = builder->values[symbol];
        if (symbol != builder->params.marker && bases_complement(value) == 0)
            return bases_refuse(value, 0, error);
    }
    return true;
}

static bool check_lengths(const struct builder *builder, struct error *error)
{
    uint64_t strings = builder->params.strings;
    const struct string_end *ends = builder->ends;
    if (strings % 2 == 1)
        return FAIL(error, R2Z_DATA, NULL,
                    NOT_PAIRS "its number of strings, %" PRIu64 ", is odd" ADVICE, strings);
    for (uint64_t i = 0; i < strings; i += 2)
        if (ends[i].length != ends[i + 1].length)
            return FAIL(error, R2Z_DATA, NULL,
                        NOT_PAIRS "its strings %" PRIu64 " and %" PRIu64 " differ in length" ADVICE,
                        i, i + 1);
    return true;
}

// The first even string that its reverse complement does not follow, or else the number of strings.
// No letter is 0, so strings of different lengths are different polynomials too.
static uint64_t first_unpaired(const struct builder *builder)
{
    uint64_t string = 0;
    while (string < builder->params.strings &&
           prints_are_pair(builder->prints[string], builder->prints[string + 1]))
        string += 2;
    return string;
}

bool pairs_check(struct builder *builder)
{
    struct error *error = builder->team.error;
    if (!check_lengths(builder, error) || !check_letters(builder, error))
        return false;
    if (builder->prints == NULL)
        return FAIL(error, R2Z_DATA, NULL,
                    NOT_PAIRS "it has more of a base than of its complement" ADVICE);
    uint64_t unpaired = first_unpaired(builder);
    return unpaired == builder->params.strings ||
           FAIL(error, R2Z_DATA, NULL,
                NOT_PAIRS "its string %" PRIu64
                          " is not the reverse complement of string %" PRIu64 ADVICE,
                unpaired + 1, unpaired);
}

// A collection of nothing but empty strings, or of symbols that are their own complements, is no
// DNA.
bool pairs_detect(struct builder *builder)
{
    const struct params *params = &builder->params;
    if (builder->prints == NULL)
        return true;
    bool has_bases = false;
    for (uint64_t symbol = 0; symbol < params->sigma; symbol++)
        has_bases |= symbol != params->marker &&
                     bases_complement(builder->values[symbol]) != builder->values[symbol];
    builder->both_strands = has_bases && first_unpaired(builder) == params->strings;
    if (builder->both_strands)
        monitor_note(
            builder->team.stage.monitor,
            "each string is followed by its reverse complement, so they are taken as pairs");
    return true;
}
