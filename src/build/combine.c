// Takes what the readers find. A BWT and a text go straight to the runs. Sequences and indexes
// become parts, which are merged. An index whose BWT would not fit the others gives its strings.
#include "build/build.h"

#include "base/bases.h"
#include "build/batches.h"
#include "index/strings.h"

// An index is proved before it is used if it has so few runs and strings, which takes some
// milliseconds, or so many symbols for each run, where walking a false one could take for ever.
enum { FEW_RUNS = 1 << 16, MANY_SYMBOLS = 1 << 16 };

struct combiner {
    const struct paths *paths;
    r2z_build_options *options;
    struct runs *runs;
    struct team team;
    bool is_settled;                       // the direction, the strands and the end marker
    uint64_t least_symbols, least_strings; // of the indexes that have been admitted early
    struct batches batches;
    struct text_to_runs *text; // a single one

    // Where the runs come from.
    enum { FROM_READER, FROM_TEXT, FROM_BATCHES, FROM_MEMORY } source;
    bool has_index_runs;    // some are an index's own, and may be false
    bool is_single_text;    // of an index that is alone
    bool knows_files;       // of some strings
    bool lacks_lengths;     // of some strings
    struct range *of_index; // the strings of each index so far
    uint64_t index_count;
};

static bool open_sink(struct combiner *self, bool collection, struct text_sink *sink)
{
    const r2z_monitor *monitor = self->team.stage.monitor;
    self->is_settled = true;
    self->source = collection ? FROM_BATCHES : FROM_TEXT;
    if (!collection) {
        if (self->text == NULL)
            self->text =
                text_to_runs_open(false, self->options, DEFAULT_TUNING, monitor, self->team.error);
        *sink = text_to_runs_sink(self->text);
        return self->text != NULL;
    }
    *sink = batches_sink(&self->batches);
    return true;
}

static bool begin(void *context, bool collection, struct text_sink *sink)
{
    struct combiner *self = context;
    self->knows_files |= collection;
    return (collection || self->index_count == 0 ||
            FAIL(self->team.error, R2Z_USAGE, NULL, "a text cannot join an open index")) &&
           open_sink(self, collection, sink);
}

// The first index decides what the options leave open, unless sequences have been read before it.
static bool admit(void *context, const r2z_index *index)
{
    struct combiner *self = context;
    struct agreement *agreement = &self->batches.agreement;
    r2z_build_options *options = self->options;
    if (!index->info.collection && (self->paths->count > 1 || options->both_strands))
        return FAIL(self->team.error, R2Z_USAGE, index->file.name,
                    "it is the index of a single text, so it can %s",
                    self->paths->count > 1 ? "join no other input" : "have no other strand");
    if (!self->is_settled) {
        *agreement = (struct agreement){options->forward ? R2Z_FORWARD : index->info.direction,
                                        index->info.marker};
        options->forward = agreement->direction == R2Z_FORWARD;
        options->both_strands |= index->info.both_strands && !options->one_strand;
        self->is_settled = true;
    }
    for (uint64_t rank = 0; index->info.collection && rank < index->params.sigma; rank++)
        if (rank != index->params.marker && index_value(index, rank) == agreement->marker)
            return FAIL(self->team.error, R2Z_DATA, index->file.name,
                        "it holds the symbol %" PRIu64
                        ", which ends the strings of the first input",
                        agreement->marker);
    return true;
}

// Before any work. The result has at least these symbols, and a row for each of these strings.
static bool admit_early(void *context, const r2z_index *index)
{
    struct combiner *self = context;
    if (!admit(self, index))
        return false;
    bool loses_strand = index->info.both_strands && !self->options->both_strands;
    self->least_symbols += index->params.n >> loses_strand;
    self->least_strings += index->params.strings >> loses_strand;
    if (self->least_symbols < SYMBOLS_BOUND && self->least_strings < ROWS_BOUND)
        return true;
    return FAIL(self->team.error, R2Z_LIMIT, index->file.name,
                "with it, the inputs together pass the limit of %s",
                self->least_symbols < SYMBOLS_BOUND ? "fewer than 2^40 strings" : "n < 2^48");
}

// Whether the result can have the index's BWT, or take that as a part. A reversed index has the BWT
// of a forward one. Symbols that do not sort by value, as with ropebwt3's N after T, stay so only
// if nothing else changes.
static bool keeps_runs(const struct combiner *self, const r2z_index *index)
{
    r2z_direction direction = self->batches.agreement.direction;
    bool is_by_value = index->params.marker == 0 || !index->info.collection;
    for (uint64_t rank = 2; index->info.collection && rank < index->params.sigma; rank++)
        is_by_value &= index_value(index, rank - 1) < index_value(index, rank);
    return !index_is_selection(index) && index->info.both_strands == self->options->both_strands &&
           (is_by_value ? (index->info.direction == R2Z_AS_GIVEN) == (direction == R2Z_AS_GIVEN)
                        : index->info.direction == direction && self->paths->count == 1);
}

