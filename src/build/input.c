// Opens each input in turn, and hands it to the reader of its format.

#include <sys/stat.h>

#include "base/descriptor.h"
#include "build/input.h"
#include "call.h"

// The options that a format takes, beyond those that all do.
enum { TAKES_COLLECTION = 1, TAKES_ORDER = 2, TAKES_PRIMARY = 4, TAKES_LENGTHS = 8 };

enum content { CONTENT_BWT, CONTENT_TEXT, CONTENT_SEQUENCES };

struct input_format {
    const char *name;
    enum content content;
    unsigned options;
    bool (*read)(struct reader *reader);
};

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

// Null, with a usage error that lists the formats, for an unknown name.
static const struct input_format *input_format_named(const char *name, struct error *error)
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

static void input_format_refuse_unclear(struct stream *stream)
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

struct inputs {
    struct reader reader;
    struct input_taker taker;
    size_t count;
    const struct input_format *given; // by the options; may be null
    const struct input_format *last;  // of the file before; null at first
    struct read_ahead ahead;
};

// The first option that is given and is not among those `taken`, or null.
static const char *extra_option(const r2z_build_options *options, unsigned taken)
{
    const struct {
        const char *name;
        unsigned flag;
        bool given;
    } extras[] = {{"collection", TAKES_COLLECTION, options->collection},
                  {"order", TAKES_ORDER, options->order != R2Z_ORDER_DETECT},
                  {"primary", TAKES_PRIMARY, options->primary != 0},
                  {"lengths", TAKES_LENGTHS, options->lengths != NULL}};
    for (size_t i = 0; i < sizeof extras / sizeof *extras; i++)
        if (extras[i].given && !(taken & extras[i].flag))
            return extras[i].name;
    return NULL;
}

static bool check_format(const struct inputs *inputs, const struct input_format *format)
{
    const r2z_build_options *options = inputs->reader.options;
    struct error *error = inputs->reader.error;
    if (inputs->count > 1 && format->content == CONTENT_BWT)
        return FAIL(
            error, R2Z_USAGE, NULL,
            "a BWT (in the format `%s`) must be the only input, but there is a second; only text, "
            "FASTA and FASTQ files can be joined, and indexes, so build its index first",
            format->name);
    if (options->names != NULL && format->content == CONTENT_SEQUENCES)
        return FAIL(
            error, R2Z_USAGE, NULL,
            "a list of names does not apply to the format `%s`, whose records have their own",
            format->name);
    if (options->both_strands && format->content == CONTENT_TEXT)
        return FAIL(error, R2Z_USAGE, NULL,
                    "both strands do not apply to the format `%s`; give the sequences as FASTA",
                    format->name);
    const char *extra = extra_option(options, format->options);
    if (extra != NULL)
        return FAIL(error, R2Z_USAGE, NULL, "the option `%s` does not apply to the format `%s`",
                    extra, format->name);
    if ((format->options & TAKES_PRIMARY) && options->primary == 0)
        return FAIL_WITH(error, R2Z_CAUSE_PRIMARY, R2Z_USAGE, NULL,
                         "the format `%s` needs the primary index", format->name);
    return true;
}

static const struct input_format *detect(const struct inputs *inputs)
{
    const struct reader *reader = &inputs->reader;
    struct stream *stream = reader->stream;
    const char *evidence;
    size_t size = kind_sniff(stream);
    const struct kind *kind = kind_of(reader->path, stream->at, size, &evidence);
    const struct input_format *format = NULL;
    if (kind != NULL && kind->role == ROLE_INPUT)
        format = input_format_named(kind->format, reader->error);
    else if (kind != NULL && (kind->role == ROLE_FOREIGN || kind->role == ROLE_PARSE))
        kind_refuse_as_input(kind, stream);
    else
        input_format_refuse_unclear(stream);
    if (format != NULL && format != inputs->last) {
        char note[80];
        snprintf(note, sizeof note, "reading the %s as %s, going by its %s",
                 inputs->last == NULL ? "input" : "next input", format->name, evidence);
        monitor_note(reader->monitor, note);
    }
    return format != NULL && check_format(inputs, format) ? format : NULL;
}

// A signature refuses a file whatever format is given.
static bool check_signature(struct stream *stream)
{
    size_t size = kind_sniff(stream);
    const struct kind *kind = kind_by_signature(stream->at, size);
    return !stream->failed &&
           (kind == NULL || kind->role == ROLE_INPUT || kind_refuse_as_input(kind, stream));
}

// A mere likeness to another kind does not, but it is the better cause if the reader fails.
static bool read_as(struct reader *reader, const struct input_format *format)
{
    struct stream *stream = reader->stream;
    size_t size = format->content == CONTENT_TEXT ? 0 : kind_sniff(stream);
    const struct kind *kind = kind_by_bytes(stream->at, size);
    if (format->read(reader) && !stream->failed)
        return true;
    if (kind != NULL && kind->role == ROLE_FOREIGN && !stream->failed &&
        (reader->error->status == R2Z_DATA || reader->error->status == R2Z_FOREIGN)) {
        reader->error->status = R2Z_OK;
        kind_refuse_as_input(kind, stream);
    }
    return false;
}

