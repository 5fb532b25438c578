// Words each cause with the commands' flags. Any other failure keeps the library's advice.
#include "tools/command.h"

#include <string.h>

#define REBUILD(flags) "r2z-build " flags "-o NEW.r2z FILE"

// FILE stands for the file at fault, and ADVICE for the library's words.
static const char *const wordings[] = {
    [R2Z_CAUSE_SAME_FILE] = "give -o another name",
    [R2Z_CAUSE_SPARED_FILE] = "give -o another name, or --force",
    [R2Z_CAUSE_MOUNT_POINT] =
        "mount its folder instead, or give -o - and redirect the output to it",
    [R2Z_CAUSE_BINARY] = "name a file with -o",
    [R2Z_CAUSE_NOT_BUILT] = "start with: r2z-build -o INDEX FILE",
    [R2Z_CAUSE_CONVERTIBLE] = "ADVICE | r2z-build -o INDEX",
    [R2Z_CAUSE_IS_PARSE] = "get its text with: r2z-decode FILE",
    [R2Z_CAUSE_IS_PART] = "r2z-merge joins it with the other parts",
    [R2Z_CAUSE_IS_LIST] = "to read the files that it names, give r2z-build --list FILE",
    [R2Z_CAUSE_FORMAT] = "name its format with --from",
    [R2Z_CAUSE_COLLECTION] = "if it is of many strings, give --collection",
    [R2Z_CAUSE_ORDER] = "give --order first or --order byte",
    [R2Z_CAUSE_ORDER_OF_N] = "give --order first or --from ropebwt",
    [R2Z_CAUSE_PRIMARY] = "give --primary the index that divbwt() returned",
    [R2Z_CAUSE_LENGTHS] = "put its .len file beside it, or name that with --lengths",
    [R2Z_CAUSE_PARSE_FORMAT] = "give the --format, and any --triples, that it was written with",
    [R2Z_CAUSE_GROUPING] = "say what a genome is with --by, or for the growth with --growth-by",
    [R2Z_CAUSE_NO_INDEX] = "give --index",
    [R2Z_CAUSE_NO_SUCH_NAME] = "r2z-dump --files lists the strings",
    [R2Z_CAUSE_NO_LINKS] = "add what it lacks with: " REBUILD(""),
    [R2Z_CAUSE_NO_PAPER] = "add them with: " REBUILD(""),
    [R2Z_CAUSE_ONLY_RUNS] = "make it usable with: " REBUILD(""),
    [R2Z_CAUSE_FEW_SPLITS] = "build it again with as many --splits",
    [R2Z_CAUSE_DIRECTION] = "turn it round with: " REBUILD("--forward "),
    [R2Z_CAUSE_FORWARD] = "build it from its inputs without --forward",
    [R2Z_CAUSE_ONE_STRAND] =
        "give --one-strand if that is meant, or add the other with: " REBUILD("--both-strands "),
    [R2Z_CAUSE_SHARED_NAME] = "rename the repeats with: " REBUILD("--distinct-names "),
};

const char *advice_for(const r2z_error *error)
{
    static char line[8 * sizeof error->file];
    const char *wording =
        error->cause < sizeof wordings / sizeof *wordings ? wordings[error->cause] : NULL;
    if (wording == NULL)
        return error->advice;
    if (strncmp(wording, "ADVICE", strlen("ADVICE")) == 0) {
        snprintf(line, sizeof line, "%s%s", error->advice, wording + strlen("ADVICE"));
        return line;
    }
    const char *place = strstr(wording, "FILE");
    if (place == NULL || *error->file == '\0' || strcmp(error->file, "standard input") == 0)
        return wording;
    size_t used = (size_t)snprintf(line, sizeof line, "%.*s", (int)(place - wording), wording);
    r2z_escape(line + used, sizeof line - used, error->file, R2Z_FOR_SHELL);
    return line;
}