static bool prove(const r2z_index *index, const r2z_monitor *monitor, struct error *error)
{
    r2z_error message;
    return call_adopt(error, r2z_verify(index->whole, true, monitor, &message), &message);
}

static bool check(const r2z_index *index, const r2z_monitor *monitor, struct error *error)
{
    const struct params *params = &index->params;
    if (params->r + params->strings > FEW_RUNS && params->n / params->r < MANY_SYMBOLS)
        return check_whole_index(index, monitor, error);
    return prove(index, monitor, error);
}

// An index has each file's strings together, so a selection that parts them can keep no files.
static bool take_chosen_files(struct combiner *self, const r2z_index *index, bool *is_taken)
{
    struct labels *labels = &self->runs->labels;
    struct error *error = self->team.error;
    const struct chosen *chosen = index->chosen;
    uint64_t before = labels->files.size;
    bool *is_met = memory_new(index->whole->info.strings + 1, sizeof *is_met, error);
    bool ok = *is_taken = is_met != NULL;
    for (uint64_t first = 0, end = 0; ok && *is_taken && end < index->info.strings; first = end) {
        while (end < index->info.strings && chosen[end].input == chosen[first].input)
            end++;
        *is_taken = !is_met[chosen[first].input];
        is_met[chosen[first].input] = true;
        ok = labels_add_file(labels, chosen[first].file, end - first, error);
    }
    memory_free(is_met);
    if (ok && !*is_taken) {
        labels->files.size = before;
        monitor_note(self->team.stage.monitor,
                     "the selection parts the strings of a file, so their files are not kept");
    }
    return ok;
}

// Strings whose file is not known count as the index's own, beside others whose file is.
static bool take_labels(struct combiner *self, const r2z_index *index, uint64_t strings)
{
    struct labels *labels = &self->runs->labels;
    struct error *error = self->team.error;
    const struct packed *names = index_array(index, SECTION_NAMES),
                        *files = index_array(index, SECTION_FILES);
    self->of_index[self->index_count++] = (struct range){labels->count, labels->count + strings};
    bool ok = true;
    if (labels->list == NULL && names->count > 0) {
        labels->count += strings;
        ok = texts_append(&labels->names, names->bytes, (size_t)names->count, error);
    }
    for (uint64_t i = 0; ok && labels->list == NULL && names->count == 0 && i < strings; i++)
        ok = labels_end_name(labels, error);
    bool has_files = index_section(index, SECTION_FILES, 0) != NULL;
    if (ok && has_files)
        ok = index_is_selection(index)
                 ? take_chosen_files(self, index, &has_files)
                 : texts_append(&labels->files, files->bytes, (size_t)files->count, error);
    self->knows_files |= has_files;
    return ok && (has_files || labels_add_file(labels, index->file.name, strings, error));
}

// An index that does not say where its strings end leaves that to the builder.
static bool take_lengths(struct combiner *self, const r2z_index *index, struct bwt_part *part)
{
    bool ok = true;
    if (!strings_are_known(index)) {
        self->lacks_lengths = true;
        for (uint64_t i = 0; ok && i < index->params.strings; i++)
            ok = batches_note_length(&self->batches, 0);
        return ok;
    }
    struct string_reader reader = strings_open(index, self->team.error);
    part->longest = 1;
    for (struct string string; ok && strings_next(&reader, &string);) {
        part->longest = max_u64(part->longest, string.length + 1);
        for (uint64_t strand = 0; ok && strand <= index->info.both_strands; strand++)
            ok = batches_note_length(&self->batches, string.length + 1);
    }
    return ok && !reader.failed;
}

static bool take_strings(struct combiner *self, const r2z_index *index)
{
    struct error *error = self->team.error;
    bool fits = read_back_fits_sink(index);
    if (!fits && self->paths->count > 1)
        return FAIL(error, R2Z_LIMIT, index->file.name,
                    "its direction or the order of its symbols is not the first input's, and only "
                    "printable ASCII can be sorted anew beside others; build it again by itself");
    monitor_note(self->team.stage.monitor,
                 "the result has another BWT than this index, so its strings are read back");
    struct read_back back = {
        .options = self->options, .monitor = self->team.stage.monitor, .error = error};
    struct text_sink sink;
    self->source = FROM_MEMORY;
    bool ok =
        read_back_open(&back, index) &&
        (fits ? open_sink(self, index->info.collection, &sink) && read_back_strings(&back, sink)
              : read_back_to_runs(&back, self->runs)) &&
        take_labels(self, index, index->params.strings >> back.has_pairs);
    r2z_close(back.made);
    return ok;
}

