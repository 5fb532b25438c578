// A search starts at any suffix, with all the host's gaps as its candidates, and steps the first
// and the last of them beside it. They meet once the text that it has read is not in the host.
//
// In a pangenome, neighbouring suffixes are one locus in different genomes. So several searches
// start abreast. Their walks then follow each other through the same rows, which stay in the cache.
#include "combine/host_table.h"

#include <stdlib.h>

#include "lf/lanes.h"

// All the searches together take at most one step for so many symbols.
enum { SYMBOLS_PER_STEP = 8, FEWEST_SETS = 16 };

// Genomes of one species differ every few hundred to few thousand bases. There are enough searches
// to fill the lanes twice if each may take FEWEST_STEPS, and more if each may take AMPLE_STEPS.
enum { FEWEST_STEPS = 1 << 10, AMPLE_STEPS = 1 << 14, MOST_FILLS = 16 };

static uint64_t count_searches(uint64_t steps, const struct team *team)
{
    uint64_t lanes = (uint64_t)WALK_LANES * team->size;
    return max_u64(min_u64(steps / (team->eager ? 4 : FEWEST_STEPS), 2 * lanes),
                   min_u64(steps / AMPLE_STEPS, MOST_FILLS * lanes));
}

struct foothold_search {
    struct walk walk;
    const struct host_table *host;
    uint64_t steps; // of each search
    uint64_t abreast;
    uint64_t period; // a power of two: the steps between two chances to end
    struct foothold *found;
    shared_word count;
};

struct search_lane {
    struct lane lane;
    struct place low, high;
    uint64_t number;
};

// Each set of searches starts at a random place in its own part, so that no period meets them all.
static struct search_lane enter(const struct foothold_search *self, uint64_t number)
{
    uint64_t set = number / self->abreast;
    uint64_t spacing = self->walk.table->n / divide_up(self->walk.count, self->abreast);
    uint64_t offset = (set * MIXER >> 16) + number % self->abreast;
    return (struct search_lane){{{0, set * spacing + offset % spacing}, self->steps},
                                {0, 0},
                                {self->host->table.rows - 1, 0},
                                number};
}

static void search_work(void *context, const struct member *member)
{
    struct foothold_search *self = context;
    const struct lf_table walked = *self->walk.table, host = self->host->table;
    const uint64_t period = self->period;
    struct dispatch dispatch = {&self->walk, .member = member};
    struct search_lane lanes[WALK_LANES];
    size_t count = 0;
    do {
        for (uint64_t number; count < WALK_LANES && dispatch_next(&dispatch, &number);)
            lanes[count++] = enter(self, number);
        for (size_t i = count; i-- > 0;) {
            struct search_lane *lane = &lanes[i];
            struct place place = lane_step(&walked, &lane->lane);
            struct place low = lf_settle(&host, lane->low), high = lf_settle(&host, lane->high);
            uint64_t symbol = lf_symbol(&walked, place.row);
            // Searches that started abreast end so too.
            bool may_end = (lane->lane.left & (period - 1)) == 0;
            bool have_met = low.row == high.row && low.offset == high.offset && may_end;
            if (have_met)
                self->found[self->count++] = (struct foothold){place, low, lane->number};
            lane->low = host_step(self->host, &host, low, symbol);
            lane->high = host_step(self->host, &host, high, symbol);
            if (have_met || symbol == 0 || lane->lane.left == 0)
                *lane = lanes[--count];
        }
    } while (dispatch_go_on(&dispatch, count));
}

static int compare_places(const void *left, const void *right)
{
    const struct place *a = left, *b = right;
    if (a->row != b->row)
        return a->row < b->row ? -1 : 1;
    return (a->offset > b->offset) - (a->offset < b->offset);
}

static int compare_searches(const void *left, const void *right)
{
    const struct foothold *a = left, *b = right;
    return (a->search > b->search) - (a->search < b->search);
}

bool footholds_find(struct footholds *footholds, const struct lf_table *walked, uint64_t strings,
                    const struct host_table *host, struct team *team)
{
    uint64_t steps = team->eager ? walked->n : walked->n / SYMBOLS_PER_STEP;
    uint64_t searches = count_searches(steps, team);
    if (searches == 0)
        return true;
    footholds->abreast = min_u64(min_u64(walked->n / walked->rows, strings),
                                 min_u64(WALK_LANES, searches / FEWEST_SETS + 1));
    struct foothold *found = footholds->items = memory_new(searches, sizeof *found, team->error);
    footholds->places = memory_new(searches, sizeof *footholds->places, team->error);
    struct foothold_search self = {{walked, .count = searches, .per_claim = footholds->abreast},
                                   host,
                                   steps / searches,
                                   footholds->abreast,
                                   team->eager ? 2 : AMPLE_STEPS,
                                   .found = found};
    team_begin(team, "preparing to merge", searches);
    if (found == NULL || footholds->places == NULL ||
        !walk_run(&self.walk, steps, team, search_work))
        return false;
    qsort(found, (size_t)self.count, sizeof *found, compare_places);
    for (uint64_t i = 0; i < self.count; i++) {
        *lf_spare(walked, found[i].place.row) = true;
        // A search that passes the start of another may end with it.
        if (footholds->count > 0 && compare_places(&found[footholds->count - 1], &found[i]) == 0)
            continue;
        footholds->places[footholds->count] = found[i].place;
        found[footholds->count++] = found[i];
    }
    qsort(found, (size_t)footholds->count, sizeof *found, compare_searches);
    return true;
}

bool footholds_have(const struct footholds *footholds, struct place place)
{
    return bsearch(&place, footholds->places, (size_t)footholds->count, sizeof place,
                   compare_places) != NULL;
}
