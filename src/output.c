// The suffixes that suit each format, and the outputs that stay in memory.

#include "base/memory.h"
#include "base/symbols.h"
#include "call.h"
#include "format/kinds.h"

#define TABLE ".tsv", ".tab", ".txt"

// A suffix that stands here, or is that of a known kind of input, suits only the formats that list
// it. The first of each is the usual one.
static const struct naming {
    const char *format, *noun, *suffixes[12];
} namings[] = {
    {"index", "an index", {".r2z"}},
    {"part", "a part of a parse", {".lz77"}},
    {"lz77", "an lz77 parse", {".lz77"}},
    {"u64", "a u64 parse", {".u64"}},
    {"u40", "a u40 parse", {".u40"}},
    {"u32", "a u32 parse", {".u32"}},
    {"tsv", "a table with tabs", {TABLE}},
    {"bedpe", "BEDPE", {".bedpe", ".bed", TABLE}},
    {"bed", "BED", {".bed", TABLE}},
    {"bedgraph", "bedGraph", {".bedgraph", ".bdg", ".bg", ".bed", TABLE}},
    {"runs", "a table of runs with tabs", {".runs", TABLE}},
    {"phylip", "a PHYLIP matrix", {".phy", ".phylip", ".txt"}},
    {"json", "JSON", {".json", ".txt"}},
    {"number", "a number", {".txt", ".tsv", ".tab", ".csv", ".json"}},
    {"text", "plain text", {".txt"}},
    {"lines", "one string a line, without names,", {".txt"}},
    {"fasta", "FASTA", {".fa", ".fasta", ".fna", ".faa", ".fas", ".ffn", ".mfa", ".txt"}},
    {"",
     "",
     {".xlsx", ".xls", ".ods", ".parquet", ".html", ".xml", ".pdf", ".png", ".svg", ".bw"}}};

static bool suits(const struct naming *naming, const char *path)
{
    for (const char *const *suffix = naming->suffixes; *suffix != NULL; suffix++)
        if (compression_stem_ends(path, *suffix))
            return true;
    return false;
}

bool output_check_name(const char *path, const char *format, struct error *error)
{
    const char *packed = path + compression_stem(path);
    if (*packed != '\0')
        return FAIL(error, R2Z_USAGE, path,
                    "it would not be compressed, despite its name; leave out %s, and compress the "
                    "file afterwards or through a pipe",
                    packed);
    const struct naming *own = NULL;
    bool promises = kind_by_name(path) != NULL;
    for (size_t i = 0; format != NULL && i < sizeof namings / sizeof *namings; i++) {
        promises |= suits(&namings[i], path);
        own = strcmp(namings[i].format, format) == 0 ? &namings[i] : own;
    }
    return own == NULL || !promises || suits(own, path) ||
           FAIL(error, R2Z_USAGE, path,
                "its name promises another format, and %s would be written; end it in %s",
                own->noun, own->suffixes[0]);
}

bool output_open(struct sink *sink, struct output output, struct error *error)
{
    *sink = (struct sink){0};
    return sink_open(sink, output.path, output.force, output.monitor, error) &&
           output_check_name(output.path, output.format, error);
}

r2z_status r2z_check_output(const char *output, const char *const *inputs, size_t count, bool force,
                            r2z_error *error)
{
    struct error failure = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++)
        ok = stream_differs(inputs[i], output, &failure);
    if (ok && !force)
        sink_check_free(output, &failure);
    return call_end(&failure, error);
}

r2z_buffer output_take_buffer(struct sink *sink, size_t width)
{
    r2z_buffer buffer = {sink->held, (size_t)sink->written / width, width};
    for (size_t i = 0; __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ && i < buffer.length; i++)
        symbols_reverse(sink->held + i * width, sink->held + (i + 1) * width, 1);
    memory_trim(sink->held, (size_t)sink->written);
    sink->held = NULL;
    return buffer;
}

void r2z_buffer_free(r2z_buffer *buffer)
{
    memory_free(buffer->symbols);
    *buffer = (r2z_buffer){0};
}
