// Turns positions of S into coordinates of the strings.
#include "parse/writer.h"

#include <unistd.h>

#include "strings/grouping.h"

bool bedpe_open(struct bedpe *bedpe, const r2z_index *index, struct sink *sink,
                const r2z_monitor *monitor)
{
    *bedpe = (struct bedpe){.index = index, .sink = sink, .printable = isatty(sink->descriptor)};
    if (!strings_check(index, monitor, sink->error) ||
        !MEMORY_NEW(bedpe->strings, index->info.strings + 1, sink->error))
        return false;
    struct string_reader reader = strings_open(index, sink->error);
    for (struct string string; strings_next(&reader, &string);)
        bedpe->strings[string.number] = (struct named_start){string.start, string.name};
    bedpe->strings[index->info.strings].start = index->params.n >> index->info.both_strands;
    return !reader.failed && names_check_for_bed(index, NULL, 0, sink->error);
}

// Writes three columns, and `after` them.
static bool write_interval(const struct bedpe *bedpe, uint64_t number, uint64_t position,
                           uint64_t length, char after)
{
    const struct named_start *own = &bedpe->strings[number];
    uint64_t end = own[1].start - 1;
    if (position + length > end)
        return index_refuse(bedpe->index, SECTION_STRING_ENDS, 0, bedpe->sink->error);
    uint64_t start = bedpe->index->params.direction == R2Z_REVERSED ? end - position - length
                                                                    : position - own->start;
    char room[NUMBER_BYTES];
    const char *label = string_label(&(struct string){.number = number, .name = own->name}, room);
    return string_write_name(bedpe->sink, label, bedpe->printable) &&
           sink_write(bedpe->sink, "\t", 1) &&
           sink_write_columns(bedpe->sink, (uint64_t[]){start, start + length}, 2, after);
}

// With both strands a line goes on with an empty name and score, and the two strands.
bool bedpe_write(struct bedpe *bedpe, const r2z_phrase *phrase)
{

    bool stranded = bedpe->index->info.both_strands;
    char after = stranded ? '\t' : '\n';
    while (bedpe->strings[bedpe->current + 1].start <= phrase->position)
        bedpe->current++;
    if (phrase->position + 1 == bedpe->strings[bedpe->current + 1].start)
        return true;
    if (!write_interval(bedpe, bedpe->current, phrase->position, max_u64(phrase->length, 1), '\t'))
        return false;
    uint64_t copied = strings_find(bedpe->index, phrase->source << stranded, 0, bedpe->current + 1);
    bool ok = phrase->length > 0
                  ? write_interval(bedpe, copied, phrase->source, phrase->length, after)
                  : sink_write_text(bedpe->sink, stranded ? ".\t-1\t-1\t" : ".\t-1\t-1\n");
    const char *rest = phrase->length == 0 ? ".\t.\t+\t.\n"
                       : phrase->reverse   ? ".\t.\t+\t-\n"
                                           : ".\t.\t+\t+\n";
    return ok && (!stranded || sink_write_text(bedpe->sink, rest));
}
