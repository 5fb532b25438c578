// Checks and emits what is known of the strings.
#include "builder/strings/strings.h"

// Of a given string, without its end marker.
static uint64_t length_of(const struct builder *builder, uint64_t string)
{
    return builder->ends[string << builder->both_strands].length - 1;
}

static const char *count_advice(const struct builder *builder, const struct labels *labels)
{
    uint64_t strings = builder->params.strings >> builder->both_strands, empty = 0;
    for (uint64_t i = 0; i < strings; i++)
        empty += length_of(builder, i) == 0;
    if (labels->count < strings && labels->count + empty >= strings)
        return "some of those are empty, and a .fai file lacks an empty record: add a line with "
               "its name";
    if (strings == 2 * labels->count && !builder->both_strands)
        return "its strings are not taken as pairs of strands, so each needs a name";
    if (2 * strings == labels->count && builder->both_strands)
        return "a pair of strands takes one name";
    if (labels->count > strings)
        return "if it has a header, a title or a total, put `# ` before that line";
    return "";
}

bool string_sections_check_list(const struct builder *builder, struct labels *labels)
{
    uint64_t strings = builder->params.strings >> builder->both_strands;
    if (labels->may_have_heading && labels->count == strings + 1)
        labels_drop_first(labels);
    const char *unit = builder->both_strands ? "pair" : "string";
    if (labels->count != strings)
        return FAIL(builder->team.error, R2Z_DATA, labels->list,
                    "it has %" PRIu64 " names, but the BWT has %" PRIu64 " %ss; %s", labels->count,
                    strings, unit, count_advice(builder, labels));
    for (uint64_t i = 0; i < strings; i++) {
        const struct listed *listed = &labels->listed[i];
        if (listed->has_length && listed->length != length_of(builder, i))
            return FAIL(builder->team.error, R2Z_DATA, labels->list,
                        "line %" PRIu64 ": it gives the length %" PRIu64 ", but %s %" PRIu64
                        " of the BWT has %" PRIu64
                        " symbols; check their order, and quote a name that ends in a number",
                        listed->line, listed->length, unit, i, length_of(builder, i));
    }
    return true;
}

bool string_sections_emit_ends(const struct builder *builder, const struct emitter *emitter)
{
    struct packed ends;
    if (!section_allocate(SECTION_STRING_ENDS, 0, &builder->params, &ends, builder->team.error))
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
