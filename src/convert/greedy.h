// Parses one part of S: from its split until it meets a later part.
//
// A part begins a phrase at its split, which the true parse need not do. On passing a later split
// it starts a second matcher there, which does just what the later part does. Once both end a
// phrase at one position, the later part's phrases are the true ones.
#ifndef CONVERT_GREEDY_H
#define CONVERT_GREEDY_H

#include "convert/part.h"

bool greedy_parse(const struct part *part, struct parse_trailer *result, struct error *error);

#endif
