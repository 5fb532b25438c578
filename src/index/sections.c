// The name, coding and shape of each section.
#include "index/sections.h"

#include <bsd/stdlib.h>
#include <stdio.h>

#include "index/rmq.h"

// The times start at 0, never fall and are below n, and the places are in the table.
static bool splits_are_sound(const struct packed *entries, const struct params *params)
{
    for (uint64_t i = 0, previous = 0; i < entries->count; i += 3) {
        uint64_t time = packed_get(entries, i);
        if (time < previous || time >= (i == 0 ? 1 : params->n) ||
            packed_get(entries, i + 1) >= params->rows ||
            packed_get(entries, i + 2) >= low_mask((unsigned)params->offset_bits))
            return false;
        previous = time;
    }
    return true;
}

static bool strands_are_sound(const struct packed *entries, const struct params *params)
{
    return packed_get(entries, 0) == 2 && params->collection && params->strings % 2 == 0 &&
           params->n % 2 == 0;
}

static bool only_runs_are_sound(const struct packed *entries, const struct params *params)
{
    return packed_get(entries, 0) == 1 && !params_has_table(params);
}

static const struct section_type types[] = {
    [SECTION_PARAMS] = {"figures", CODING_PLAIN, 1, "figure", .scope = IN_ALL},
    [SECTION_SYMBOLS] = {"symbols", CODING_PACKED, 1, "value", .scope = IN_ALL},
    [SECTION_MOVES] = {"moves", CODING_MOVE_TABLE, 4, "symbol\tlength\tto-row\tto-offset",
                       .scope = WITH_TABLE},
    [SECTION_L_STARTS] = {"l-starts", CODING_PREDECESSOR, 1, "start-in-L", .scope = UNDER_LF},
    [SECTION_F_STARTS] = {"f-starts", CODING_PREDECESSOR, 1, "start-in-F", .scope = UNDER_LF},
    [SECTION_F_ORDER] = {"f-order", CODING_PREDECESSOR, 1, "symbol*rows+row", .scope = UNDER_LF},
    [SECTION_EARLIEST] = {"earliest", CODING_PACKED, 1, "earliest-time", .scope = UNDER_LF},
    [SECTION_RMQ] = {"minima", CODING_PACKED, 1, "least-time", .scope = UNDER_LF},
    [SECTION_L_ORDER] = {"l-order", CODING_PACKED, 1, "row", .scope = UNDER_FL},
    [SECTION_L_RANK] = {"l-rank", CODING_PACKED, 1, "rank-in-L", .scope = UNDER_FL},
    [SECTION_CHECKPOINTS] = {"checkpoints", CODING_PACKED, 1, "place", .scope = WITH_TABLE},
    [SECTION_SPLITS] = {"splits", CODING_PLAIN, 3, "time\trow\toffset", .scope = WITH_TABLE,
                        .is_sound = splits_are_sound},
    [SECTION_OPEN_CLOSE] = {"open-close", CODING_PLAIN, 2, "open\tclose", .scope = WITH_TABLE,
                            .each_split = true},
    [SECTION_TIMES] = {"times", CODING_PACKED, 2, "open-time+1\tclose-time+1", .scope = WITH_TABLE,
                       .each_split = true},
    [SECTION_RUNS] = {"runs", CODING_RUN_LIST, 2, "symbol\tlength", .scope = WITHOUT_TABLE},
    [SECTION_FIRST_SYMBOLS] = {"first-symbols", CODING_PACKED, 2, "time\tsymbol",
                               .scope = WITH_LINKS},
    [SECTION_LINKS] = {"links", CODING_LINKS, 4, "time\tphi\twidth\tleast-lcp",
                       .scope = WITH_LINKS},
    [SECTION_ONLY_RUNS] = {"only-runs", CODING_PLAIN, 1, "only-runs", .scope = WHERE_NEEDED,
                           .is_sound = only_runs_are_sound},
    [SECTION_STRANDS] = {"strands", CODING_PLAIN, 1, "strands", .scope = WHERE_NEEDED,
                         .is_sound = strands_are_sound},
    [SECTION_STRING_ENDS] = {"string-ends", CODING_PACKED, 1, "time", .scope = WHERE_WRITTEN},
    [SECTION_NAMES] = {"names", CODING_TEXTS, 1, "byte", .scope = WHERE_WRITTEN},
    [SECTION_FILES] = {"files", CODING_TEXTS, 1, "byte", .scope = WHERE_WRITTEN},
};

const struct section_type *section_type(enum section_id id)
{
    return &types[id];
}

bool section_present(enum section_id id, const struct params *params, bool has_links)
{
    bool has_table = params_has_table(params);
    const bool present[] = {[IN_ALL] = true,
                            [WITH_TABLE] = has_table,
                            [UNDER_LF] = has_table && !params_forward(params),
                            [UNDER_FL] = has_table && params_forward(params),
                            [WITHOUT_TABLE] = !has_table,
                            [WHERE_NEEDED] = true,
                            [WITH_LINKS] = has_links,
                            [WHERE_WRITTEN] = true};
    return present[types[id].scope];
}

