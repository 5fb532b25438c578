// The table of input formats, which format/kinds.c tells apart.
#include "build/input_format.h"

#include "call.h"
#include "input/bwt/formats.h"

enum { SNIFFED_BYTES = 512 };

// r2z_input_format shows this order, so a new format comes last.
static const struct input_format formats[] = {
    {"text", CONTENT_TEXT, 0, read_text},
    {"fasta", CONTENT_SEQUENCES, TAKES_COLLECTION, read_fasta},
    {"bwt", CONTENT_BWT, TAKES_COLLECTION | TAKES_ORDER, read_bwt},
    {"runs", CONTENT_BWT, TAKES_COLLECTION, read_runs},
    {"fmd", CONTENT_BWT, TAKES_COLLECTION, read_fmd},
    {"bre", CONTENT_BWT, TAKES_COLLECTION, read_bre},
    {"ropebwt", CONTENT_BWT, TAKES_COLLECTION, read_ropebwt},
    {"bwa", CONTENT_BWT, 0, read_bwa},
    {"rl_bwt", CONTENT_BWT, TAKES_COLLECTION, read_rl_bwt},
    {"heads", CONTENT_BWT, TAKES_COLLECTION | TAKES_LENGTHS, read_heads},
    {"divbwt", CONTENT_BWT, TAKES_PRIMARY, read_divbwt},
    {"fastq", CONTENT_SEQUENCES, TAKES_COLLECTION, read_fastq},
};

const char *r2z_input_format(size_t i)
{
    return i < sizeof formats / sizeof *formats ? formats[i].name : NULL;
}

const struct input_format *input_format_named(const char *name, struct error *error)
{
    size_t found;
    return call_find_name(name, r2z_input_format, &found, error) ? &formats[found] : NULL;
}

static const char *candidates(const uint8_t *bytes, size_t size)
{
    if (resembles_dna_bwt(bytes, size) || resembles_dna_lines(bytes, size))
        return "ropebwt (ropebwt3's plain text), bwt (one byte a row) or text";
    if (consists_of(bytes, size, "0123456789 \t,;\"\r\n"))
        return "runs or text";
    if (bytes[0] == '>')
        return "fasta, text or bwt (one byte a row)";
    if (bytes[0] == '@')
        return "fastq, text or bwt (one byte a row)";
    return resembles_text(bytes, size) ? "text, bwt (one byte a row), runs or divbwt"
                                       : "text, bwt (one byte a row), heads or divbwt";
}

void input_format_refuse_unclear(struct stream *stream)
{
    size_t size = (size_t)min_u64(stream_peek(stream, SNIFFED_BYTES), SNIFFED_BYTES);
    if (size == 0)
        error_set(stream->error, R2Z_CAUSE_FORMAT, R2Z_DATA, NULL,
                  "it is empty, which only the format `text` may be; name its format");
    else
        error_set(stream->error, R2Z_CAUSE_FORMAT, R2Z_FOREIGN, NULL,
                  "its format is unclear: it could be %s; name its format",
                  candidates(stream->at, size));
}
