// The limits of the file formats. Each value must stay below its bound.
#ifndef FORMAT_BOUNDS_H
#define FORMAT_BOUNDS_H

#include <stdint.h>

#define SYMBOLS_BOUND (UINT64_C(1) << 48)
#define ROWS_BOUND (UINT64_C(1) << 40)

#endif
