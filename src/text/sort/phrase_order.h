// Sorts a dictionary's phrases.
#ifndef TEXT_SORT_PHRASE_ORDER_H
#define TEXT_SORT_PHRASE_ORDER_H

#include "base/threads.h"
#include "text/pfp/dictionary.h"

// The numbers of all the phrases: the empty one, then a single text's first, then the others by
// their bytes. The caller frees them.
uint64_t *phrase_order(const struct dictionary *dictionary, struct team *team);

#endif
