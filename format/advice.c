// Refuses a file by its kind, with a command that works on that very file.
#include <bsd/string.h>
#include <stdio.h>

#include "base/bits.h"
#include "format/kinds.h"

enum { LONGEST_SHOWN_PATH = 200, ADVICE_BYTES = 800, PACKED_BYTES = 1 << 21 };

// The text with the path in place of FILE, as one word of a shell, if it can be printed so.
static const char *fill_in(char line[ADVICE_BYTES], const char *text, const char *path)
{
    const char *place = strstr(text, "FILE");
    char word[LONGEST_SHOWN_PATH + 8];
    r2z_escape(word, sizeof word, path, R2Z_FOR_SHELL);
    if (place == NULL || strlen(word) > LONGEST_SHOWN_PATH || strcmp(path, stream_name("-")) == 0)
        strlcpy(line, text, ADVICE_BYTES);
    else
        snprintf(line, ADVICE_BYTES, "%.*s%s%s", (int)(place - text), text, word,
                 place + strlen("FILE"));
    return line;
}

// It unpacks the file first where the command cannot.
static const char *spell(char line[ADVICE_BYTES], struct advice advice, const char *path,
                         const struct compression *compression)
{
    char text[2 * ADVICE_BYTES], second[ADVICE_BYTES];
    if (advice.command == NULL)
        return advice.words != NULL ? advice.words : "";
    if (compression == NULL || advice.reads == READS_ANY ||
        (advice.reads == READS_GZIP && compression == &compression_gzip))
        snprintf(text, sizeof text, "%s%s", advice.words, advice.command);
    else if (advice.piped != NULL)
        snprintf(text, sizeof text, "%s%s -dc <FILE | %s", advice.words, compression->name,
                 advice.piped);
    else
        snprintf(text, sizeof text, "%s(set -C; %s -dc <FILE >unpacked) && %s", advice.words,
                 compression->name, fill_in(second, advice.command, "unpacked"));
    return fill_in(line, text, path);
}

bool kind_refuse_as_input(const struct kind *kind, const struct stream *stream)
{
    char line[ADVICE_BYTES];
    const char *advice = spell(line, kind->advice, stream->name, stream->compression);
    if (kind->role == ROLE_FOREIGN)
        return FAIL_WITH(stream->error, kind->advice.cause, R2Z_FOREIGN, stream->name,
                         "%s is not read; %s", kind->name, advice);
    return FAIL_WITH(stream->error, kind->advice.cause, R2Z_FOREIGN, stream->name,
                     "not a BWT, but %s; %s", kind->name,
                     *advice != '\0'            ? advice
                     : kind->role == ROLE_INDEX ? "give no format for it"
                                                : "give the sequences that it was made from");
}

bool kind_refuse_as(const char *wanted, const uint8_t *bytes, size_t size, const char *name,
                    struct error *error)
{
    if (size == 0)
        return FAIL(error, R2Z_FOREIGN, name, "not %s: it is empty", wanted);
    const struct compression *packed = compression_of(bytes, size);
    struct error ignored = {0};
    struct stream stream = stream_of_bytes(bytes, (size_t)min_u64(size, PACKED_BYTES), &ignored);
    size_t ready = unpack_stream(&stream) ? kind_sniff(&stream) : 0;
    const char *evidence;
    const struct kind *kind = kind_of(name, stream.at, ready, &evidence);
    bool shown = kind == kind_by_bytes(stream.at, ready);
    stream_close(&stream);
    if (kind == NULL && (packed == NULL || ready > 0))
        return FAIL(error, R2Z_FOREIGN, name,
                    "not %s; if it is a text or a BWT, build an index from it first", wanted);
    // The builder needs more than the path of some inputs.
    if (kind != NULL && (kind->role == ROLE_INPUT || kind->role == ROLE_UNSURE))
        return FAIL_WITH(error,
                         kind->role == ROLE_UNSURE || strcmp(kind->format, "divbwt") == 0
                             ? R2Z_CAUSE_OTHER
                             : R2Z_CAUSE_NOT_BUILT,
                         R2Z_FOREIGN, name, "not %s, but %s%s; build an index from it first",
                         wanted, shown ? "" : "by its name ", kind->name);
    if (kind == NULL ||
        (packed != NULL && kind->role != ROLE_FOREIGN && kind->advice.cause != R2Z_CAUSE_IS_PARSE))
        return FAIL(error, R2Z_FOREIGN, name,
                    "not %s, but compressed with %s; if it holds one, unpack it first", wanted,
                    packed->name);
    char line[ADVICE_BYTES];
    return FAIL_WITH(error, kind->advice.cause, R2Z_FOREIGN, name, "not %s, but %s%s; %s", wanted,
                     kind->name, kind->role == ROLE_FOREIGN ? ", which is not read" : "",
                     spell(line, kind->advice, name, packed));
}
