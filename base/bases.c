// The table of complements, the test for DNA, and the refusals.
#include "base/bases.h"

#include <string.h>

#define U_TO_T "change U to T first, as with sed '/^>/!y/Uu/Tt/' for FASTA"

#define ONE_WAY(from, to) [from] = (to), [(from) - 'A' + 'a'] = (to) - 'A' + 'a'
#define PAIR(one, other) ONE_WAY(one, other), ONE_WAY(other, one)

const uint8_t bases_complements[256] = {
    PAIR('A', 'T'), PAIR('C', 'G'),    PAIR('R', 'Y'),    PAIR('K', 'M'),    PAIR('B', 'V'),
    PAIR('D', 'H'), ONE_WAY('S', 'S'), ONE_WAY('W', 'W'), ONE_WAY('N', 'N'), ONE_WAY('X', 'X'),
    ['-'] = '-',    ['.'] = '.',       ['*'] = '*'};

static bool has_base(const struct alphabet *alphabet, uint8_t letter)
{
    return alphabet->has[letter] || alphabet->has[letter - 'A' + 'a'];
}

// Fifteen letters are IUPAC codes, so words such as `abab` are made of them too. Those lack bases.
enum nucleic bases_kind(const struct alphabet *alphabet)
{
    bool is_plain = true, has_two_cases = false;
    for (size_t byte = 0; byte <= UINT8_MAX; byte++) {
        if (!alphabet->has[byte] || byte == '\n' || byte == '\r')
            continue;
        if (bases_complements[byte] == 0 && byte != 'U' && byte != 'u')
            return NOT_NUCLEIC;
        is_plain &= strchr("ACGTUN", (int)byte) != NULL;
        has_two_cases |= strchr("acgtu", (int)byte) != NULL && alphabet->has[byte - 'a' + 'A'];
    }
    bool has_t = has_base(alphabet, 'T'), has_u = has_base(alphabet, 'U');
    int bases = has_base(alphabet, 'A') + has_base(alphabet, 'C') + has_base(alphabet, 'G') +
                (has_t || has_u);
    if (alphabet->has_wider || (!is_plain && bases < 3))
        return NOT_NUCLEIC;
    return has_t && has_u  ? NUCLEIC_T_AND_U
           : has_two_cases ? NUCLEIC_TWO_CASES
           : has_u         ? NUCLEIC_RNA
                           : NUCLEIC_DNA;
}

bool bases_refuse_mix(enum nucleic kind, struct error *error)
{
    if (kind == NUCLEIC_T_AND_U)
        return FAIL(error, R2Z_DATA, NULL,
                    "it mixes T with U, so its RNA would match no DNA; " U_TO_T);
    return FAIL(error, R2Z_DATA, NULL,
                "its DNA is in mixed case, so soft-masked bases would match no others; build it "
                "from upper case, or from FASTA, or with both strands");
}

bool bases_refuse(uint64_t symbol, uint64_t line, struct error *error)
{
    char place[32] = "", shown[32];
    if (line > 0)
        snprintf(place, sizeof place, "line %" PRIu64 ": ", line);
    if (symbol > ' ' && symbol <= '~')
        snprintf(shown, sizeof shown, "`%c`", (char)symbol);
    else
        snprintf(shown, sizeof shown, "the symbol %" PRIu64, symbol);
    return FAIL(
        error, R2Z_DATA, NULL, "%s%s has no complement, which its other strand needs; %s", place,
        shown,
        symbol == 'U' || symbol == 'u'
            ? U_TO_T
            : "only DNA in IUPAC codes has two, so ask for one with protein and other text");
}