static bool take_open(struct combiner *self, const r2z_index *index, struct bwt_part *part)
{
    struct error *error = self->team.error;
    if (self->text != NULL)
        return FAIL(error, R2Z_USAGE, NULL, "a text cannot join an open index");
    if (!admit(self, index) || !check(index->whole, self->team.stage.monitor, error) ||
        (strings_are_known(index) && !strings_check_whole(index, NULL, error)))
        return false;
    if (!keeps_runs(self, index))
        return take_strings(self, index);
    self->source = FROM_BATCHES;
    self->has_index_runs = true;
    self->is_single_text = !index->info.collection;
    self->runs->marker = index->params.marker; // which is 0 unless it is alone
    return bwt_part_from_index(part, index, error) && take_lengths(self, index, part) &&
           take_labels(self, index, index->info.strings);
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
        open = own = index_open(reader->path, NULL, 0, error);
    else if (open == NULL && (bytes = reader_slurp(reader, UINT64_MAX, &size)) != NULL)
        open = own = index_open(reader->stream->name, bytes, (size_t)size, error);
    struct bwt_part part = {0};
    bool ok = open != NULL && take_open(self, open, &part);
    r2z_close(own);
    memory_free(bytes);
    ok = ok && (part.n == 0 || batches_add_part(&self->batches, &part));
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
            r2z_index *index = index_open(path->name, NULL, 0, error);
            ok = index != NULL && take(context, index);
            r2z_close(index);
        }
    }
    return ok;
}

// In a reference of 16S genes, say, the RNA would count as new beside the same DNA.
static bool check_letters(const struct combiner *self)
{
    const struct runs *runs = self->runs;
    struct alphabet alphabet = {0};
    for (uint64_t i = 0; i < runs_count(runs); i++)
        if (runs_get(runs, i).symbol != runs->marker)
            alphabet_add(&alphabet, runs->values[runs_get(runs, i).symbol]);
    return bases_kind(&alphabet) != NUCLEIC_T_AND_U ||
           bases_refuse_mix(NUCLEIC_T_AND_U, self->team.error);
}

static bool finish_batches(struct combiner *self)
{
    struct runs *runs = self->runs;
    bool is_lone_index = self->paths->count == 1 && self->index_count == 1;
    struct held_strings held = {&runs->labels, self->batches.lengths.items,
                                1U + self->options->both_strands, self->of_index,
                                self->index_count};
    if ((self->paths->count > 1 && self->index_count > 0 && runs->labels.list == NULL &&
         !held_files_check(&held, self->team.error)))
        return false;
    self->batches.lengths.kept =
        self->options->sections == R2Z_SECTIONS_RUNS && !self->lacks_lengths;
    if (!batches_finish(&self->batches, runs))
        return false;
    runs->collection = !self->is_single_text;
    runs->marker_by_value = is_lone_index && self->has_index_runs;
    runs->as_given = self->batches.agreement.direction == R2Z_AS_GIVEN;
    runs->origin = self->has_index_runs ? RUNS_FROM_INDEX : RUNS_SORTED_HERE;
    return is_lone_index || !self->knows_files || self->options->both_strands ||
           check_letters(self);
}

static bool finish_text(struct combiner *self)
{
    struct runs *runs = self->runs;
    if (!text_to_runs_finish(self->text, runs) || !MEMORY_NEW(runs->lengths, 1, self->team.error))
        return false;
    *runs->lengths = runs->n;
    return true;
}

static bool finish(struct combiner *self)
{
    struct labels *labels = &self->runs->labels;
    struct error *error = self->team.error;
    if (self->source != FROM_BATCHES && self->options->batch > 0)
        return FAIL(error, R2Z_USAGE, NULL, "only FASTA and FASTQ are sorted in batches");
    if ((self->source == FROM_BATCHES && !finish_batches(self)) ||
        (self->source == FROM_TEXT && !finish_text(self)))
        return false;
    if (!self->knows_files)
        labels->files.size = 0;
    return true;
}

bool combine_inputs(const struct paths *paths, const char *output, r2z_build_options *options,
                    const r2z_monitor *monitor, struct runs *runs, struct error *error)
{
    struct combiner self = {paths, options, runs,
                            .of_index = memory_new(paths->count, sizeof *self.of_index, error)};
    team_open(&self.team, threads_count(options->threads, UNKNOWN_SYMBOLS), monitor, error);
    self.batches = (struct batches){options,
                                    {options->forward ? R2Z_FORWARD : R2Z_AS_GIVEN, END_MARKER},
                                    &self.team,
                                    .lengths.kept =
                                        options->sections == R2Z_SECTIONS_RUNS || paths->count > 1};
    bool ok = self.of_index != NULL && each_index(paths, options, admit_early, &self, error) &&
              input_read_all(paths, output, options, (struct input_taker){begin, take_index, &self},
                             monitor, runs, error) &&
              finish(&self) && runs_check(runs, error);
    batches_free(&self.batches);
    text_to_runs_close(self.text);
    memory_free(self.of_index);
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