// The count and width of the entries, without bytes. For a predecessor set the width is 0.
static struct packed section_shape(enum section_id id, uint64_t split, const struct params *params)
{
    uint64_t rows = params->rows;
    unsigned time_bits = bits_for(params->n);
    // Split 0's open/close arrays are all zeros, which take no room.
    uint64_t flanks = split > 0 ? 2 * rows : 0;
    switch (id) {
    case SECTION_PARAMS:
        return (struct packed){NULL, PARAMS_COUNT, 64};
    case SECTION_SYMBOLS:
        return (struct packed){NULL, params->sigma, (unsigned)params->value_bits};
    case SECTION_MOVES:
        return (struct packed){NULL, rows * params->row_bytes / 8, 64};
    case SECTION_EARLIEST:
        return (struct packed){NULL, rows, time_bits};
    case SECTION_RMQ:
        return (struct packed){NULL, rmq_count(rows), time_bits};
    case SECTION_L_ORDER:
    case SECTION_L_RANK:
        return (struct packed){NULL, rows, params_row_bits(params)};
    case SECTION_CHECKPOINTS:
        return (struct packed){NULL, divide_up(params->n, params->interval),
                               params_row_bits(params) + (unsigned)params->offset_bits};
    case SECTION_SPLITS:
        return (struct packed){NULL, 3 * params->splits, 64};
    case SECTION_OPEN_CLOSE:
        return (struct packed){NULL, flanks, 8 * params_open_close_bytes(params)};
    case SECTION_TIMES:
        return (struct packed){NULL, flanks, time_bits};
    case SECTION_ONLY_RUNS:
    case SECTION_STRANDS:
        return (struct packed){NULL, 1, 64};
    case SECTION_STRING_ENDS:
        return (struct packed){NULL, params->strings, time_bits};
    case SECTION_FIRST_SYMBOLS:
        return (struct packed){NULL, 2 * params->sigma, time_bits};
    default:
        return (struct packed){NULL, rows, 0};
    }
}

uint64_t section_size(enum section_id id, uint64_t split, const struct params *params)
{
    struct packed shape = section_shape(id, split, params);
    return types[id].coding == CODING_PACKED ? packed_bytes(shape.count, shape.width)
                                             : shape.count * shape.width / 8;
}

uint64_t section_universe(enum section_id id, const struct params *params)
{
    return id == SECTION_F_ORDER ? params->sigma * params->rows : params->n;
}

bool section_view(enum section_id id, uint64_t split, const struct params *params,
                  const uint8_t *bytes, uint64_t size, union section_view *view)
{
    if (types[id].coding == CODING_PREDECESSOR)
        return predecessor_view(&view->set, bytes, size, params->rows,
                                section_universe(id, params));
    if (types[id].coding == CODING_RUN_LIST)
        return run_list_view(&view->runs, bytes, size, params);
    if (types[id].coding == CODING_LINKS)
        return links_view(&view->links, bytes, size, params);
    if (types[id].coding == CODING_TEXTS) {
        view->array = (struct packed){(uint8_t *)bytes, size, 8};
        return size > 0;
    }
    if (types[id].coding == CODING_MOVE_TABLE) {
        view->table = table_view(params, bytes);
    } else {
        view->array = section_shape(id, split, params);
        view->array.bytes = (uint8_t *)bytes;
    }
    return size == section_size(id, split, params);
}

bool section_refuse(const struct container *file, enum section_id id, uint64_t split,
                    const char *cause, struct error *error)
{
    char name[SECTION_NAME_BYTES];
    section_name(id, split, name);
    return FAIL(error, R2Z_DATA, file->name, "damaged: section %s %s", name, cause);
}

bool sections_read_params(const struct container *file, struct params *params, struct error *error)
{
    const struct section *found = NULL;
    for (uint64_t i = 0; i < file->count; i++) {
        const struct section *section = &file->sections[i];
        uint64_t split;
        enum section_id id = section_named(section->name, &split);
        if (id == SECTION_UNKNOWN && (section->flags & SECTION_REQUIRED))
            return FAIL(error, R2Z_NEWER, file->name,
                        "needs a newer r2z: it requires the unknown section %s", section->name);
        if (id == SECTION_PARAMS)
            found = section;
    }
    if (found == NULL || found->size != PARAMS_BYTES)
        return section_refuse(file, SECTION_PARAMS, 0, "is missing or has the wrong size", error);
    return container_check(file, found, (struct progress){0}, error) &&
           (params_read(params, file->bytes + found->offset) ||
            section_refuse(file, SECTION_PARAMS, 0, "has false contents", error));
}

void section_name(enum section_id id, uint64_t split, char name[SECTION_NAME_BYTES])
{
    snprintf(name, SECTION_NAME_BYTES, types[id].each_split ? "%s.%u" : "%s", types[id].name,
             (unsigned)split);
}

enum section_id section_named(const char *name, uint64_t *split)
{
    const char *dot = strchr(name, '.');
    *split = dot == NULL ? 0 : (uint64_t)strtonum(dot + 1, 0, R2Z_MAX_SPLITS, NULL);
    for (enum section_id id = SECTION_PARAMS; id < SECTION_UNKNOWN; id++) {
        char known[SECTION_NAME_BYTES];
        section_name(id, *split, known);
        if (strcmp(name, known) == 0)
            return id;
    }
    return SECTION_UNKNOWN;
}

bool section_allocate(enum section_id id, uint64_t split, const struct params *params,
                      struct packed *array, struct error *error)
{
    *array = section_shape(id, split, params);
    return packed_allocate(array, error);
}

bool section_emit(const struct emitter *emitter, enum section_id id, uint64_t split,
                  const struct params *params, const void *bytes)
{
    return emitter->emit(emitter->context, id, split, bytes,
                         (size_t)section_size(id, split, params));
}

bool section_emit_number(const struct emitter *emitter, enum section_id id,
                         const struct params *params, uint64_t number)
{
    uint8_t bytes[sizeof number];
    store_le(bytes, sizeof bytes, number);
    return section_emit(emitter, id, 0, params, bytes);
}
