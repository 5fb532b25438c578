// The public functions that build an index: from files, runs or texts, into a file or memory.
#include "base/stream.h"
#include "builder/index_writer.h"
#include "call.h"
#include "gauge.h"
#include "index/index.h"
#include "input/input.h"
#include "input/paths.h"
#include "text/both_strands.h"
#include "text/memory_text.h"
#include "text/text_to_runs.h"

static bool check_options(const r2z_build_options *options, struct error *error)
{
    if (options->splits > R2Z_MAX_SPLITS)
        return FAIL(error, ERROR_USAGE, NULL, "an index has at most %d splits", R2Z_MAX_SPLITS);
    if ((unsigned)options->order > R2Z_ORDER_BYTE)
        return FAIL(error, ERROR_USAGE, NULL, "unknown order");
    if ((unsigned)options->sections > R2Z_SECTIONS_LINKS)
        return FAIL(error, ERROR_USAGE, NULL, "unknown choice of sections");
    if (options->sections == R2Z_SECTIONS_LINKS && options->splits > 0)
        return FAIL(error, ERROR_USAGE, NULL,
                    "--splits is for the paper's sections, which --sections links leaves out; give "
                    "--sections all");
    if (options->sections == R2Z_SECTIONS_PAPER && options->names != NULL)
        return FAIL(error, ERROR_USAGE, NULL,
                    "--sections paper keeps no names; give --sections all");
    return call_check_options(options->reserved, sizeof options->reserved, options->threads, error);
}

static bool check_no_file_options(const r2z_build_options *options, struct error *error)
{
    return (options->format == NULL && options->lengths == NULL && options->primary == 0 &&
            options->order == R2Z_ORDER_DETECT) ||
           FAIL(error, ERROR_USAGE, NULL, "format, lengths, primary and order apply to files only");
}

static const r2z_build_options defaults;

static bool read_names(struct runs *runs, const char *path, const char *output, struct error *error)
{
    return path == NULL ||
           (stream_differs(path, output, error) && labels_read_list(&runs->labels, path, error));
}

static bool gather_paths(struct paths *paths, const char *const *inputs, size_t count,
                         const char *list, const char *output, struct error *error)
{
    size_t standard_inputs = list != NULL && strcmp(list, "-") == 0;
    for (size_t i = 0; i < count; i++) {
        standard_inputs += strcmp(inputs[i], "-") == 0;
        if (!paths_add(paths, inputs[i], error))
            return false;
    }
    if (standard_inputs > 1)
        return FAIL(error, ERROR_USAGE, stream_name("-"), "it can be read only once");
    if (list != NULL &&
        !(stream_differs(list, output, error) && paths_add_list(paths, list, error)))
        return false;
    for (uint64_t i = 0; i < paths->count; i++)
        if (!stream_differs(paths->items[i], output, error))
            return false;
    return paths->count > 0 || FAIL(error, ERROR_USAGE, NULL, "no input is given");
}

// With a null `output` the index goes to the sink's memory. Close the sink even after a failure.
static bool build_files(const char *const *inputs, size_t count, const char *list,
                        const char *output, const r2z_build_options *options,
                        const r2z_monitor *monitor, r2z_info *info, struct sink *sink,
                        struct error *error)
{
    struct paths paths = {0};
    struct runs runs = {0};
    struct gauge gauge;
    gauge_open(&gauge, monitor, error);
    error->subject = list != NULL ? stream_name(list) : count > 0 ? stream_name(inputs[0]) : NULL;
    options = options != NULL ? options : &defaults;
    bool ok = check_options(options, error) &&
              gather_paths(&paths, inputs, count, list, output, error) &&
              (output != NULL ? call_open_output(sink, output, NULL, monitor, error)
                              : sink_open_memory(sink, error)) &&
              read_names(&runs, options->names, output, error) &&
              input_read_all((const char *const *)paths.items, (size_t)paths.count, output, options,
                             options->both_strands ? &both_strands_to_runs : &text_to_runs,
                             &gauge.monitor, &runs, error) &&
              build_index(&runs, options, (struct overrides){0}, sink, &gauge.monitor, info);
    gauge_close(&gauge);
    runs_free(&runs);
    paths_free(&paths);
    error->subject = NULL; // it may have been one of the paths
    return ok;
}

r2z_status r2z_build_files(const char *const *inputs, size_t count, const char *list,
                           const char *output, const r2z_build_options *options,
                           const r2z_monitor *monitor, r2z_info *info, r2z_error *error)
{
    struct error failure = {0};
    struct sink sink = {0};
    build_files(inputs, count, list, output, options, monitor, info, &sink, &failure);
    sink_close(&sink);
    return call_end(&failure, error);
}

r2z_status r2z_build_files_memory(const char *const *inputs, size_t count,
                                  const r2z_build_options *options, const r2z_monitor *monitor,
                                  r2z_index **index, r2z_error *error)
{
    struct error failure = {0};
    struct sink sink = {0};
    bool ok = build_files(inputs, count, NULL, NULL, options, monitor, NULL, &sink, &failure);
    failure.subject = ok ? stream_name(inputs[0]) : NULL;
    *index = ok ? index_from_sink(&sink) : NULL;
    sink_close(&sink);
    return call_end(&failure, error);
}

r2z_status r2z_build_file(const char *input, const char *output, const r2z_build_options *options,
                          const r2z_monitor *monitor, r2z_info *info, r2z_error *error)
{
    return r2z_build_files(&input, 1, NULL, output, options, monitor, info, error);
}

r2z_status r2z_build_runs(const r2z_run *runs, size_t count, const char *output,
                          const r2z_build_options *options, const r2z_monitor *monitor,
                          r2z_info *info, r2z_error *error)
{
    struct error failure = {.subject = "the given runs"};
    struct sink sink = {0};
    options = options != NULL ? options : &defaults;
    struct runs merged = {.collection = options->collection};
    struct gauge gauge;
    gauge_open(&gauge, monitor, &failure);
    bool ok = check_no_file_options(options, &failure) && check_options(options, &failure) &&
              call_open_output(&sink, output, NULL, monitor, &failure) &&
              read_names(&merged, options->names, output, &failure);
    for (size_t i = 0; ok && i < count; i++)
        ok = runs_add(&merged, runs[i].symbol, runs[i].length, &failure);
    runs_mark_smallest(&merged);
    if (ok && runs_check(&merged, &failure))
        build_index(&merged, options, (struct overrides){0}, &sink, &gauge.monitor, info);
    gauge_close(&gauge);
    runs_free(&merged);
    sink_close(&sink);
    return call_end(&failure, error);
}

static bool check_text(struct memory_text text, const r2z_build_options *options,
                       struct error *error)
{
    if (!call_check_width(text.width, error))
        return false;
    if (text.count == 0)
        return FAIL(error, ERROR_USAGE, NULL, "no string is given");
    if (text.count > 1 && !text.collection)
        return FAIL(error, ERROR_USAGE, NULL, "several strings need the option `collection`");
    return options->names == NULL ||
           FAIL(error, ERROR_USAGE, NULL, "strings in memory have names of their own");
}

static bool take_names(struct memory_text text, bool distinct, struct labels *labels,
                       struct error *error)
{
    for (size_t i = 0; i < text.count; i++) {
        const char *name = text.strings[i].name != NULL ? text.strings[i].name : "";
        if (strpbrk(name, "\t\r\n") != NULL)
            return FAIL(error, ERROR_USAGE, NULL,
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
