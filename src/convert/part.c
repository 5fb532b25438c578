// Where a part starts, and the header of its file.
#include "convert/part.h"

uint64_t part_split(const struct part *part, uint32_t shard)
{
    return (shard - 1) * part->index->params.splits / part->shards;
}

uint64_t part_start(const struct part *part, uint32_t shard)
{
    if (shard > part->shards)
        return params_length(&part->index->params);
    return index_split(part->index, part_split(part, shard)).time;
}

struct parse_header part_header(const struct part *part)
{
    const r2z_index *index = part->index;
    struct parse_header header = {.length = params_length(&index->params) >> part->folds,
                                  .largest_symbol = low_mask((unsigned)index->params.value_bits),
                                  .direction = (uint8_t)index->params.direction,
                                  .triples = part->triples,
                                  .collection = index->params.collection,
                                  .both_strands = part->folds};
    if (part->shard > 0) {
        header.engine = (uint8_t)part->engine;
        header.index = index->file.identity;
        header.shard = part->shard;
        header.shards = part->shards;
    }
    return header;
}
