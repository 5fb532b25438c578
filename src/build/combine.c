// Takes what the readers find. A BWT and a text go straight to the runs. Sequences and indexes
// become parts, which are merged.
#include "build/combine.h"

#include "build/batches.h"
#include "build/input.h"
#include "call.h"
#include "index/check.h"
#include "index/strings.h"
#include "text/both_strands.h"

// An index is proved before it is used if it has so few runs and strings, which takes some
// milliseconds, or so many symbols for each run, where walking a false one could take for ever.
enum { FEW_RUNS = 1 << 16, MANY_SYMBOLS = 1 << 16 };

struct combiner {
    const struct paths *paths;
    struct runs *runs;
    struct team team;
    struct agreement agreement;
    struct batches batches;
    struct strands strands;
    struct text_to_runs *text; // a single one
    bool has_index, is_single_text;
    bool knows_files; // of some strings
    bool is_merged;   // the runs come from the batches
};

static bool begin(void *context, bool collection, struct text_sink *sink)
{
    struct combiner *self = context;
    const r2z_monitor *monitor = self->team.stage.monitor;
    const r2z_build_options *options = self->agreement.options;
    if (!collection) {
        if (self->has_index)
            return FAIL(self->team.error, R2Z_USAGE, NULL, "a text cannot join an open index");
        if (self->text == NULL)
            self->text =
                text_to_runs_open(false, options, DEFAULT_TUNING, monitor, self->team.error);
        *sink = text_to_runs_sink(self->text);
        return self->text != NULL;
    }
    agreement_fix(&self->agreement);
    self->knows_files = self->is_merged = true;
    *sink = batches_sink(&self->batches);
    if (options->both_strands)
        *sink = strands_open(&self->strands, *sink, monitor, self->team.error);
    return true;
}

static bool prove(const r2z_index *index, const r2z_monitor *monitor, struct error *error)
{
    r2z_error message;
    return call_adopt(error, r2z_verify(index, true, monitor, &message), &message);
}

static bool check(const r2z_index *index, const r2z_monitor *monitor, struct error *error)
{
    const struct params *params = &index->params;
    if (params->r + params->strings > FEW_RUNS && params->n / params->r < MANY_SYMBOLS)
        return check_whole_index(index, monitor, error);
    return prove(index, monitor, error);
}

// Strings whose file is not known count as the index's own, beside others whose file is.
static bool take_labels(struct combiner *self, const r2z_index *index)
{
    struct labels *labels = &self->runs->labels;
    struct error *error = self->team.error;
    const struct packed *names = index_array(index, SECTION_NAMES),
                        *files = index_array(index, SECTION_FILES);
    bool ok = true;
    if (labels->list == NULL && names->count > 0) {
        labels->count += index->info.strings;
        ok = texts_append(&labels->names, names->bytes, (size_t)names->count, error);
    }
    for (uint64_t i = 0; ok && labels->list == NULL && names->count == 0 && i < index->info.strings;
         i++)
        ok = labels_end_name(labels, error);
    self->knows_files |= files->count > 0;
    return ok && (files->count > 0
                      ? texts_append(&labels->files, files->bytes, (size_t)files->count, error)
                      : labels_add_file(labels, index->file.name, index->info.strings, error));
}

// An index that does not say where its strings end leaves that to the builder.
static bool take_lengths(struct combiner *self, const r2z_index *index, struct bwt_part *part)
{
    self->batches.lengths.kept &= strings_are_known(index);
    if (!strings_are_known(index))
        return true;
    struct string_reader reader = strings_open(index, self->team.error);
    bool ok = true;
    part->longest = 1;
    for (struct string string; ok && strings_next(&reader, &string);) {
        part->longest = max_u64(part->longest, string.length + 1);
        for (uint64_t strand = 0; ok && strand <= index->info.both_strands; strand++)
            ok = batches_note_length(&self->batches, string.length + 1);
    }
    return ok && !reader.failed;
}

static bool take_open(struct combiner *self, const r2z_index *index, struct bwt_part *part)
{
    struct error *error = self->team.error;
    bool is_alone = self->paths->count == 1;
    if (self->text != NULL)
        return FAIL(error, R2Z_USAGE, NULL, "a text cannot join an open index");
    if (!agreement_admit(&self->agreement, index, is_alone, error))
        return false;
    agreement_fix(&self->agreement);
    self->has_index = self->is_merged = true;
    self->runs->marker = index->params.marker; // which is 0 unless it is alone
    return check(index, self->team.stage.monitor, error) &&
           (is_alone || agreement_check_symbols(&self->agreement, index, error)) &&
           bwt_part_from_index(part, index, error) && take_lengths(self, index, part) &&
           take_labels(self, index);
}

