// Tries the cheap signs first, which also make the plainest causes.
#include "builder/strings/pairs.h"

#include <inttypes.h>

#include "base/bases.h"
#include "builder/strings/fingerprints.h"

#define NOT_PAIRS "not both strands: "
#define ADVICE                                                                                     \
    "; --both-strands needs each string followed by its reverse complement, as from ropebwt3 "     \
    "without -R, -r or -s"

static bool check_letters(const struct builder *builder)
{
    for (uint64_t symbol = 0; symbol < builder->params.sigma; symbol++) {
        uint64_t value = builder->values[symbol];
        if (symbol != builder->params.marker && bases_complement(value) == 0)
            return bases_refuse(value, 0, builder->crew.error);
    }
    return true;
}

static bool check_lengths(const struct builder *builder)
{
    uint64_t strings = builder->params.strings;
    const struct string_end *ends = builder->ends;
    if (strings % 2 == 1)
        return FAIL(builder->crew.error, ERROR_DATA, NULL,
                    NOT_PAIRS "its number of strings, %" PRIu64 ", is odd" ADVICE, strings);
    for (uint64_t i = 0; i < strings; i += 2)
        if (ends[i].length != ends[i + 1].length)
            return FAIL(builder->crew.error, ERROR_DATA, NULL,
                        NOT_PAIRS "its strings %" PRIu64 " and %" PRIu64 " differ in length" ADVICE,
                        i, i + 1);
    return true;
}

bool pairs_check(struct builder *builder)
{
    uint64_t unpaired;
    if (!check_lengths(builder) || !check_letters(builder) ||
        !fingerprints_find_unpaired(&unpaired, builder_induction(builder), &builder->table,
                                    &builder->params, builder->values, &builder->crew))
        return false;
    return unpaired == builder->params.strings ||
           FAIL(builder->crew.error, ERROR_DATA, NULL,
                NOT_PAIRS "its string %" PRIu64
                          " is not the reverse complement of string %" PRIu64 ADVICE,
                unpaired + 1, unpaired);
}
