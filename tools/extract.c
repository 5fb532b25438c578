// r2z-extract: from an index back to its sequences, or regions of them.
#include "tools/command.h"

int main(int argc, char **argv)
{
    r2z_extract_options options = {0};
    const char *output = "-", *threads = NULL;
    static struct choice choice;
    const struct command_option table[] = {
        {"output", "FILE", "where to write (default: standard output)", .text = &output},
        {"force", .help = FORCE_HELP, .flag = &options.force, .letter = 'f'},
        {"region-file", "FILE", "first write the regions in FILE, one a line or as BED",
         .texts = &choice.other, .letter = 'r'},
        CHOICE_OPTIONS(choice),
        {"reverse-complement", .help = "write the other strand, and /rc after each title",
         .flag = &options.reverse_complement, .letter = 'i'},
        {"threads", "N", "default: one for each processor", .text = &threads},
        {0}};
    const struct command command = {
        "r2z-extract", "[INDEX [REGION]...]",
        "Writes the sequences or the text that an index was built from. A REGION is NAME or\n"
        "NAME:FROM-TO, counted from 1 with both ends included, and is written as FASTA.",
        table, .many_operands = true};
    struct operands operands = command_start(&command, argc, argv);
    options.threads = (uint32_t)command_number("threads", threads, 1, R2Z_MAX_THREADS);
    options.only_text = command_is_terminal(output);
    options.region_files = choice.other.paths;
    options.region_file_count = choice.other.count;
    if (choice.selected.count + choice.excluded.count > 0 &&
        (choice.other.count > 0 || operands.count > 1))
        command_misused("give either --select and --exclude, or regions");
    const r2z_index *index =
        command_open_selected(operands.paths[0], &choice, output, options.force);
    command_check(r2z_extract(index, operands.paths + 1, operands.count - 1, output, &options,
                              &monitor, &failure));
    command_close_selected(&choice);
    return 0;
}
