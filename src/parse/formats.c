// The table of parse formats.
#include "parse/formats.h"

#include <string.h>

#include "base/io/compression.h"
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
    if (strcmp(output, "-") == 0 || compression_stem_ends(output, ".txt") ||
        compression_stem_ends(output, ".tab"))
        return "tsv";
    const char *dot = strrchr(output, '.');
    for (size_t i = 0; dot != NULL && r2z_parse_format(i) != NULL; i++)
        if (strcasecmp(dot + 1, formats[i].name) == 0)
            return formats[i].name;
    return compression_stem_ends(output, ".bedpe") ? "bedpe" : "lz77";
}
