// The name, coding and shape of each section.
#include "index/sections.h"

#include <bsd/stdlib.h>
#include <stdio.h>

#include "index/minima.h"

static const struct section_type types[] = {
    [SECTION_FIGURES] = {"figures", CODING_PLAIN, 1, true, true},
    [SECTION_SYMBOLS] = {"symbols", CODING_PACKED, 1, true, true},
    [SECTION_MOVES] = {"moves", CODING_PLAIN, 1, true, true},
    [SECTION_L_STARTS] = {"l-starts", CODING_SORTED, 1, true, false},
    [SECTION_F_STARTS] = {"f-starts", CODING_SORTED, 1, true, false},
    [SECTION_F_ORDER] = {"f-order", CODING_SORTED, 1, true, false},
    [SECTION_EARLIEST] = {"earliest", CODING_PACKED, 1, true, false},
    [SECTION_MINIMA] = {"minima", CODING_PACKED, 1, true, false},
    [SECTION_L_ORDER] = {"l-order", CODING_PACKED, 1, false, true},
    [SECTION_L_RANK] = {"l-rank", CODING_PACKED, 1, false, true},
    [SECTION_CHECKPOINTS] = {"checkpoints", CODING_PACKED, 1, true, true},
    [SECTION_SPLITS] = {"splits", CODING_PLAIN, 3, true, true},
    [SECTION_OPEN_CLOSE] = {"open-close", CODING_PLAIN, 2, true, true},
    [SECTION_TIMES] = {"times", CODING_PACKED, 2, true, true},
};

const struct section_type *section_type(enum section_id id)
{
    return &types[id];
}

bool section_present(enum section_id id, const struct figures *figures)
{
    return figures_forward(figures) ? types[id].in_forward : types[id].in_backward;
}

struct packed section_shape(enum section_id id, uint64_t split, const struct figures *figures)
{
    uint64_t rows = figures->rows;
    unsigned time_bits = bits_for(figures->n);
    // Split 0's open/close arrays are all zeros, which take no room.
    uint64_t sides = split > 0 ? 2 * rows : 0;
    switch (id) {
    case SECTION_FIGURES:
        return (struct packed){NULL, FIGURES_COUNT, 64};
    case SECTION_SYMBOLS:
        return (struct packed){NULL, figures->sigma, (unsigned)figures->value_bits};
    case SECTION_MOVES:
        return (struct packed){NULL, rows * figures->row_bytes / 8, 64};
    case SECTION_EARLIEST:
        return (struct packed){NULL, rows, time_bits};
    case SECTION_MINIMA:
        return (struct packed){NULL, minima_count(rows), time_bits};
    case SECTION_L_ORDER:
    case SECTION_L_RANK:
        return (struct packed){NULL, rows, figures_row_bits(figures)};
    case SECTION_CHECKPOINTS:
        return (struct packed){NULL, divide_up(figures->n, figures->interval),
                               figures_row_bits(figures) + (unsigned)figures->offset_bits};
    case SECTION_SPLITS:
        return (struct packed){NULL, 3 * figures->splits, 64};
    case SECTION_OPEN_CLOSE:
        return (struct packed){NULL, sides, 8 * figures_extent_bytes(figures)};
    case SECTION_TIMES:
        return (struct packed){NULL, sides, time_bits};
    default:
        return (struct packed){NULL, rows, 0};
    }
}

uint64_t section_size(enum section_id id, uint64_t split, const struct figures *figures)
{
    struct packed shape = section_shape(id, split, figures);
    return types[id].coding == CODING_PLAIN ? shape.count * shape.width / 8
                                            : packed_bytes(shape.count, shape.width);
}

uint64_t section_universe(enum section_id id, const struct figures *figures)
{
    return id == SECTION_F_ORDER ? figures->sigma * figures->rows : figures->n;
}

void section_name(enum section_id id, uint64_t split, char name[SECTION_NAME_BYTES])
{
    snprintf(name, SECTION_NAME_BYTES, id < SECTION_OPEN_CLOSE ? "%s" : "%s.%u", types[id].name,
             (unsigned)split);
}

enum section_id section_named(const char *name, uint64_t *split)
{
    const char *dot = strchr(name, '.');
    *split = dot == NULL ? 0 : (uint64_t)strtonum(dot + 1, 0, R2Z_MAX_SPLITS, NULL);
    for (enum section_id id = SECTION_FIGURES; id < SECTION_UNKNOWN; id++) {
        char known[SECTION_NAME_BYTES];
        section_name(id, *split, known);
        if (strcmp(name, known) == 0)
            return id;
    }
    return SECTION_UNKNOWN;
}

bool section_allocate(enum section_id id, uint64_t split, const struct figures *figures,
                      struct packed *array, struct error *error)
{
    *array = section_shape(id, split, figures);
    return packed_allocate(array, error);
}

bool section_emit(const struct emitter *emitter, enum section_id id, uint64_t split,
                  const struct figures *figures, const void *bytes)
{
    return emitter->emit(emitter->context, id, split, bytes,
                         (size_t)section_size(id, split, figures));
}
