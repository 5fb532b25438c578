// Tries each reading of a file. Forming a BWT does not prove a reading right, since small files
// and collections often do so by chance; so a second one that forms a BWT is always reported.
#include "input/bwt/readings.h"

#include <inttypes.h>
#include <stdio.h>

#include "base/progress.h"
#include "input/bwt/reading.h"

static const struct {
    const char *name, *option, *note;
} sortings[] = {
    [SORTING_MARKER_FIRST] = {"`$` as the first symbol", "--order first", NULL},
    [SORTING_BY_VALUE] = {"`$` in its place by byte value", "--order byte",
                          "`$` is sorted by its byte value, the order that forms a BWT"},
    [SORTING_ROPEBWT] = {"N after T, as ropebwt sorts", "--from ropebwt",
                         "N is sorted after T, as ropebwt does, the order that forms a BWT"},
};

struct choice {
    struct prover prover;
    r2z_order order;
    const r2z_monitor *monitor;
    struct error *error;
    const struct reading *taken, *rival; // the first two that form a BWT
    uint64_t reached, n;                 // of the first reading
};

static bool refuse(const struct runs *runs, uint64_t reached, uint64_t n, struct error *error)
{
    return FAIL(error, R2Z_DATA, NULL,
                "not a BWT: the walk reached %" PRIu64 " of %" PRIu64 " rows; %s", reached, n,
                runs->advice != NULL ? runs->advice : "check that it is whole, and check --from");
}

static bool try_reading(struct choice *choice, struct runs *file, const struct reading *reading)
{
    struct runs runs = {0};
    bool ok = reading_apply(reading, file, &runs, choice->error);
    if (file->reading_count == 1)
        records_free(&file->array.records);
    // What a reading leaves out may have been the only marker.
    if (ok && runs_check(&runs, &(struct error){0})) {
        bool keep = choice->taken == NULL && reading->standing != STANDING_SUSPECTED;
        uint64_t reached = 0;
        ok = choice->prover.prove(choice->prover.context, &runs, keep, &reached);
        if (reading == file->readings) {
            choice->reached = reached;
            choice->n = runs.n;
        }
        if (ok && reached == runs.n)
            *(keep ? &choice->taken : &choice->rival) = reading;
    }
    runs_free(&runs);
    return ok;
}

// What the first reading that mends the file leaves out, or null.
static const char *likeliest_stray(const struct runs *runs)
{
    for (size_t i = 0; i < runs->reading_count; i++)
        if (runs->readings[i].standing == STANDING_FALLBACK && runs->readings[i].stray != NULL)
            return runs->readings[i].stray;
    return NULL;
}

static bool refuse_both(const struct choice *choice, const struct runs *runs)
{
    const char *advice = runs->advice, *stray = likeliest_stray(runs);
    const struct reading *first = choice->taken, *second = choice->rival;
    if (first->stray != NULL || second->stray != NULL)
        return FAIL(choice->error, R2Z_DATA, NULL,
                    "ambiguous: it is no BWT as it stands, but one without its %s, and in another "
                    "way too; %s",
                    first->stray != NULL ? first->stray : second->stray,
                    advice != NULL ? advice : "remove what is stray");
    char suspicion[160] = "";
    if (stray != NULL)
        snprintf(suspicion, sizeof suspicion,
                 "its %s is read as a row, so remove any that is stray; otherwise ", stray);
    return FAIL(choice->error, R2Z_DATA, NULL,
                "ambiguous: %sit is a BWT both with %s and with %s; give %s or %s", suspicion,
                second->sorting == SORTING_ROPEBWT ? "N before T" : sortings[first->sorting].name,
                sortings[second->sorting].name, sortings[first->sorting].option,
                sortings[second->sorting].option);
}

static void explain(const struct choice *choice)
{
    const struct reading *taken = choice->taken, *rival = choice->rival;
    const char *name = choice->error->subject;
    if (taken->stray != NULL)
        monitor_warn(choice->monitor, name,
                     "it is no BWT if its %s is read as a row, so that is left out", taken->stray);
    else if (taken->standing == STANDING_FALLBACK)
        monitor_warn(choice->monitor, name, "it is a BWT only with %s; give %s",
                     sortings[taken->sorting].name, sortings[taken->sorting].option);
    if (rival != NULL && rival->stray != NULL)
        monitor_warn(choice->monitor, name,
                     "its %s is read as a row, but it is also a BWT without that; remove it if it "
                     "is stray",
                     rival->stray);
    else if (rival != NULL)
        monitor_warn(choice->monitor, name, "it is also a BWT with %s; for that give %s",
                     sortings[rival->sorting].name, sortings[rival->sorting].option);
    if (sortings[taken->sorting].note != NULL && choice->order == R2Z_ORDER_DETECT)
        monitor_note(choice->monitor, sortings[taken->sorting].note);
    if (taken->doubt != NULL)
        monitor_warn(choice->monitor, name, "%s", taken->doubt);
}

static bool choose(struct choice choice, struct runs *runs)
{
    struct error *error = choice.error;
    for (enum standing standing = STANDING_EXPECTED; standing <= STANDING_SUSPECTED; standing++)
        for (size_t i = 0; i < runs->reading_count && choice.rival == NULL; i++)
            if (runs->readings[i].standing == standing &&
                !try_reading(&choice, runs, &runs->readings[i]))
                return false;
    records_free(&runs->array.records);
    if (choice.taken == NULL && choice.rival != NULL && runs->advice == NULL)
        return FAIL(error, R2Z_DATA, NULL, "not a BWT, but it is one without its %s; remove that",
                    choice.rival->stray);
    if (choice.taken == NULL)
        return refuse(runs, choice.reached, choice.n, error);
    if (choice.rival != NULL && (choice.rival->standing == STANDING_EXPECTED ||
                                 choice.taken->standing != STANDING_EXPECTED))
        return refuse_both(&choice, runs);
    explain(&choice);
    return true;
}

bool readings_prove(struct runs *runs, struct prover prover, r2z_order order,
                    const r2z_monitor *monitor, struct error *error)
{
    struct choice choice = {prover, order, monitor, .error = error};
    bool ok = runs->readings != NULL
                  ? choose(choice, runs)
                  : prover.prove(prover.context, runs, true, &choice.reached) &&
                        (choice.reached == runs->n || refuse(runs, choice.reached, runs->n, error));
    if (ok && runs->doubt != NULL)
        monitor_warn(monitor, error->subject, "%s", runs->doubt);
    return ok;
}
