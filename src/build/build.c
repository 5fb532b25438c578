// The public functions that build an index: from any inputs, into a file or into memory.
#include "build/build.h"
#include "gauge.h"
#include "text/text_to_runs.h"

struct build {
    const r2z_input *inputs;
    size_t count;
    const char *output; // may be null
    r2z_build_options options;
    struct paths paths; // the inputs, if they are files and indexes
    struct runs runs;
    struct gauge gauge;
    struct error error;
};

static bool check_options(const r2z_build_options *options, struct error *error)
{
    if (options->splits > R2Z_MAX_SPLITS)
        return FAIL(error, R2Z_USAGE, NULL, "an index has at most %d splits", R2Z_MAX_SPLITS);
    if ((unsigned)options->order > R2Z_ORDER_BYTE)
        return FAIL(error, R2Z_USAGE, NULL, "unknown order");
    if ((unsigned)options->sections > R2Z_SECTIONS_RUNS)
        return FAIL(error, R2Z_USAGE, NULL, "unknown choice of sections");
    if (options->sections >= R2Z_SECTIONS_LINKS && options->splits > 0)
        return FAIL(error, R2Z_USAGE, NULL,
                    "splits are for the paper's sections, which an index of only the %s leaves "
                    "out; ask for all the sections",
                    options->sections == R2Z_SECTIONS_LINKS ? "links" : "runs");
    if (options->both_strands && options->one_strand)
        return FAIL(error, R2Z_USAGE, NULL, "an index has either one strand or both");
    return call_check_threads(options->threads, error);
}

static bool is_in_memory(const r2z_input *input)
{
    return input->path == NULL && input->index == NULL;
}

static const char *subject_of(const r2z_input *input)
{
    return input->path != NULL      ? stream_name(input->path)
           : input->index != NULL   ? input->index->file.name
           : input->strings != NULL ? "the given text"
                                    : "the given runs";
}

static bool check_memory(struct build *self, const r2z_input *input)
{
    const r2z_build_options *options = &self->options;
    struct error *error = &self->error;
    if (self->count > 1)
        return FAIL(error, R2Z_USAGE, NULL, "runs or strings in memory must be the only input");
    if (options->format != NULL || options->lengths != NULL || options->primary != 0 ||
        options->order != R2Z_ORDER_DETECT || options->batch != 0)
        return FAIL(error, R2Z_USAGE, NULL,
                    "format, lengths, primary, order and batch apply to files only");
    if (input->runs != NULL)
        return true;
    if (input->count == 0)
        return FAIL(error, R2Z_USAGE, NULL, "no string is given");
    if (input->count > 1 && !options->collection && !options->both_strands)
        return FAIL(error, R2Z_USAGE, NULL, "several strings need the option `collection`");
    return call_check_width(input->width, error) &&
           (options->names == NULL ||
            FAIL(error, R2Z_USAGE, NULL, "strings in memory have names of their own"));
}

static bool add_input(struct build *self, const r2z_input *input)
{
    struct error *error = &self->error;
    if ((input->path != NULL) + (input->index != NULL) + (input->runs != NULL) +
            (input->strings != NULL) !=
        1)
        return FAIL(error, R2Z_USAGE, NULL,
                    "an input is one of a path, an index, runs and strings");
    if (is_in_memory(input))
        return check_memory(self, input);
    const struct container *file = input->index != NULL ? &input->index->file : NULL;
    return (file != NULL
                ? stream_descriptor_differs(file->descriptor, file->name, self->output, error)
                : stream_differs(input->path, self->output, error)) &&
           paths_add(&self->paths, input->path, input->index, error);
}

static bool take_runs(struct build *self, const r2z_input *input)
{
    struct runs *runs = &self->runs;
    runs->collection = self->options.collection;
    for (size_t i = 0; i < input->count; i++)
        if (!runs_add(runs, input->runs[i].symbol, input->runs[i].length, &self->error))
            return false;
    runs_mark_smallest(runs);
    return runs_check(runs, &self->error);
}

static bool take_strings(struct build *self, const r2z_input *input)
{
    struct labels *labels = &self->runs.labels;
    struct error *error = &self->error;
    for (size_t i = 0; i < input->count; i++) {
        const char *name = input->strings[i].name != NULL ? input->strings[i].name : "";
        if (strpbrk(name, "\t\r\n") != NULL)
            return FAIL(error, R2Z_USAGE, NULL,
                        "the name of string %zu holds a tab or a line end, which no table can", i);
        if (!texts_append(&labels->names, name, strlen(name), error) ||
            !labels_end_name(labels, error))
            return false;
    }
    struct memory_text text = {input->strings, input->count, input->width,
                               self->options.collection || self->options.both_strands};
    return memory_text_runs(text, &self->options, &self->gauge.monitor, &self->runs, error);
}

static bool find_runs(struct build *self)
{
    const r2z_input *first = self->inputs;
    const char *names = self->options.names;
    if (names != NULL && !labels_read_list(&self->runs.labels, names, &self->error))
        return false;
    bool ok = !is_in_memory(first)  ? combine_inputs(&self->paths, self->output, &self->options,
                                                     &self->gauge.monitor, &self->runs, &self->error)
              : first->runs != NULL ? take_runs(self, first)
                                    : take_strings(self, first);
    return ok && (!self->options.distinct_names ||
                  labels_make_distinct(&self->runs.labels, &self->error));
}

r2z_status r2z_build(const r2z_input *inputs, size_t count, const char *output,
                     const r2z_build_options *options, const r2z_monitor *monitor, r2z_info *info,
                     r2z_index **index, r2z_error *result)
{
    struct build self = {inputs, count, output, options != NULL ? *options : (r2z_build_options){0},
                         .error.subject = count > 0 ? subject_of(inputs) : NULL};
    struct error *error = &self.error;
    struct sink sink = {0};
    gauge_open(&self.gauge, monitor, error);
    bool ok =
        (count > 0 || FAIL(error, R2Z_USAGE, NULL, "no input is given")) &&
        (output != NULL || index != NULL || FAIL(error, R2Z_USAGE, NULL, "no output is given")) &&
        check_options(&self.options, error) &&
        (self.options.names == NULL || stream_differs(self.options.names, output, error));
    for (size_t i = 0; ok && i < count; i++)
        ok = add_input(&self, &inputs[i]);
    ok = ok &&
         (output != NULL
              ? output_open(&sink, (struct output){output, "index", self.options.force, monitor},
                            error)
              : sink_open_memory(&sink, error)) &&
         find_runs(&self);
    bool may_blame = ok && self.runs.origin == RUNS_FROM_INDEX;
    ok = ok && build_index(&self.runs, &self.options, (struct overrides){0}, &sink,
                           &self.gauge.monitor, info);
    gauge_close(&self.gauge);
    runs_free(&self.runs);
    if (may_blame)
        combine_blame(&self.paths, &self.options, monitor, error);
    error->subject = count > 0 ? subject_of(inputs) : NULL; // it may have been one of the paths
    paths_free(&self.paths);
    if (index != NULL)
        *index = ok && output == NULL ? index_from_sink(&sink) : NULL;
    sink_close(&sink);
    return call_end(error, result);
}

r2z_status r2z_build_runs(const r2z_run *runs, size_t count, const char *output,
                          const r2z_build_options *options, const r2z_monitor *monitor,
                          r2z_info *info, r2z_error *error)
{
    static const r2z_run none;
    r2z_input input = {.runs = count > 0 ? runs : &none, .count = count};
    return r2z_build(&input, 1, output, options, monitor, info, NULL, error);
}
