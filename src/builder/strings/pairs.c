// Tries the cheap signs first, which also make the plainest causes.
#include "builder/strings/pairs.h"

#include <inttypes.h>

#include "base/bases.h"
#include "builder/strings/fingerprints.h"

#define NOT_PAIRS "not both strands: "
#define ADVICE                                                                                     \
    "; --both-strands needs each string followed by its reverse complement, as from ropebwt3 "     \
    "without -R, -r or -s"

// So many bases hardly ever have as many of each as of its complement by chance.
enum { LEAST_BALANCED = 10000 };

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

bool pairs_check(struct builder *builder)
{
    struct error *error = builder->team.error;
    uint64_t unpaired;
    if (!check_lengths(builder, error) || !check_letters(builder, error) ||
        !fingerprints_find_unpaired(&unpaired, builder_induction(builder), &builder->table,
                                    &builder->params, builder->values, &builder->team))
        return false;
    return unpaired == builder->params.strings ||
           FAIL(error, R2Z_DATA, NULL,
                NOT_PAIRS "its string %" PRIu64
                          " is not the reverse complement of string %" PRIu64 ADVICE,
                unpaired + 1, unpaired);
}

static bool is_balanced(const struct builder *builder)
{
    const struct lf_table table = builder->table;
    uint64_t of_symbol[UINT8_MAX + 1] = {0}, of_letter[UINT8_MAX + 1] = {0};
    for (uint64_t row = 0; row < table.rows; row++)
        of_symbol[lf_symbol(&table, row)] += lf_length(&table, row);
    for (uint64_t symbol = 0; symbol < builder->params.sigma; symbol++)
        if (symbol != builder->params.marker)
            of_letter[builder->values[symbol]] = of_symbol[symbol];
    for (size_t letter = 0; letter <= UINT8_MAX; letter++)
        if (of_letter[letter] > 0 && of_letter[letter] != of_letter[bases_complements[letter]])
            return false;
    return true;
}

bool pairs_suspect(struct builder *builder)
{
    const struct params *params = &builder->params;
    struct error *error = builder->team.error, ignored = {0};
    bool is_dna = params->strings % 2 == 0 && params->sigma > 1 && check_letters(builder, &ignored);
    bool has_lengths = is_dna && check_lengths(builder, &ignored);
    uint64_t unpaired = 0;
    if (!is_dna || (!has_lengths && params->n < LEAST_BALANCED) || !is_balanced(builder))
        return true;
    if (has_lengths &&
        !fingerprints_find_unpaired(&unpaired, builder_induction(builder), &builder->table, params,
                                    builder->values, &builder->team))
        return false;
    if (unpaired == params->strings)
        monitor_warn(builder->team.stage.monitor, error->subject,
                     "each string is followed by its reverse complement, as ropebwt3 writes them, "
                     "so every figure counts both as given sequences; give --both-strands");
    else if (params->n >= LEAST_BALANCED)
        monitor_warn(builder->team.stage.monitor, error->subject,
                     "it has just as many of each base as of its complement, as if it held both "
                     "strands in another order than pairs; every figure then counts both");
    return true;
}
