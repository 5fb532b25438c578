// Asks for v and prints it.
#include "tools/lex_count.h"

#include <inttypes.h>

static r2z_status print(void *index, FILE *file, r2z_error *error)
{
    uint64_t phrases;
    r2z_status status = r2z_lex_count(index, &phrases, command_monitor(), error);
    if (status == R2Z_OK)
        fprintf(file, "%" PRIu64 "\n", phrases);
    return status;
}

void lex_count_report(const r2z_index *index, const char *output)
{
    r2z_error error;
    command_check(r2z_report_file(index, output, print, (void *)index, command_monitor(), &error),
                  &error);
    if (r2z_index_info(index)->both_strands)
        command_say("this counts the phrases of both strands");
    command_doubt(index, R2Z_DOUBT_RNA);
}
