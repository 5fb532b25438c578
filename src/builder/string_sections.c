// Checks and emits what is known of the strings.
#include "builder/string_sections.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

// A spreadsheet's CSV has no blank after the name.
static bool holds_its_length(const char *name, uint64_t length)
{
    const char *rest = name + strcspn(name, ",;");
    return *rest != 0 && isdigit((unsigned char)rest[1]) && strtoull(rest + 1, NULL, 10) == length;
}

bool string_sections_check_list(const struct builder *builder, const struct labels *labels)
{
    uint64_t strings = builder->params.strings;
    if (labels->list == NULL)
        return true;
    if (labels->count != strings)
        return FAIL(builder->crew.error, ERROR_DATA, labels->list,
                    "it has %" PRIu64 " names, but the BWT has %" PRIu64 " strings%s",
                    labels->count, strings,
                    strings == 2 * labels->count
                        ? "; if each sequence is followed by its reverse complement, name that "
                          "too: awk '{print $1, $2; print $1 \"_rc\", $2}'"
                        : "");
    for (uint64_t i = 0; i < strings; i++) {
        const struct listed *listed = &labels->listed[i];
        uint64_t length = builder->ends[i].length - 1;
        if (listed->has_length && listed->length != length)
            return FAIL(builder->crew.error, ERROR_DATA, labels->list,
                        "line %" PRIu64 ": it gives the length %" PRIu64 ", but string %" PRIu64
                        " of the BWT has %" PRIu64 " symbols; are they in the same order?",
                        listed->line, listed->length, i, length);
    }
    if (holds_its_length((const char *)labels->names.bytes, builder->ends[0].length - 1))
        monitor_warn(builder->crew.stage.monitor, labels->list,
                     "line %" PRIu64 ": the name seems to run on into the length; columns are "
                     "divided by blanks or tabs, not by commas or semicolons",
                     labels->listed[0].line);
    return true;
}

bool string_sections_emit_ends(const struct builder *builder, const struct emitter *emitter)
{
    struct packed ends;
    if (!section_allocate(SECTION_STRING_ENDS, 0, &builder->params, &ends, builder->crew.error))
        return false;
    for (uint64_t i = 0, start = 0; i < ends.count; i++) {
        start += builder->ends[i].length;
        packed_put(&ends, i, start - 1);
    }
    bool ok = section_emit(emitter, SECTION_STRING_ENDS, 0, &builder->params, ends.bytes);
    memory_free(ends.bytes);
    return ok;
}

bool string_sections_emit_labels(const struct labels *labels, const struct emitter *emitter)
{
    const struct texts *names = &labels->names;
    const struct texts *files = &labels->files;
    bool any_named = names->size > labels->count;
    return (!any_named ||
            emitter->emit(emitter->context, SECTION_NAMES, 0, names->bytes, (size_t)names->size)) &&
           (files->size == 0 ||
            emitter->emit(emitter->context, SECTION_FILES, 0, files->bytes, (size_t)files->size));
}
