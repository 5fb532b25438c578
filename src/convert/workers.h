// The move and paper engines on several threads, with one part of S for each.
#ifndef CONVERT_WORKERS_H
#define CONVERT_WORKERS_H

#include "convert/watch.h"

// Passes the whole parse to the part's taker. The watch has begun.
bool workers_parse(struct watch *watch, struct part part, uint32_t threads);

#endif
