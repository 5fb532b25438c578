// Options, help, messages and the exit status.
#include "tools/command.h"

#include <bsd/stdlib.h>
#include <bsd/string.h>
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <getopt.h>
#include <inttypes.h>
#include <limits.h>
#include <malloc.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tools/monitor.h"

enum { FIRST_CODE = 256, LINE = 4096, MOST_OPTIONS = 64 };

static const struct command *running;
static struct operands given_files; // the operands and the lists of more, in their order

static bool quiet, wants_help, wants_version;
static double started;

static const struct command_option shared_options[] = {
    {"quiet", .help = "print only warnings and errors", .flag = &quiet, .letter = 'q'},
    {"help", .help = "print this help", .flag = &wants_help, .letter = 'h'},
    {"version", .help = "print the version", .flag = &wants_version}};

static char short_name(const struct command_option *option)
{
    return (char)(strcmp(option->name, "output") == 0 ? 'o' : option->letter);
}

static void say(const char *format, va_list arguments)
{
    char line[LINE];
    char printable[4 * LINE];
    vsnprintf(line, sizeof line, format, arguments);
    r2z_escape(printable, sizeof printable, line, R2Z_FOR_LINE);
    progress_clear();
    warnx("%s", printable);
}

void command_misused(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say(format, arguments);
    va_end(arguments);
    fprintf(stderr, "usage: %s [OPTION]... %s   (--help says more)\n", running->name,
            running->operands);
    exit(EXIT_USAGE);
}

void command_say(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (!quiet)
        say(format, arguments);
    va_end(arguments);
}

static const char *list_choices(const char *(*choices)(size_t i))
{
    static char list[LINE];
    list[0] = '\0';
    for (size_t i = 0; choices(i) != NULL; i++) {
        strlcat(list, i > 0 ? ", " : "", sizeof list);
        strlcat(list, choices(i), sizeof list);
    }
    return list;
}

size_t command_choice(const char *option, const char *text, const char *(*choices)(size_t i))
{
    for (size_t i = 0; choices(i) != NULL; i++)
        if (text == NULL || strcmp(text, choices(i)) == 0)
            return i;
    command_misused("--%s '%.100s' is not one of %s", option, text, list_choices(choices));
}

uint64_t command_number(const char *option, const char *text, uint64_t least, uint64_t most)
{
    const char *problem = NULL;
    long long number =
        text == NULL ? 0 : strtonum(text, (long long)least, (long long)most, &problem);
    if (problem != NULL)
        command_misused("--%s '%.100s' is %s: it takes %" PRIu64 " to %" PRIu64, option, text,
                        problem, least, most);
    return (uint64_t)number;
}

bool command_has(const char *name)
{
    const struct command_option *option = running->options;
    while (strcmp(option->name, name) != 0)
        option++;
    return option->flag != NULL   ? *option->flag
           : option->text != NULL ? *option->text != NULL
                                  : option->texts->count > 0;
}

const char *command_name_of_r(const r2z_info *info)
{
    return info->direction == R2Z_AS_GIVEN ? "r_reversed" : "r";
}

void command_shard(const char *text, uint32_t *shard, uint32_t *shards)
{
    char first[24];
    const char *slash = strchr(text, '/');
    if (slash == NULL || (size_t)(slash - text) >= sizeof first)
        command_misused("--shard takes K/N, such as 1/16");
    snprintf(first, sizeof first, "%.*s", (int)(slash - text), text);
    *shards = (uint32_t)command_number("shard N", slash + 1, 1, R2Z_MAX_SPLITS);
    *shard = (uint32_t)command_number("shard K", first, 1, *shards);
}

static void print_help(const struct command_option *const *options)
{
    printf("usage: %s [OPTION]... %s\n%s\n\n", running->name, running->operands, running->summary);
    for (; *options != NULL; options++) {
        const struct command_option *option = *options;
        char left[64];
        snprintf(left, sizeof left, "--%s %s%s", option->name,
                 option->argument != NULL ? option->argument : "",
                 option->argument != NULL ? " " : "");
        char letter = short_name(option);
        printf(letter != '\0' ? "  -%c, %-18s%s\n" : "   %c  %-18s%s\n",
               letter != '\0' ? letter : ' ', left, option->help);
        if (option->choices != NULL)
            printf("%26s%s\n", "", list_choices(option->choices));
    }
    printf("\nThe name - is standard input or output.%s\n"
           "Exit status: 0 done, 1 bad data or failed I/O, 2 bad usage. `man %s` has examples.\n",
           running->needs_files ? "" : " With no file named, it reads standard input.",
           running->name);
}

static _Noreturn void refuse_option(const char *given, const struct command_option *const *options)
{
    char list[LINE] = "";
    for (; *options != NULL; options++) {
        strlcat(list, " --", sizeof list);
        strlcat(list, (*options)->name, sizeof list);
    }
    command_misused("invalid option '%.100s'; the options are%s", given, list);
}

