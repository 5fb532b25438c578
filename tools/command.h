// What the commands share: options, help, messages, signals and the exit status.
#ifndef TOOLS_COMMAND_H
#define TOOLS_COMMAND_H

#include <r2z.h>

enum { EXIT_DATA = 1, EXIT_USAGE = 2 };

struct operands {
    const char *const *paths;
    size_t count;
};

// Exactly one of the pointers is set. A table ends with a null name.
struct command_option {
    const char *name;
    const char *argument; // its name in the help
    const char *help;
    bool *flag;
    const char **text;                // the last value that it is given
    struct operands *texts;           // or all of them
    const char *(*choices)(size_t i); // if not null, the texts that are valid
    char letter;                      // its short name, if it has one besides -o
};

struct command {
    const char *name;
    const char *operands;
    const char *summary;
    const struct command_option *options;
    bool many_operands;
    bool needs_files; // standard input cannot stand in for the operands
    // If not null, the texts of an option whose files list more operands. Those take its place.
    const struct operands *lists;
};

// Defines a function for `choices`.
#define CHOICES(function, ...)                                                                     \
    const char *function(size_t i)                                                                 \
    {                                                                                              \
        static const char *const names[] = {__VA_ARGS__, NULL};                                    \
        return names[i];                                                                           \
    }

#define FORCE_HELP "replace the output if it exists"
#define FORMAT_HELP "of the parse; default: by the suffix, tsv for -, else lz77:"

// Reads the options, answers --help and --version, and sets up the signals. With no operand given,
// and no terminal as standard input, the operand is "-".
struct operands command_start(const struct command *command, int argc, char **argv);

// Prints the message and exits with EXIT_USAGE.
_Noreturn void command_misused(const char *format, ...) __attribute__((format(printf, 1, 2)));

// The number that an option was given, or 0 if `text` is null.
uint64_t command_number(const char *option, const char *text, uint64_t least, uint64_t most);

// Whether the command's variable for this option is set.
bool command_has(const char *option);

// "r", or "r_reversed" where the runs are those of the given text reversed.
const char *command_name_of_r(const r2z_info *info);

// Reads the K/N of --shard.
void command_shard(const char *text, uint32_t *shard, uint32_t *shards);

// The place of `text` among the choices, or 0 if it is null.
size_t command_choice(const char *option, const char *text, const char *(*choices)(size_t i));

// Returns the result of an allocation, and exits if it is null.
void *command_allocated(void *block);

bool command_is_terminal(const char *output);

// Exits if binary data would go to a terminal.
void command_refuse_terminal(const char *output, const char *advice);

// The format that a parse is written in, if `format` is null too. Exits if it is binary and would
// go to a terminal.
const char *command_parse_format(const char *format, const char *output);

// For each call of the library: the monitor shows progress and notes, and tracks the temporary
// file.
extern const r2z_monitor monitor;
extern r2z_error failure;

// Returns only for R2Z_OK. Otherwise it prints that failure, unless a pipe has closed, and exits.
void command_check(r2z_status status);

// The choices of --format for a parse that is written.
const char *command_written_format(size_t i);

// The caller frees the result of the first.
char *command_escaped(const char *name, r2z_escaping escaping);
void command_print_name(FILE *file, const char *name, r2z_escaping escaping);

// Maps the index, and turns a SIGBUS into a message that names it.
r2z_index *command_open_index(const char *path);

// The files that choose among an index's strings, and what is opened by them.
struct choice {
    struct operands selected, excluded, table;
    struct operands other; // that the command reads by itself
    r2z_index *whole, *selection;
};

#define CHOICE_OPTIONS(choice)                                                                     \
    {"select", "FILE", "only the strings that FILE lists, in that order",                          \
     .texts = &(choice).selected},                                                                 \
    {                                                                                              \
        "exclude", "FILE", "without the strings that FILE lists", .texts = &(choice).excluded      \
    }

// The same, but it returns the selection if the files make one.
r2z_index *command_open_selected(const char *path, struct choice *choice, const char *output,
                                 bool force);
void command_close_selected(struct choice *choice);

// A line on standard error, unless --quiet was given.
void command_say(const char *format, ...) __attribute__((format(printf, 1, 2)));

// Exits unless all that was printed to standard output has been written.
void command_flush_output(void);

// Since command_start.
double command_seconds(void);

const char *command_direction(r2z_direction direction);

// The next step after a failure, in the terms of the commands.
// It may be empty, and lasts until the next call.
const char *advice_for(const r2z_error *error);

#endif
