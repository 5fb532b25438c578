// r2z-decode: from a parse back to its text.
#include "tools/command.h"
#include "tools/monitor.h"

int main(int argc, char **argv)
{
    r2z_decode_options options = {0};
    const char *output = "-", *width = NULL;
    const struct command_option table[] = {
        {"output", "FILE", "where to write (default: standard output)", .text = &output},
        {"force", .help = FORCE_HELP, .flag = &options.force, .letter = 'f'},
        {"format", "FORMAT", "of the parse; needed unless it is lz77 or tsv:",
         .text = &options.format, .choices = r2z_parse_format},
        {"reverse", .help = "write the text backwards, or each of its strings if many",
         .flag = &options.reverse},
        {"triples", .help = "the parse was made with --triples (for u64, u40, u32)",
         .flag = &options.triples},
        {"collection", .help = "the text is many strings, for --reverse (lz77 files say so)",
         .flag = &options.collection},
        {"width", "BYTES", "bytes to write for a symbol (default: 1, 2, 4 or 8, to fit)",
         .text = &width},
        {0}};
    const struct command command = {
        "r2z-decode", "[PARSE]",
        "Writes the text of a parse. A text too large for memory is put together in a file.",
        .options = table};
    const char *input = command_start(&command, argc, argv).paths[0];
    options.width = (uint32_t)command_number("width", width, 1, 8);
    options.only_text = command_is_terminal(output);
    signals_watch_mapping(output, "cannot write the text: the disk is full or failing");
    command_check(r2z_decode(input, output, &options, &monitor, &failure));
    return 0;
}