// Only whole names count, so that a later option cannot break a script's abbreviation.
static bool spelled_out(const char *given, const char *name)
{
    return strcspn(given + 2, "=") == strlen(name);
}

static const struct command_option *find_option(int code,
                                                const struct command_option *const *options)
{
    for (int i = 0; options[i] != NULL; i++)
        if (code == FIRST_CODE + i || code == short_name(options[i]))
            return options[i];
    return NULL;
}

// The argument that getopt has just rejected, which was at `before`. Of a letter it tells one byte.
static const char *rejected(char **argv, int before)
{
    static char letter[3] = "-";
    letter[1] = (char)optopt;
    return optopt > 0 && optopt < 0x80 ? letter : argv[before];
}

// The room doubles whenever the count reaches a power of two.
static void add_text(struct operands *texts, const char *text)
{
    const char **all = (texts->count & (texts->count - 1)) != 0
                           ? (const char **)texts->paths
                           : command_allocated(reallocarray((void *)texts->paths,
                                                            2 * texts->count + 1, sizeof *all));
    all[texts->count++] = text;
    texts->paths = all;
}

static bool add_copy(void *texts, const char *text)
{
    add_text(texts, command_allocated(strdup(text)));
    return true;
}

static void read_options(int argc, char **argv, const struct command_option *const *options)
{
    struct option table[MOST_OPTIONS] = {0};
    char letters[2 * UCHAR_MAX] = "-:"; // with `-`, an operand comes in its turn, as the code 1
    for (int i = 0; options[i] != NULL; i++) {
        bool has_argument = options[i]->flag == NULL;
        table[i] = (struct option){options[i]->name, has_argument, NULL, FIRST_CODE + i};
        strlcat(letters, (char[]){short_name(options[i]), has_argument ? ':' : '\0', '\0'},
                sizeof letters);
    }
    for (int code, before = optind; (code = getopt_long(argc, argv, letters, table, NULL)) != -1;
         before = optind) {
        if (code == 1) {
            add_text(&given_files, optarg);
            continue;
        }
        if (code == ':')
            command_misused("%.100s needs a value", argv[optind - 1]);
        const struct command_option *option = find_option(code, options);
        if (option == NULL)
            refuse_option(rejected(argv, before), options);
        if (code >= FIRST_CODE && !spelled_out(argv[before], option->name))
            refuse_option(argv[before], options);
        if (option->texts != NULL && option->texts == running->lists)
            add_text(&given_files, optarg);
        if (option->choices != NULL)
            command_choice(option->name, optarg, option->choices);
        if (option->text != NULL)
            *option->text = optarg;
        else if (option->texts != NULL)
            add_text(option->texts, optarg);
        else if (option->flag != NULL)
            *option->flag = true;
    }
    while (optind < argc)
        add_text(&given_files, argv[optind++]);
}

void command_flush_output(void)
{
    if (fflush(stdout) == 0 && !ferror(stdout))
        return;
    if (errno == EPIPE)
        signals_leave_closed_pipe();
    err(EXIT_DATA, "standard output: cannot write");
}

// A closed standard descriptor would go to the next file that is opened. It gets /dev/null the
// wrong way round instead, so that using it still fails.
static void guard_descriptors(void)
{
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (fcntl(descriptor, F_GETFD) < 0 &&
            open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY) != descriptor)
            err(EXIT_DATA, "/dev/null: cannot open");
}

static size_t standard_inputs(struct operands files)
{
    size_t count = 0;
    for (size_t i = 0; i < files.count; i++)
        count += strcmp(files.paths[i], "-") == 0;
    return count;
}

// Exits if more than one of all these files is "-".
static void read_input_once(struct operands files, struct operands lists)
{
    if (standard_inputs(files) + standard_inputs(lists) > 1)
        command_misused("standard input: it can be read only once");
}

static struct operands find_operands(void)
{
    static struct operands operands;
    if (given_files.count > 1 && !running->many_operands)
        command_misused("it takes one file, but '%.100s' is a second", given_files.paths[1]);
    if (given_files.count == 0 && (running->needs_files || isatty(STDIN_FILENO)))
        command_misused("no file is given");
    if (given_files.count == 0)
        add_text(&given_files, "-");
    if (running->lists == NULL)
        return given_files;
    read_input_once(given_files, (struct operands){0});
    for (size_t i = 0, list = 0; i < given_files.count; i++) {
        if (list < running->lists->count && given_files.paths[i] == running->lists->paths[list])
            command_check(
                r2z_read_list(running->lists->paths[list++], add_copy, &operands, &failure));
        else
            add_text(&operands, given_files.paths[i]);
    }
    return operands;
}

