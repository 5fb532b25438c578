// The table of parse formats.
#include "parse/formats.h"

#include <string.h>

#include "call.h"

static const struct parse_format formats[] = {
    {"tsv", PARSE_TSV, 0},   {"lz77", PARSE_LZ77, 0}, {"u64", PARSE_FIXED, 8},
    {"u40", PARSE_FIXED, 5}, {"u32", PARSE_FIXED, 4},
};

const char *r2z_parse_format(size_t i)
{
    return i < sizeof formats / sizeof *formats ? formats[i].name : NULL;
}

const struct parse_format *parse_format_named(const char *name, struct error *error)
{
    size_t found;
    return call_find_name(name, r2z_parse_format, &found, error) ? &formats[found] : NULL;
}

const char *r2z_default_format(const char *output)
{
    const char *suffix = strrchr(output, '.');
    bool text = strcmp(output, "-") == 0 || (suffix != NULL && strcmp(suffix, ".tsv") == 0);
    return text ? "tsv" : "lz77";
}

void parse_format_check_name(const char *format, const char *output, const r2z_monitor *monitor)
{
    call_warn_of_name(output, format == NULL ? kind_of_format(r2z_default_format(output)) : NULL,
                      monitor);
}
