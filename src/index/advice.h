// What to do about a section that an index lacks.
#ifndef INDEX_ADVICE_H
#define INDEX_ADVICE_H

// An index does not record whether links were left out, or passed the builder's budget.
#define ADVICE_NO_LINKS                                                                            \
    "if it was built with --sections paper or by release 1.0, build it again with --sections "     \
    "all; otherwise its text cannot have links, as r2z-build warned"

#endif