// A file is mapped if it can be. It is closed before its runs are merged.
static bool take_index(void *context, struct reader *reader, const r2z_index *open)
{
    struct combiner *self = context;
    struct error *error = self->team.error;
    r2z_index *own = NULL;
    uint8_t *bytes = NULL;
    uint64_t size;
    if (open == NULL && input_is_index(reader->path, reader->options))
        open = own = index_open(reader->path, error);
    else if (open == NULL && (bytes = reader_slurp(reader, UINT64_MAX, &size)) != NULL)
        open = own = index_open_memory(bytes, (size_t)size, reader->stream->name, error);
    struct bwt_part part = {0};
    bool ok = open != NULL && take_open(self, open, &part);
    self->is_single_text = ok && !open->info.collection;
    r2z_close(own);
    memory_free(bytes);
    ok = ok && batches_add_part(&self->batches, &part);
    bwt_part_free(&part);
    return ok;
}

// Passes each index that can be opened out of turn to `take`, until that is false.
static bool each_index(const struct paths *paths, const r2z_build_options *options,
                       bool (*take)(void *context, const r2z_index *index), void *context,
                       struct error *error)
{
    bool ok = true;
    for (const struct path *path = paths->items; ok && path < paths->items + paths->count; path++) {
        if (path->index != NULL) {
            ok = take(context, path->index);
        } else if (input_is_index(path->name, options)) {
            r2z_index *index = index_open(path->name, error);
            ok = index != NULL && take(context, index);
            r2z_close(index);
        }
    }
    return ok;
}

static bool admit(void *context, const r2z_index *index)
{
    struct combiner *self = context;
    return agreement_admit(&self->agreement, index, self->paths->count == 1, self->team.error);
}

// So that a mistake in the last index does not cost the merging of the others.
static bool check_symbols(void *context, const r2z_index *index)
{
    const struct combiner *self = context;
    return self->paths->count == 1 ||
           agreement_check_symbols(&self->agreement, index, self->team.error);
}

static bool finish(struct combiner *self, const r2z_build_plan *plan)
{
    struct runs *runs = self->runs;
    struct error *error = self->team.error;
    strands_close(&self->strands);
    if (!self->knows_files)
        runs->labels.files.size = 0;
    if (plan->options.distinct_names && !labels_make_distinct(&runs->labels, error))
        return false;
    if (self->is_merged) {
        bool ok = batches_finish(&self->batches, runs);
        runs->collection = !self->is_single_text;
        runs->marker_by_value = self->paths->count == 1 && self->has_index;
        runs->as_given = self->agreement.direction == R2Z_AS_GIVEN;
        runs->origin = self->has_index ? RUNS_FROM_INDEX : RUNS_SORTED_HERE;
        return ok;
    }
    if (plan->batch > 0)
        return FAIL(error, R2Z_USAGE, NULL, "--batch applies only to FASTA and FASTQ");
    if (self->text == NULL)
        return true;
    if (!text_to_runs_finish(self->text, runs) ||
        (runs->lengths = memory_new(1, sizeof *runs->lengths, error)) == NULL)
        return false;
    *runs->lengths = runs->n;
    return true;
}

bool combine_inputs(const struct paths *paths, const char *output, r2z_build_plan *plan,
                    const r2z_monitor *monitor, struct runs *runs, struct error *error)
{
    r2z_build_options *options = &plan->options;
    struct combiner self = {paths, runs, .agreement = agreement_open(options)};
    team_open(&self.team, threads_count(options->threads, UNKNOWN_SYMBOLS), monitor, error);
    self.batches = (struct batches){&self.agreement, &self.team, plan->batch,
                                    .lengths.kept = options->sections == R2Z_SECTIONS_RUNS};
    bool ok = each_index(paths, options, admit, &self, error) &&
              (self.agreement.state == AGREED_NOTHING ||
               each_index(paths, options, check_symbols, &self, error)) &&
              input_read_all(paths, output, options, (struct input_taker){begin, take_index, &self},
                             monitor, runs, error) &&
              finish(&self, plan) && runs_check(runs, error);
    strands_close(&self.strands);
    batches_free(&self.batches);
    text_to_runs_close(self.text);
    if (self.batches.has_failed)
        combine_blame(paths, options, monitor, error);
    return ok;
}

struct blame {
    const r2z_monitor *monitor;
    struct error found;
};

static bool is_true(void *context, const r2z_index *index)
{
    struct blame *blame = context;
    return prove(index, blame->monitor, &blame->found);
}

void combine_blame(const struct paths *paths, const r2z_build_options *options,
                   const r2z_monitor *monitor, struct error *error)
{
    struct blame blame = {.monitor = monitor};
    if (error->status == R2Z_DATA && !each_index(paths, options, is_true, &blame, &blame.found) &&
        blame.found.status == R2Z_DATA) {
        error->status = R2Z_OK;
        error_adopt(error, &blame.found);
    }
}
