// r2z-extract: from an index back to its sequences, or regions of them.
#include "tools/command.h"

int main(int argc, char **argv)
{
    r2z_extract_options options = {0};
    const char *output = "-", *threads = NULL;
    static struct operands files, regions, lists;
    bool force = false, other_strand = false;
    const struct command_option table[] = {
        {"output", "FILE", "where to write (default: standard output)", .text = &output},
        {"force", .help = FORCE_HELP, .flag = &force},
        {"region-file", "FILE", "first write the regions in FILE, one a line or as BED",
         .texts = &files, .letter = 'r'},
        {"select", "FILE", SELECT_HELP, .texts = &lists},
        {"reverse-complement", .help = "write the other strand, and /rc after each title",
         .flag = &other_strand, .letter = 'i'},
        {"threads", "N", "default: one for each processor", .text = &threads},
        {0}};
    const struct command command = {
        "r2z-extract", "[INDEX [REGION]...]",
        "Writes the sequences or the text that an index was built from. A REGION is NAME or\n"
        "NAME:FROM-TO, counted from 1 with both ends included, and is written as FASTA.",
        table, .many_operands = true};
    struct operands operands = command_start(&command, argc, argv);
    options.threads = (uint32_t)command_number("threads", threads, 1, R2Z_MAX_THREADS);
    options.spare_files = !force;
    options.only_text = command_is_terminal(output);
    options.reverse_complement = other_strand;
    options.only_regions = files.count > 0;
    if (lists.count > 0 && (files.count > 0 || operands.count > 1))
        command_misused("give either --select or regions");
    command_read_input_once((struct operands){operands.paths, 1}, lists.count > 0 ? lists : files);
    r2z_error error;
    for (size_t i = 0; i < files.count; i++) {
        size_t before = regions.count;
        command_check(r2z_read_regions(files.paths[i], output, command_add_copy, &regions, &error),
                      &error);
        if (regions.count == before)
            command_warn("%s: it lists no region, so nothing is written for it", files.paths[i]);
    }
    for (size_t i = 1; i < operands.count; i++)
        command_add_text(&regions, operands.paths[i]);
    r2z_index *index = command_open_index(operands.paths[0]);
    r2z_index *selection = command_select(index, lists, output);
    command_check(r2z_extract(selection != NULL ? selection : index, regions.paths, regions.count,
                              output, &options, command_monitor(), &error),
                  &error);
    r2z_close(selection);
    r2z_close(index);
    return 0;
}
