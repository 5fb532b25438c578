// The table of complements.
#include "base/bases.h"

#define ONE_WAY(from, to) [from] = (to), [(from) - 'A' + 'a'] = (to) - 'A' + 'a'
#define PAIR(one, other) ONE_WAY(one, other), ONE_WAY(other, one)

const uint8_t bases_complements[256] = {
    PAIR('A', 'T'), PAIR('C', 'G'),    PAIR('R', 'Y'),    PAIR('K', 'M'),    PAIR('B', 'V'),
    PAIR('D', 'H'), ONE_WAY('S', 'S'), ONE_WAY('W', 'W'), ONE_WAY('N', 'N'), ONE_WAY('X', 'X'),
    ['-'] = '-',    ['.'] = '.',       ['*'] = '*'};
