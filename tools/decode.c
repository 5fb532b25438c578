// r2z-decode: from a parse back to its text.
#include "tools/command.h"

int main(int argc, char **argv)
{
    r2z_decode_options options = {0};
    const char *output = "-", *width = NULL;
    const struct command_option table[] = {
        {"output", "FILE", "default: standard output", .text = &output},
        {"format", "FORMAT", "needed unless it is lz77 or tsv:", .text = &options.format,
         .choices = r2z_parse_format},
        {"reverse", .help = "write the text reversed; in a collection, each string",
         .flag = &options.reverse},
        {"triples", .help = "u64, u40, u32: the file holds triples", .flag = &options.triples},
        {"collection", .help = "all but lz77: the last symbol ends each string",
         .flag = &options.collection},
        {"width", "BYTES", "of each symbol; default: the least of 1, 2, 4, 8 that fits",
         .text = &width},
        {0}};
    const struct command command = {"r2z-decode", "PARSE",
                                    "Writes the text of a parse. It holds that text in memory.",
                                    table, false};
    const char *input = command_start(&command, argc, argv)[0];
    options.width = (uint32_t)command_number("width", width, 1, 8);
    options.only_text = command_is_terminal(output);
    r2z_error error;
    command_check(r2z_decode(input, output, &options, command_monitor(), &error), &error);
    return 0;
}
