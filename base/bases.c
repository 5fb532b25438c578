// The table of complements, and what to do without one.
#include "base/bases.h"

#include <inttypes.h>
#include <stdio.h>

#define ONE_WAY(from, to) [from] = (to), [(from) - 'A' + 'a'] = (to) - 'A' + 'a'
#define PAIR(one, other) ONE_WAY(one, other), ONE_WAY(other, one)

const uint8_t bases_complements[256] = {
    PAIR('A', 'T'), PAIR('C', 'G'),    PAIR('R', 'Y'),    PAIR('K', 'M'),    PAIR('B', 'V'),
    PAIR('D', 'H'), ONE_WAY('S', 'S'), ONE_WAY('W', 'W'), ONE_WAY('N', 'N'), ONE_WAY('X', 'X'),
    ['-'] = '-',    ['.'] = '.',       ['*'] = '*'};

bool bases_refuse(uint64_t symbol, uint64_t line, struct error *error)
{
    char place[32] = "", shown[32];
    if (line > 0)
        snprintf(place, sizeof place, "line %" PRIu64 ": ", line);
    if (symbol > ' ' && symbol <= '~')
        snprintf(shown, sizeof shown, "`%c`", (char)symbol);
    else
        snprintf(shown, sizeof shown, "the symbol %" PRIu64, symbol);
    return FAIL(error, R2Z_DATA, NULL, "%s%s has no complement, which --both-strands needs; %s",
                place, shown,
                symbol == 'U' || symbol == 'u'
                    ? "change U to T first, as with sed '/^>/!y/Uu/Tt/' for FASTA"
                    : "that is for DNA in IUPAC codes, so leave it out for protein and other text");
}