struct operands command_start(const struct command *command, int argc, char **argv)
{
    guard_descriptors();
#ifdef M_ARENA_MAX
    // glibc would reserve 64 MB of addresses for each thread, which counts against `ulimit -v`.
    mallopt(M_ARENA_MAX, 1);
#endif
    running = command;
    started = progress_clock();
    signals_install(command->name);
    const struct command_option *options[MOST_OPTIONS] = {0}, **next = options;
    for (const struct command_option *own = command->options; own->name != NULL; own++)
        *next++ = own;
    for (size_t i = 0; i < sizeof shared_options / sizeof *shared_options; i++)
        *next++ = &shared_options[i];
    read_options(argc, argv, options);
    if (wants_help || wants_version) {
        if (wants_help)
            print_help(options);
        else
            printf("%s %s\n", command->name, r2z_version());
        command_flush_output();

        exit(EXIT_SUCCESS);
    }

    if (!quiet)
        progress_enable();
    return find_operands();
}

void *command_allocated(void *block)
{
    if (block != NULL)
        return block;
    signals_remove_temporary();
    progress_clear();
    errx(EXIT_DATA, "out of memory");
}

bool command_is_terminal(const char *output)
{
    if (strcmp(output, "-") == 0)
        return isatty(STDOUT_FILENO);
    struct stat device, standard;
    if (stat(output, &device) != 0 || !S_ISCHR(device.st_mode))
        return false;
    // After su, a user can write to the terminal but not open it.
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (fstat(descriptor, &standard) == 0 && standard.st_rdev == device.st_rdev)
            return isatty(descriptor);
    int opened = open(output, O_WRONLY | O_NOCTTY | O_NONBLOCK);
    bool terminal = opened >= 0 && isatty(opened);
    if (opened >= 0)
        close(opened);
    return terminal;
}

void command_refuse_terminal(const char *output, const char *advice)
{
    if (command_is_terminal(output))
        command_misused("binary output is not written to a terminal; %s", advice);
}

const char *command_written_format(size_t i)
{
    if (r2z_parse_format(i) != NULL)
        return r2z_parse_format(i);
    return r2z_parse_format(i - 1) != NULL ? "bedpe" : NULL;
}

char *command_escaped(const char *name, r2z_escaping escaping)
{
    size_t size = 4 * strlen(name) + 12;
    char *escaped = command_allocated(malloc(size));
    r2z_escape(escaped, size, name, escaping);
    return escaped;
}

void command_print_name(FILE *file, const char *name, r2z_escaping escaping)
{
    char *escaped = command_escaped(name, escaping);
    fputs(escaped, file);
    free(escaped);
}

const char *command_parse_format(const char *format, const char *output)
{
    format = format != NULL ? format : r2z_default_format(output);
    if (strcmp(format, "tsv") != 0 && strcmp(format, "bedpe") != 0)
        command_refuse_terminal(output, "name a file with -o, or use --format tsv");
    return format;
}

r2z_error failure;

void command_check(r2z_status status)
{
    progress_clear();
    if (status == R2Z_CLOSED)
        signals_leave_closed_pipe();
    if (status == R2Z_OK)
        return;
    const char *advice = advice_for(&failure), *divider = *advice != '\0' ? "; " : "";
    if (status == R2Z_USAGE)
        command_misused("%s%s%s", failure.message, divider, advice);
    errx(EXIT_DATA, "%s%s%s", failure.message, divider, advice);
}

r2z_index *command_open_index(const char *path)
{
    r2z_index *index;
    signals_watch_mapping(path, "damaged: cut short or unreadable while it was in use");
    command_check(r2z_open(path, &index, &failure));
    return index;
}

r2z_index *command_open_selected(const char *path, struct choice *choice, const char *output,
                                 bool force)
{
    const struct operands files[] = {
        {&path, 1}, choice->selected, choice->excluded, choice->table, choice->other};
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
        for (size_t j = 0; j < i; j++)
            read_input_once(files[j], files[i]);
        command_check(r2z_check_output(output, files[i].paths, files[i].count, true, &failure));
    }
    command_check(r2z_check_output(output, NULL, 0, force, &failure));
    choice->whole = command_open_index(path);
    if (choice->selected.count + choice->excluded.count + choice->table.count == 0)
        return choice->whole;
    r2z_select_options options = {choice->excluded.paths, choice->excluded.count,
                                  choice->table.paths, choice->table.count, true};
    command_check(r2z_select(choice->whole, choice->selected.paths, choice->selected.count,
                             &options, &monitor, &choice->selection, &failure));
    return choice->selection;
}

void command_close_selected(struct choice *choice)
{
    r2z_close(choice->selection);
    r2z_close(choice->whole);
}

// A warning is printed even with --quiet.
static void note(void *context, const char *text)
{
    (void)context;
    bool was_quiet = quiet;
    quiet &= strncmp(text, R2Z_WARNING, strlen(R2Z_WARNING)) != 0;
    command_say("%s", text);
    quiet = was_quiet;
}

const r2z_monitor monitor = {progress_show, note, signals_track_temporary, NULL};

double command_seconds(void)
{
    return progress_clock() - started;
}

const char *command_direction(r2z_direction direction)
{
    return direction == R2Z_REVERSED  ? "reversed"
           : direction == R2Z_FORWARD ? "forward"
                                      : "as given";
}
