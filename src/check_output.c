// The public calls that keep an output from replacing an input, or another file that matters.
#include "base/io/sink.h"
#include "call.h"
#include "format/guard.h"
#include "input/reader.h"

static bool differs_from_inputs(const char *output, const char *const *inputs, size_t count,
                                struct error *error)
{
    char lengths[PATH_MAX];
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++)
        ok = stream_differs(inputs[i], output, error) &&
             (!heads_find_lengths(inputs[i], lengths, &(struct error){0}) ||
              stream_differs(lengths, output, error));
    return ok;
}

r2z_status r2z_check_output_for(r2z_output_kind kind, const char *output, const char *const *inputs,
                                size_t count, r2z_error *error)
{
    static const struct newcomer newcomers[] = {[R2Z_OUTPUT_INDEX] = {.what = NEW_INDEX},
                                                [R2Z_OUTPUT_PARSE] = {.what = NEW_PARSE},
                                                [R2Z_OUTPUT_REPORT] = {.what = NEW_REPORT}};
    struct error failure = {.subject = output};
    if ((unsigned)kind > R2Z_OUTPUT_REPORT)
        error_set(&failure, R2Z_CAUSE_OTHER, R2Z_USAGE, NULL, "unknown kind of output");
    else if (differs_from_inputs(output, inputs, count, &failure))
        guard_output(output, newcomers[kind], &failure);
    return call_end(&failure, error);
}

static bool shares_suffix(const char *output, const char *input)
{
    const char *suffix = strrchr(input, '.');
    const char *own = strrchr(output, '.');
    return suffix != NULL && own != NULL && strchr(suffix, '/') == NULL && strcmp(suffix, own) == 0;
}

r2z_status r2z_check_output(const char *output, const char *const *inputs, size_t count,
                            r2z_error *error)
{
    struct error failure = {.subject = output};
    struct newcomer newcomer = {.what = NEW_INDEX_OR_PARSE};
    // A file that is named like an input gets the strictest rule.
    for (size_t i = 0; i < count; i++)
        if (shares_suffix(output, inputs[i]))
            newcomer.what = NEW_INDEX;
    if (differs_from_inputs(output, inputs, count, &failure))
        guard_output(output, newcomer, &failure);
    return call_end(&failure, error);
}
