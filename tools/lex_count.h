// The report of r2z-convert that counts the phrases of the lex-parse.
#ifndef TOOLS_LEX_COUNT_H
#define TOOLS_LEX_COUNT_H

#include "tools/command.h"

void lex_count_report(const r2z_index *index, const char *output);

#endif
