// Looks a name up, and says how to get a section that is missing.
#include "dump/dump.h"

#include <bsd/string.h>
#include <ctype.h>

// The first entry of a name whose section the index has is the one that counts.
static const struct other_name {
    const char *name;
    enum section_id id;
    enum section_extent extent;
} other_names[] = {{"shrunk-rlbwt", SECTION_MOVES, ONE_SECTION},
                   {"shrunk-rlbwt", SECTION_RUNS, ONE_SECTION},
                   {"rlbwt", SECTION_MOVES, ONE_SECTION},
                   {"rlbwt", SECTION_RUNS, ONE_SECTION},
                   {"move-table", SECTION_MOVES, ONE_SECTION},
                   {"predecessor", SECTION_L_STARTS, EVERY_SET},
                   {"max-value", SECTION_EARLIEST, ONE_SECTION},
                   {"rmq", SECTION_RMQ, ONE_SECTION},
                   {"open-close", SECTION_OPEN_CLOSE, EVERY_SPLIT},
                   {"times", SECTION_TIMES, EVERY_SPLIT},
                   {"phi", SECTION_LINKS, ONE_SECTION},
                   {"plcp", SECTION_LINKS, ONE_SECTION},
                   {0}};

enum { NAME_BYTES = 40 };

// "Open/close arrays" becomes "open-close".
static void simplify(char plain[NAME_BYTES], const char *name)
{
    strlcpy(plain, name, NAME_BYTES);
    for (char *at = plain; *at != '\0'; at++)
        *at = (char)(strchr(" /_", *at) != NULL ? '-' : tolower((unsigned char)*at));
    char *last = strrchr(plain, '-');
    if (last != NULL && (strcmp(last, "-array") == 0 || strcmp(last, "-arrays") == 0))
        *last = '\0';
}

// The request names the section even if the index lacks it.
static bool find(const r2z_index *index, const char *name, struct section_request *request)
{
    *request = (struct section_request){0};
    request->id = section_named(name, &request->split);
    for (uint64_t i = 0; i < index->file.count && request->section == NULL; i++)
        if (strcmp(index->file.sections[i].name, name) == 0)
            request->section = &index->file.sections[i];
    for (const struct other_name *it = other_names; it->name && request->section == NULL; it++)
        if (strcmp(it->name, name) == 0)
            *request =
                (struct section_request){index_section(index, it->id, 0), it->id, 0, it->extent};
    return request->section != NULL;
}

// Why the index lacks a section, where building it again may help.
static r2z_cause cause_of(const r2z_index *index, enum section_id id)
{
    if (id == SECTION_UNKNOWN)
        return R2Z_CAUSE_OTHER;
    enum section_scope scope = section_type(id)->scope;
    if (scope == WITHOUT_TABLE || scope == WHERE_NEEDED || scope == WHERE_WRITTEN)
        return R2Z_CAUSE_OTHER;
    if (scope == UNDER_LF && params_forward(&index->params))
        return R2Z_CAUSE_FORWARD;
    return scope == WITH_LINKS                 ? R2Z_CAUSE_NO_LINKS
           : !params_has_table(&index->params) ? R2Z_CAUSE_NO_PAPER
                                               : R2Z_CAUSE_OTHER;
}

bool section_request_read(const r2z_index *index, const char *name, struct section_request *request,
                          struct error *error)
{
    char plain[NAME_BYTES], valid[400] = "";
    simplify(plain, name);
    if (find(index, name, request) || find(index, plain, request))
        return true;
    for (uint64_t i = 0; i < index->file.count; i++) {
        strlcat(valid, i > 0 ? ", " : "", sizeof valid);
        strlcat(valid, index->file.sections[i].name, sizeof valid);
    }
    return FAIL_WITH(error, cause_of(index, request->id), R2Z_USAGE, NULL,
                     "it has no section '%.40s', but only %s%s", name, valid,
                     strlen(valid) + 1 == sizeof valid ? "..." : "");
}
