// Turns runs into an index file.
#include "build/build.h"

#include "builder/strings/strings.h"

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
    bool has_labels = labels->names.size > labels->count || labels->files.size > 0;
    bool has_ends = builder->params.collection &&
                    (sections != R2Z_SECTIONS_PAPER || has_labels || builder->both_strands);
    return builder_emit(builder, NULL, emitter) &&
           (!builder->both_strands ||
            section_emit_number(emitter, SECTION_STRANDS, &builder->params, 2)) &&
           (!has_ends || string_sections_emit_ends(builder, emitter)) &&
           string_sections_emit_labels(labels, emitter);
}

static bool check_walks(const struct builder *builder, const struct runs *runs)
{
    return builder_is_bwt(builder) ||
           FAIL(builder->team.error, R2Z_DATA, NULL,
                "not a BWT: the walk reached %" PRIu64 " of %" PRIu64 " rows; %s", builder->reached,
                builder->params.n,
                runs->advice != NULL ? runs->advice
                                     : "check that it is whole, and check its format");
}

bool build_index(struct runs *runs, const r2z_build_options *options, struct overrides overrides,
                 struct sink *sink, const r2z_monitor *monitor, r2z_info *info)
{
    struct error *error = sink->error;
    struct builder builder = {0};
    team_open(&builder.team, threads_count(options->threads, runs->n), monitor, error);
    bool trusts_pairs = runs->origin == RUNS_SORTED_HERE ||
                        (options->sections == R2Z_SECTIONS_RUNS && runs->lengths != NULL);
    bool ok = (!options->both_strands || runs->collection ||
               FAIL(error, R2Z_DATA, NULL,
                    "it is the BWT of a single text, and both strands need a collection, with "
                    "each string followed by its reverse complement")) &&
              builder_prove_runs(&builder, runs, options, overrides) &&
              check_walks(&builder, runs) &&
              (!options->both_strands || trusts_pairs || pairs_check(&builder)) &&
              (options->both_strands || options->one_strand || runs->origin != RUNS_FROM_BWT ||
               pairs_detect(&builder)) &&
              (runs->labels.list == NULL || string_sections_check_list(&builder, &runs->labels));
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
