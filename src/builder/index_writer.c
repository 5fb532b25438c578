// Turns runs into an index file, and the public functions that do so.
#include "builder/index_writer.h"

#include "base/stream.h"
#include "builder/pairs.h"
#include "builder/string_sections.h"
#include "call.h"
#include "input/input.h"
#include "input/paths.h"
#include "input/readings.h"
#include "text/both_strands.h"
#include "text/text_to_runs.h"

static bool add_section(void *context, enum section_id id, uint64_t split, const void *bytes,
                        size_t size)
{
    char name[SECTION_NAME_BYTES];
    section_name(id, split, name);
    return container_add(context, name, section_flags(id), bytes, size);
}

static bool emit_sections(struct builder *builder, const struct labels *labels,
                          r2z_sections sections, const struct emitter *emitter)
{
    bool described = sections != R2Z_SECTIONS_PAPER;
    bool has_ends = builder->params.collection && (described || builder->both_strands);
    return builder_emit(builder, NULL, emitter) &&
           (!builder->both_strands || string_sections_emit_strands(builder, emitter)) &&
           (!has_ends || string_sections_emit_ends(builder, emitter)) &&
           (!described || string_sections_emit_labels(labels, emitter));
}

struct proof {
    struct builder *builder; // holds the BWT that is kept
    const r2z_build_options *options;
    struct overrides overrides;
};

static bool prove(void *context, struct runs *runs, bool keep, uint64_t *reached)
{
    const struct proof *proof = context;
    const struct crew *crew = &proof->builder->crew;
    struct builder trial;
    builder_start(&trial, proof->options->threads, crew->stage.monitor, crew->error);
    trial.warned = proof->builder->warned;
    bool ok = builder_prove_runs(&trial, runs, proof->options, proof->overrides);
    *reached = trial.reached;
    proof->builder->warned = trial.warned;
    if (ok && keep && builder_is_bwt(&trial))
        *proof->builder = trial;
    else
        builder_free(&trial);
    return ok;
}

bool build_index(struct runs *runs, const r2z_build_options *options, struct overrides overrides,
                 struct sink *sink, const r2z_monitor *monitor, r2z_info *info)
{
    struct error *error = sink->error;
    struct builder builder;
    builder_start(&builder, options->threads, monitor, error);
    struct prover prover = {prove, &(struct proof){&builder, options, overrides}};
    // Pairs that were made here need no check.
    bool ok = (!options->both_strands || runs->collection ||
               FAIL(error, ERROR_DATA, NULL,
                    "it is the BWT of a single text, and --both-strands needs a collection, with "
                    "each string followed by its reverse complement")) &&
              readings_prove(runs, prover, options->order, monitor, error) &&
              (!options->both_strands || runs->as_given || pairs_check(&builder)) &&
              string_sections_check_list(&builder, &runs->labels);
    struct container_writer writer = {0};
    ok = ok && container_begin(&writer, sink) &&
         emit_sections(&builder, &runs->labels, options->sections,
                       &(struct emitter){add_section, &writer}) &&
         container_end(&writer) && sink_commit(sink);
    if (ok && info != NULL) {
        *info = params_info(&builder.params, builder.both_strands);
        info->links = builder.links ? builder.link_count : 0;
        info->induces = builder.links && !builder.prefer_move;
        info->sections = writer.count;
        info->file_bytes = writer.size;
        info->marker = builder.values[builder.params.marker];
    }
    container_writer_free(&writer);
    builder_free(&builder);
    return ok;
}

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

r2z_status r2z_build_files(const char *const *inputs, size_t count, const char *list,
                           const char *output, const r2z_build_options *options,
                           const r2z_monitor *monitor, r2z_info *info, r2z_error *error)
{
    struct error failure = {.subject = list != NULL ? stream_name(list)
                                       : count > 0  ? stream_name(inputs[0])
                                                    : NULL};
    struct paths paths = {0};
    struct sink sink = {0};
    struct runs runs = {0};
    options = options != NULL ? options : &defaults;
    if (check_options(options, &failure) &&
        gather_paths(&paths, inputs, count, list, output, &failure) &&
        call_open_output(&sink, output, NULL, monitor, &failure) &&
        read_names(&runs, options->names, output, &failure) &&
        input_read_all((const char *const *)paths.items, (size_t)paths.count, output, options,
                       options->both_strands ? &both_strands_to_runs : &text_to_runs, monitor,
                       &runs, &failure))
        build_index(&runs, options, (struct overrides){0}, &sink, monitor, info);
    runs_free(&runs);
    sink_close(&sink);
    paths_free(&paths);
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
    if (options->format != NULL || options->lengths != NULL || options->primary != 0 ||
        options->order != R2Z_ORDER_DETECT)
        error_set(&failure, ERROR_USAGE, NULL,
                  "format, lengths, primary and order apply to files only");
    bool ok = failure.kind == ERROR_NONE && check_options(options, &failure) &&
              call_open_output(&sink, output, NULL, monitor, &failure) &&
              read_names(&merged, options->names, output, &failure);
    for (size_t i = 0; ok && i < count; i++)
        ok = runs_add(&merged, runs[i].symbol, runs[i].length, &failure);
    runs_mark_smallest(&merged);
    if (ok && runs_check(&merged, &failure))
        build_index(&merged, options, (struct overrides){0}, &sink, monitor, info);
    runs_free(&merged);
    sink_close(&sink);
    return call_end(&failure, error);
}
