// Writes a part to a file.
#include "convert/part_file.h"

#include "convert/fold.h"
#include "convert/induction/induction_engine.h"

static bool store(void *context, const r2z_phrase *phrase, bool reverse)
{
    return parse_write(
        context, (struct stored_phrase){phrase->source, phrase->length, phrase->symbol, reverse});
}

// The header still names the induction if that gives way, as it then does in every shard.
static bool parse(struct part *part, struct parse_trailer *result, struct error *error)
{
    if (part->engine == ENGINE_INDUCTION) {
        enum induced induced = induction_parse(part, result, error);
        if (induced != INDUCTION_OVER_BUDGET)
            return induced == INDUCTION_DONE;
        part->engine = ENGINE_MOVE;
    }
    return greedy_parse(part, result, error);
}

// Positions keep their order, so the parts still meet where they met.
static bool parse_folded(struct part part, struct parse_trailer *result, struct error *error)
{
    struct fold fold;
    if (!fold_open(&fold, part.index, &part.taker, error) || !parse(&part, result, error))
        return false;
    result->phrases = fold.phrases;
    result->start = fold_position(&fold, result->start);
    result->end = fold_position(&fold, result->end);
    return true;
}

bool part_file_write(struct part part, struct sink *sink, struct parse_trailer *result)
{
    struct parse_header header = part_header(&part);
    struct parse_writer writer;
    part.taker = (struct phrase_taker){store, &writer};
    bool ok = parse_write_begin(&writer, sink, FILE_PART, &header) &&
              (part.folds ? parse_folded(part, result, sink->error)
                          : parse(&part, result, sink->error)) &&
              parse_write_end(&writer, result);
    parse_writer_free(&writer);
    return ok;
}