// A text may be any bytes, and a BWT's format is no index's. The format may still be that of the
// other files.
static bool may_be_index(const struct input_format *given)
{
    return given == NULL || given->content == CONTENT_SEQUENCES;
}

bool input_is_index(const char *path, const r2z_build_options *options)
{
    struct error ignored = {0};
    struct stat status;
    if (!may_be_index(options->format != NULL ? input_format_named(options->format, &ignored)
                                              : NULL) ||
        strcmp(path, "-") == 0 || stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return false;
    char start[sizeof INDEX_MAGIC];
    descriptor_read_start(path, start, sizeof start);
    return strcmp(start, INDEX_MAGIC) == 0;
}

static bool read_index(struct inputs *inputs, const r2z_index *open)
{
    const char *extra = extra_option(inputs->reader.options, 0);
    if (extra != NULL)
        return FAIL(inputs->reader.error, R2Z_USAGE, NULL,
                    "the option `%s` does not apply to an index", extra);
    return inputs->taker.take_index(inputs->taker.context, &inputs->reader, open);
}

static bool read_stream(struct inputs *inputs)
{
    struct reader *reader = &inputs->reader;
    struct stream *stream = reader->stream;
    const struct input_format *format = inputs->given;
    bool is_text = format != NULL && format->content == CONTENT_TEXT;
    if (stream->compression == NULL && !unpack_stream(stream))
        return false;
    size_t size = is_text ? 0 : kind_sniff(stream);
    if (may_be_index(format) && starts_with(stream->at, size, INDEX_MAGIC))
        return read_index(inputs, NULL);
    if (!is_text && !check_signature(stream))
        return false;
    if (format == NULL && (format = detect(inputs)) == NULL)
        return false;
    if (format->read == read_bwt && starts_bwa(stream->at, (size_t)(stream->end - stream->at)))
        return FAIL(reader->error, R2Z_FOREIGN, NULL,
                    "not one byte a row, but the .bwt of `bwa index`; its format is `bwa`");
    if (format->content != CONTENT_BWT &&
        !inputs->taker.begin(inputs->taker.context, format->content == CONTENT_SEQUENCES,
                             &reader->text))
        return false;
    inputs->last = format;
    return read_as(reader, format);
}

static bool read_file(struct inputs *inputs, size_t number)
{
    const char *path = inputs->ahead.paths->items[number].name;
    if (path == NULL)
        return read_index(inputs, inputs->ahead.paths->items[number].index);
    struct reader *reader = &inputs->reader;
    struct stream stream;
    reader->path = path;
    reader->stream = &stream;
    reader->reported = 0;
    reader->error->subject = stream_name(path);
    bool ok =
        read_ahead_open(&inputs->ahead, number, &stream, reader->error) && read_stream(inputs);
    reader->bytes_before += stream.file_done;
    reader->stream = NULL;
    stream_close(&stream);
    return ok;
}

static bool read_files(struct inputs *inputs, const struct paths *paths)
{
    struct reader *reader = &inputs->reader;
    bool ok = paths_check(paths, &reader->bytes, reader->error);
    inputs->ahead = (struct read_ahead){
        .paths = paths, .threads = threads_count(reader->options->threads, UNKNOWN_SYMBOLS)};
    for (size_t i = 0; ok && i < inputs->count; i++)
        ok = read_file(inputs, i);
    read_ahead_close(&inputs->ahead);
    return ok;
}

// A collection that has lost its true markers often still forms a BWT.
static bool check_marker(const struct runs *runs, struct error *error)
{
    return !runs->collection || runs->values != NULL || !is_letter(runs->marker) ||
           FAIL(error, R2Z_DATA, NULL,
                "its smallest symbol, which would end each string, is a letter, so it has lost its "
                "end markers; check that it is whole, and that it is a collection");
}

bool input_read_all(const struct paths *paths, const char *output, const r2z_build_options *options,
                    struct input_taker taker, const r2z_monitor *monitor, struct runs *runs,
                    struct error *error)
{
    struct inputs inputs = {.reader = {.output = output,
                                       .options = options,
                                       .monitor = monitor,
                                       .runs = runs,
                                       .error = error},
                            .taker = taker,
                            .count = (size_t)paths->count};
    if (options->format != NULL &&
        ((inputs.given = input_format_named(options->format, error)) == NULL ||
         !check_format(&inputs, inputs.given)))
        return false;
    const char *subject = error->subject;
    bool ok = read_files(&inputs, paths);
    if (paths->count > 1)
        error->subject = subject;
    return ok && check_marker(runs, error);
}
