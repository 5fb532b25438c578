// The public functions that build an index: from files, runs or texts, into a file or memory.
#include "base/io/stream.h"
#include "build/combine.h"
#include "builder/index_writer.h"
#include "call.h"
#include "gauge.h"
#include "index/index.h"
#include "text/memory_text.h"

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
                    "--splits is for the paper's sections, which --sections %s leaves out; give "
                    "--sections all",
                    options->sections == R2Z_SECTIONS_LINKS ? "links" : "runs");
    if (options->sections == R2Z_SECTIONS_PAPER && options->names != NULL)
        return FAIL(error, R2Z_USAGE, NULL, "--sections paper keeps no names; give --sections all");
    return call_check_options(options->reserved, sizeof options->reserved, options->threads, error);
}

static bool check_no_file_options(const r2z_build_options *options, struct error *error)
{
    return (options->format == NULL && options->lengths == NULL && options->primary == 0 &&
            options->order == R2Z_ORDER_DETECT) ||
           FAIL(error, R2Z_USAGE, NULL, "format, lengths, primary and order apply to files only");
}

static const r2z_build_options defaults;

static bool read_names(struct runs *runs, const char *path, const char *output, struct error *error)
{
    return path == NULL ||
           (stream_differs(path, output, error) && labels_read_list(&runs->labels, path, error));
}

// The caller's inputs, in either form.
struct given_inputs {
    const char *const *paths;
    const r2z_input *inputs;
    size_t count;
};

static r2z_input given_input(struct given_inputs given, size_t i)
{
    if (given.inputs != NULL)
        return given.inputs[i];
    return (r2z_input){.path = given.paths != NULL ? given.paths[i] : NULL};
}

static bool add_input(struct paths *paths, r2z_input input, const char *output, struct error *error)
{
    if (!call_check_options(input.reserved, sizeof input.reserved, 0, error))
        return false;
    if ((input.path == NULL) == (input.index == NULL))
        return FAIL(error, R2Z_USAGE, NULL, "an input has either a path or an index");
    if (input.path != NULL)
        return paths_add(paths, input.path, error);
    const struct container *file = &input.index->whole->file;
    if (index_is_selection(input.index))
        return FAIL(error, R2Z_USAGE, file->name,
                    "a selection has no runs of its own; build from its extracted strings");
    return stream_descriptor_differs(file->descriptor, file->name, output, error) &&
           paths_add_index(paths, input.index, error);
}

static bool gather_paths(struct paths *paths, struct given_inputs given, const char *list,
                         const char *output, struct error *error)
{
    size_t standard_inputs = list != NULL && strcmp(list, "-") == 0;
    for (size_t i = 0; i < given.count; i++) {
        r2z_input input = given_input(given, i);
        if (!add_input(paths, input, output, error))
            return false;
        standard_inputs += input.path != NULL && strcmp(input.path, "-") == 0;
    }
    if (standard_inputs > 1)
        return FAIL(error, R2Z_USAGE, stream_name("-"), "it can be read only once");
    if (list != NULL &&
        !(stream_differs(list, output, error) && paths_add_list(paths, list, error)))
        return false;
    for (uint64_t i = 0; i < paths->count; i++)
        if (paths->items[i].name != NULL && !stream_differs(paths->items[i].name, output, error))
            return false;
    return paths->count > 0 || FAIL(error, R2Z_USAGE, NULL, "no input is given");
}

static const char *subject_of(struct given_inputs given, const char *list)
{
    r2z_input first =
        list != NULL || given.count == 0 ? (r2z_input){.path = list} : given_input(given, 0);
    return first.path != NULL    ? stream_name(first.path)
           : first.index != NULL ? first.index->whole->file.name
                                 : NULL;
}

static r2z_status build_inputs(struct given_inputs given, const char *output, r2z_build_plan plan,
                               const r2z_monitor *monitor, r2z_info *info, r2z_index **index,
                               r2z_error *result)
{
    struct error failure = {.subject = subject_of(given, plan.list)}, *error = &failure;
    struct sink sink = {0};
    struct paths paths = {0};
    struct runs runs = {0};
    struct gauge gauge;
    gauge_open(&gauge, monitor, error);
    bool ok = check_options(&plan.options, error) &&
              call_check_options(plan.reserved, sizeof plan.reserved, 0, error) &&
              gather_paths(&paths, given, plan.list, output, error) &&
              (output != NULL ? call_open_output(&sink, output, NULL, monitor, error)
                              : sink_open_memory(&sink, error)) &&
              read_names(&runs, plan.options.names, output, error) &&
              combine_inputs(&paths, output, &plan, &gauge.monitor, &runs, error);
    bool may_blame = ok && runs.origin == RUNS_FROM_INDEX;
    ok =
        ok && build_index(&runs, &plan.options, (struct overrides){0}, &sink, &gauge.monitor, info);
    if (ok && runs.origin == RUNS_FROM_BWT && !plan.options.forward)
        monitor_note(
            monitor,
            "the parse will be of the reversed text; --forward gives that of the text itself");
    gauge_close(&gauge);
    runs_free(&runs);
    if (may_blame)
        combine_blame(&paths, &plan.options, monitor, error);
    error->subject = subject_of(given, plan.list); // it may have been one of the paths
    paths_free(&paths);
    if (index != NULL)
        *index = ok && output == NULL ? index_from_sink(&sink) : NULL;
    sink_close(&sink);
    return call_end(error, result);
}

