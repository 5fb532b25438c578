// The rules on what may replace what. An empty file is always replaced.
#include "format/guard.h"

#include <stdio.h>

#include "base/bits.h"
#include "base/io/sink.h"
#include "base/io/unpack.h"
#include "format/signatures.h"

// The file that is there, unpacked.
struct holder {
    const uint8_t *bytes;
    size_t size;
    const struct compression *packed;
    const struct kind *by_bytes;
    const struct kind *kind; // by its name too
};

static bool has_role(const struct kind *kind, enum role role)
{
    return kind != NULL && kind->role == role;
}

// A text may be of any kind, so its own first bytes say what it is.
static bool is_like_text(const struct holder *old, struct newcomer text)
{
    if (old->packed != NULL)
        return old->packed == compression_of(text.bytes, text.size);
    if (old->size == text.size && memcmp(old->bytes, text.bytes, text.size) == 0)
        return true;
    if (old->kind == NULL)
        return false;
    if (old->kind->sign != 0 && text.size > 0 && old->bytes[0] == (uint8_t)old->kind->sign &&
        text.bytes[0] == old->bytes[0])
        return true;
    // Bytes that belie a FASTA or FASTQ suffix count, but a plain BWT looks like any text.
    return old->by_bytes != NULL && (old->by_bytes == old->kind || old->kind->sign != 0) &&
           (old->by_bytes == kind_by_bytes(text.bytes, text.size) ||
            old->by_bytes->resembles == resembles_dna_lines);
}

static bool may_replace(const struct holder *old, struct newcomer newcomer)
{
    bool is_index = has_role(old->by_bytes, ROLE_INDEX);
    bool is_parse = has_role(old->by_bytes, ROLE_PARSE);
    bool is_report = has_role(old->by_bytes, ROLE_REPORT);
    if (newcomer.what == NEW_INDEX)
        return is_index || is_parse || is_report;
    if (is_index)
        return newcomer.what == NEW_INDEX_OR_PARSE;
    if (is_report || has_role(old->by_bytes, ROLE_NUMBER) ||
        (old->kind == NULL && old->packed == NULL))
        return true;
    if (newcomer.what == NEW_TEXT)
        return is_like_text(old, newcomer);
    return newcomer.what != NEW_REPORT &&
           (is_parse || resembles_fixed_parse(old->bytes, old->size));
}

bool guard_refuse(const char *output, const char *cause, struct error *error)
{
    return FAIL_WITH(error, R2Z_CAUSE_SPARED_FILE, R2Z_SYSTEM, output, "%s, so it is not replaced",
                     cause);
}

static bool judge(const char *output, struct stream *stream, struct newcomer newcomer,
                  struct error *error)
{
    if (stream_peek(stream, 1) == 0)
        return !stream->failed;
    struct holder old = {.packed = unpack_detect(stream)};
    if (!unpack_stream(stream))
        return false;
    const char *evidence;
    old.size = kind_sniff(stream);
    old.bytes = stream->at;
    old.by_bytes = kind_by_bytes(old.bytes, old.size);
    old.kind = kind_of(output, old.bytes, old.size, &evidence);
    if (stream->error->status == R2Z_MEMORY || stream->error->status == R2Z_SYSTEM)
        return false;
    if (old.size > 0 && may_replace(&old, newcomer))
        return true;
    char cause[128] = "it is none of r2z's own files";
    const struct kind *kind = old.kind;
    if (has_role(old.by_bytes, ROLE_PARSE))
        kind = old.by_bytes;
    if (kind != NULL)
        snprintf(cause, sizeof cause, "it looks like %s", kind->name);
    else if (old.packed != NULL)
        snprintf(cause, sizeof cause, "it holds data compressed with %s", old.packed->name);
    return guard_refuse(output, cause, error);
}

bool guard_output(const char *output, struct newcomer newcomer, struct error *error)
{
    if (!sink_replaces(output))
        return true;
    struct error unread = {0};
    struct stream stream;
    newcomer.size = (size_t)min_u64(newcomer.size, KIND_BYTES);
    bool ok = stream_open(&stream, output, &unread) && judge(output, &stream, newcomer, error);
    stream_close(&stream);
    if (!ok && unread.status == R2Z_MEMORY)
        error_adopt(error, &unread);
    return ok || guard_refuse(output, "it cannot be read", error);
}
