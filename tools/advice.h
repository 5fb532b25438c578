// The next step after a failure, in the terms of the commands.
#ifndef TOOLS_ADVICE_H
#define TOOLS_ADVICE_H

#include <r2z.h>

// It may be empty, and lasts until the next call.
const char *advice_for(const r2z_error *error);

#endif