r2z_status r2z_build_inputs(const r2z_input *inputs, size_t count, const char *output,
                            const r2z_build_plan *plan, const r2z_monitor *monitor, r2z_info *info,
                            r2z_index **index, r2z_error *error)
{
    return build_inputs((struct given_inputs){NULL, inputs, count}, output,
                        plan != NULL ? *plan : (r2z_build_plan){0}, monitor, info, index, error);
}

r2z_status r2z_build_files(const char *const *inputs, size_t count, const char *list,
                           const char *output, const r2z_build_options *options,
                           const r2z_monitor *monitor, r2z_info *info, r2z_error *error)
{
    r2z_build_plan plan = {options != NULL ? *options : defaults, .list = list};
    return build_inputs((struct given_inputs){inputs, NULL, count}, output, plan, monitor, info,
                        NULL, error);
}

r2z_status r2z_build_files_memory(const char *const *inputs, size_t count,
                                  const r2z_build_options *options, const r2z_monitor *monitor,
                                  r2z_index **index, r2z_error *error)
{
    r2z_build_plan plan = {.options = options != NULL ? *options : defaults};
    return build_inputs((struct given_inputs){inputs, NULL, count}, NULL, plan, monitor, NULL,
                        index, error);
}

r2z_status r2z_build_file(const char *input, const char *output, const r2z_build_options *options,
                          const r2z_monitor *monitor, r2z_info *info, r2z_error *error)
{
    return r2z_build_files(&input, 1, NULL, output, options, monitor, info, error);
}

// Into the file `output`, or if that is null into `*index`.
static r2z_status build_runs(const r2z_run *runs, size_t count, const char *output,
                             const r2z_build_options *options, const r2z_monitor *monitor,
                             r2z_info *info, r2z_index **index, r2z_error *error)
{
    struct error failure = {.subject = "the given runs"};
    struct sink sink = {0};
    options = options != NULL ? options : &defaults;
    struct runs merged = {.collection = options->collection};
    struct gauge gauge;
    gauge_open(&gauge, monitor, &failure);
    bool ok = check_no_file_options(options, &failure) && check_options(options, &failure) &&
              (index != NULL ? sink_open_memory(&sink, &failure)
                             : call_open_output(&sink, output, NULL, monitor, &failure)) &&
              read_names(&merged, options->names, output, &failure);
    for (size_t i = 0; ok && i < count; i++)
        ok = runs_add(&merged, runs[i].symbol, runs[i].length, &failure);
    runs_mark_smallest(&merged);
    ok = ok && runs_check(&merged, &failure) &&
         build_index(&merged, options, (struct overrides){0}, &sink, &gauge.monitor, info);
    gauge_close(&gauge);
    runs_free(&merged);
    if (index != NULL)
        *index = ok ? index_from_sink(&sink) : NULL;
    sink_close(&sink);
    return call_end(&failure, error);
}

r2z_status r2z_build_runs(const r2z_run *runs, size_t count, const char *output,
                          const r2z_build_options *options, const r2z_monitor *monitor,
                          r2z_info *info, r2z_error *error)
{
    return build_runs(runs, count, output, options, monitor, info, NULL, error);
}

r2z_status r2z_build_runs_memory(const r2z_run *runs, size_t count,
                                 const r2z_build_options *options, const r2z_monitor *monitor,
                                 r2z_index **index, r2z_error *error)
{
    return build_runs(runs, count, NULL, options, monitor, NULL, index, error);
}

static bool check_text(struct memory_text text, const r2z_build_options *options,
                       struct error *error)
{
    if (!call_check_width(text.width, error))
        return false;
    if (text.count == 0)
        return FAIL(error, R2Z_USAGE, NULL, "no string is given");
    if (text.count > 1 && !text.collection)
        return FAIL(error, R2Z_USAGE, NULL, "several strings need the option `collection`");
    return options->names == NULL ||
           FAIL(error, R2Z_USAGE, NULL, "strings in memory have names of their own");
}

static bool take_names(struct memory_text text, bool distinct, struct labels *labels,
                       struct error *error)
{
    for (size_t i = 0; i < text.count; i++) {
        const char *name = text.strings[i].name != NULL ? text.strings[i].name : "";
        if (strpbrk(name, "\t\r\n") != NULL)
            return FAIL(error, R2Z_USAGE, NULL,
                        "the name of string %zu holds a tab or a line end, which no table can", i);
        if (!texts_append(&labels->names, name, strlen(name), error) ||
            !labels_end_name(labels, error))
            return false;
    }
    return !distinct || labels_make_distinct(labels, error);
}

r2z_status r2z_build_memory(const r2z_text *strings, size_t count, size_t width,
                            const r2z_build_options *options, const r2z_monitor *monitor,
                            r2z_index **index, r2z_error *error)
{
    struct error failure = {.subject = "the given text"};
    struct sink sink = {0};
    struct runs runs = {0};
    options = options != NULL ? options : &defaults;
    struct gauge gauge;
    gauge_open(&gauge, monitor, &failure);
    struct memory_text text = {strings, count, width, options->collection || options->both_strands};
    bool ok = check_no_file_options(options, &failure) && check_options(options, &failure) &&
              check_text(text, options, &failure) && sink_open_memory(&sink, &failure) &&
              take_names(text, options->distinct_names, &runs.labels, &failure) &&
              memory_text_runs(text, options, &gauge.monitor, &runs, &failure) &&
              build_index(&runs, options, (struct overrides){0}, &sink, &gauge.monitor, NULL);
    gauge_close(&gauge);
    runs_free(&runs);
    *index = ok ? index_from_sink(&sink) : NULL;
    sink_close(&sink);
    return call_end(&failure, error);
}
