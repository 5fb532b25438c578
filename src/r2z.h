/* libr2z: from a run-length BWT to the exact LZ77 parse, without holding the text.
 *
 * Direction  The BWT of a text T gives the parse of S = T reversed. An index built with `forward`
 *            gives S = T, and one built from text, FASTA or FASTQ gives S = that text.
 * DNA        A text is DNA if all its symbols are IUPAC codes, gaps or line ends, and it has either
 *            three of the four bases or nothing but A, C, G, T and N. Only its k-mers of the four
 *            bases count as new, as shared and as distinct. RNA is the same with U for T.
 * Strands    In an index of both strands, the BWT has each given string followed by its reverse
 *            complement. S is the given strings alone, and a phrase may copy from either strand.
 * Errors     A call that can fail returns an r2z_status. Unless that is R2Z_OK it fills `error`, if
 *            not null. The library never prints, exits or keeps global state.
 * Ownership  The library keeps no pointer that it is given after the call returns, except in
 *            r2z_open_memory. What it passes to a callback is valid until that callback returns.
 * Threads    Any calls may run at once, also on one index, except that r2z_close must be the last.
 *            Callbacks run on the calling thread, and a call's own threads end before it returns.
 *            With the default `threads`, a small input starts no thread and needs no scratch file.
 * Options    Zero every struct, then set what you need: zero is always the default. A null pointer
 *            stands for a zeroed struct.
 * Files      The path "-" is standard input or output. An output file appears whole, by rename, or
 *            not at all; a device, a pipe or a descriptor's name, such as /dev/stdout, is written
 *            in place. No file that holds anything is replaced without `force`, and no input at
 *            all. A name whose suffix promises another format, or compression, is refused. The
 *            library's own files never take the descriptors 0 to 2.
 * Signals    Ignore SIGPIPE to get R2Z_CLOSED, and SIGXFSZ to get R2Z_SYSTEM. An index is mapped,
 *            so cutting the file while it is open raises SIGBUS; replacing it by rename is safe.
 */
#ifndef R2Z_H
#define R2Z_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif
#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

#define R2Z_MAX_SPLITS 4096
#define R2Z_MAX_THREADS 1024

/* The release of this header. r2z_version() gives that of the library. */
#define R2Z_VERSION_MAJOR 2
#define R2Z_VERSION_MINOR 0
#define R2Z_VERSION_PATCH 0
#define R2Z_VERSION "2.0.0"

/* The release, such as "2.0.0". The string is static. */
const char *r2z_version(void);

typedef enum r2z_status {
    R2Z_OK,
    R2Z_USAGE,   /* the arguments are wrong */
    R2Z_SYSTEM,  /* a system call failed */
    R2Z_MEMORY,  /* an allocation failed */
    R2Z_FOREIGN, /* the file is not of this format */
    R2Z_DATA,    /* the file is damaged, or its contents are false */
    R2Z_NEWER,   /* the file needs a newer r2z */
    R2Z_LIMIT,   /* the data is past a limit of r2z or of the chosen format */
    R2Z_STOPPED, /* a callback returned false */
    R2Z_CLOSED   /* the reader of the output pipe has gone */
} r2z_status;

/* The failures whose remedy is an option or another call. A program words that in its own terms. */
typedef enum r2z_cause {
    R2Z_CAUSE_OTHER,
    /* The output */
    R2Z_CAUSE_SAME_FILE,   /* is an input */
    R2Z_CAUSE_SPARED_FILE, /* would replace a file that is not empty, which takes `force` */
    R2Z_CAUSE_MOUNT_POINT, /* is one, and so cannot be replaced */
    R2Z_CAUSE_BINARY,      /* is no text, though `only_text` is set */
    /* The file */
    R2Z_CAUSE_NOT_BUILT,   /* may be the builder's input, but is not its output */
    R2Z_CAUSE_CONVERTIBLE, /* is not read; the advice ends in a command that prints one that is */
    R2Z_CAUSE_IS_PARSE,    /* is one for r2z_decode */
    R2Z_CAUSE_IS_PART,     /* is one for r2z_merge */
    R2Z_CAUSE_IS_LIST,     /* is one for r2z_read_list */
    /* The input needs, or has a wrong, option */
    R2Z_CAUSE_FORMAT,       /* `format`, of the builder */
    R2Z_CAUSE_COLLECTION,   /* `collection`, of the builder or of the decoder */
    R2Z_CAUSE_ORDER,        /* `order`, for where `$` sorts */
    R2Z_CAUSE_ORDER_OF_N,   /* `order` for N before T, or the format "ropebwt" for N after T */
    R2Z_CAUSE_PRIMARY,      /* `primary` */
    R2Z_CAUSE_LENGTHS,      /* `lengths` */
    R2Z_CAUSE_PARSE_FORMAT, /* `format` or `triples`, of the decoder */
    R2Z_CAUSE_GROUPING,     /* `by` */
    R2Z_CAUSE_NO_INDEX,     /* `index`, of r2z_merge */
    R2Z_CAUSE_NO_SUCH_NAME, /* an entry that r2z_index_strings would show */
    /* The index must be built again, since it */
    R2Z_CAUSE_NO_LINKS,   /* lacks the links, or its strings' ends */
    R2Z_CAUSE_NO_PAPER,   /* lacks the paper's sections */
    R2Z_CAUSE_ONLY_RUNS,  /* lacks both */
    R2Z_CAUSE_FEW_SPLITS, /* has fewer splits than there are shards */
    R2Z_CAUSE_DIRECTION,  /* is not forward */
    R2Z_CAUSE_FORWARD,    /* is forward */
    R2Z_CAUSE_ONE_STRAND, /* holds one strand of DNA, and `one_strand` is not set */
    R2Z_CAUSE_SHARED_NAME /* has two strings of one name, which `distinct_names` mends */
} r2z_cause;

typedef struct r2z_error {
    char message[1024]; /* one printable line: "FILE: what is wrong", or without a file */
    char advice[512];   /* the next step, in the terms of this header; may be empty */
    char file[512];     /* that file's name, unescaped; empty if there is none or it is longer */
    r2z_cause cause;
    int system_error; /* the errno of a failed system call, or 0 */
} r2z_error;

/* Where a user's text is to stand, and stay text. */
typedef enum r2z_escaping {
    R2Z_FOR_LINE, /* printable UTF-8 stays as it is, and any other byte becomes \xNN */
    R2Z_FOR_CELL, /* so does what a spreadsheet or a table's reader would act on, such as a first
                     `=` */
    R2Z_FOR_SHELL /* a path becomes one word of a command */
} r2z_escaping;

/* Copies `text` into `line`, cut to fit `size` bytes; 4 * strlen(text) + 12 always suffice. */
void r2z_escape(char *line, size_t size, const char *text, r2z_escaping escaping);

/* How a note starts if it is a warning: the result will be right, but the call may yet fail. */
#define R2Z_WARNING "warning: "

/* Follows a long call. Each callback may be null. */
typedef struct r2z_monitor {
    /* Called many times a second. `total` is 0 where it is unknown. Return false to cancel. */
    bool (*progress)(void *context, const char *stage, uint64_t done, uint64_t total);
    /* Something that the user should be told, such as the input format that was detected.
     * Show a text that starts with R2Z_WARNING even to a user who has asked for quiet. */
    void (*note)(void *context, const char *text);
    /* The temporary file of the output when it is created, and null once it is gone, so that a
     * signal handler can remove it. The path stays valid in between. */
    void (*temporary)(void *context, const char *path);
    void *context;
} r2z_monitor;

typedef enum r2z_direction {
    R2Z_REVERSED, /* S is the BWT's text reversed; in a collection, each string in place */
    R2Z_FORWARD,  /* S is the BWT's text itself */
    R2Z_AS_GIVEN  /* S is the text or the sequences that the index was built from */
} r2z_direction;

/* The figures of an index. */
typedef struct r2z_info {
    uint64_t n;        /* positions of the BWT, end markers included */
    uint64_t r;        /* its maximal runs; with R2Z_AS_GIVEN it is the BWT of S reversed */
    uint64_t sigma;    /* its distinct symbols, the end marker included */
    uint64_t strings;  /* its end markers, or half of them with both strands */
    uint64_t length;   /* symbols of S: n for a collection, n / 2 with both strands, else n - 1 */
    uint64_t rows;     /* of the move table (move structure): runs or parts of runs */
    uint64_t splits;   /* parts that can be walked independently; 0 with only links, like `rows` */
    uint64_t sections; /* sections of the file */
    uint64_t file_bytes; /* size of the file */
    uint64_t version;    /* of the file format */
    uint64_t marker;     /* in a collection, the symbol that ends each string of S */
    uint64_t links;      /* their number; 0 in an index without links */
    r2z_direction direction;
    bool collection;
    bool induces; /* the default engine is induction, and not the move engine */
    bool both_strands;
    bool selection; /* of which only n, strings and length are its own */
} r2z_info;

typedef struct r2z_index r2z_index;

/* Refuses an `output` that is one of the `inputs`, or that it would take `force` to replace. Each
 * call that writes does this for its own inputs; call it for a list that you read before. */
r2z_status r2z_check_output(const char *output, const char *const *inputs, size_t count, bool force,
                            r2z_error *error);

/* ---- Building an index ---- */

/* Where `$` sorts in a plain BWT that also holds smaller bytes, such as the space. */
typedef enum r2z_order {
    R2Z_ORDER_DETECT, /* whichever order forms a BWT; an error if both do, or past 16 MiB */
    R2Z_ORDER_FIRST,  /* before every other byte */
    R2Z_ORDER_BYTE    /* by its byte value */
} r2z_order;

/* The links, which are phi and the PLCP array sampled at the runs, let a conversion follow the
 * runs. The paper's sections serve the engines that visit every symbol, and their shards. */
typedef enum r2z_sections {
    R2Z_SECTIONS_ALL,
    R2Z_SECTIONS_PAPER, /* and the names: an index without links */
    R2Z_SECTIONS_LINKS, /* and the runs: the smallest index that converts */
    R2Z_SECTIONS_RUNS   /* only those and the strings: an index to send, and to build others from */
} r2z_sections;

typedef struct r2z_build_options {
    const char *format;  /* one of r2z_input_format(); null detects it and leaves a note */
    const char *lengths; /* for "heads": the .len file; null means the one beside the input */
    const char *names;   /* a file that names a BWT's strings, one a line, such as a .fai file */
    uint64_t primary;    /* the primary index, for "divbwt" */
    /* Sequences are sorted in batches, and those are merged. A batch ends with the string that
     * brings it to so many symbols, or with 0 before it would outgrow the memory. The index does
     * not depend on it. */
    uint64_t batch;
    uint32_t splits;  /* 0 means 2; any other number makes the move engine the default */
    uint32_t threads; /* 0 means one for each processor; the file does not depend on it */
    r2z_order order;
    r2z_sections sections;
    bool collection;     /* the smallest symbol ends each of many strings */
    bool forward;        /* parse the BWT's text, not its reverse */
    bool distinct_names; /* a name that an earlier string has gets "_" and its string's number */
    /* Without either of these, sequences have one strand and an index keeps its own. A BWT has both
     * if each string is followed by its reverse complement, and then has a name for each pair. */
    bool both_strands; /* add the other strand, in upper case; refuse a BWT that is not pairs */
    bool one_strand; /* keep a BWT's pairs as strings of their own; drop an index's other strand */
    bool force;
} r2z_build_options;

/* The name of input format i, or null past the last. The string is static. */
const char *r2z_input_format(size_t i);

typedef struct r2z_run {
    uint64_t symbol;
    uint64_t length;
} r2z_run;

/* Symbols are unsigned integers of 1, 2, 4 or 8 bytes in the machine's order, at any address. */
typedef struct r2z_text {
    const void *symbols;
    size_t length;    /* in symbols */
    const char *name; /* may be null */
} r2z_text;

/* Exactly one of the four pointers is set. */
typedef struct r2z_input {
    const char *path;
    const r2z_index *index;
    /* A BWT, whose smallest symbol is the end marker. Equal neighbours are merged. */
    const r2z_run *runs;
    /* One text, or with the option `collection` or `both_strands` any number. Their end marker is
     * 10, the newline, or if that is a symbol the least number that is none. */
    const r2z_text *strings;
    size_t count; /* of the runs or of the strings */
    size_t width; /* of the strings' symbols; the index depends only on their values */
} r2z_input;

/* Builds the index of the inputs, and proves that it is of a BWT. It goes to the file `output`, or
 * if that is null into memory: to `*index`, which the caller closes and which is null after a
 * failure. `info`, if not null, receives its figures.
 *
 * Text files are joined. FASTA files, FASTQ files and indexes of collections make one collection.
 * Where the options are silent, it has the direction and the strands of the first index; the
 * strings of an index that differs are read back, in time that follows their length. Any other
 * input must be alone. A file that is given twice, or that an index holds, is refused. */
r2z_status r2z_build(const r2z_input *inputs, size_t count, const char *output,
                     const r2z_build_options *options, const r2z_monitor *monitor, r2z_info *info,
                     r2z_index **index, r2z_error *error);

/* The short way from runs in memory to a file. */
r2z_status r2z_build_runs(const r2z_run *runs, size_t count, const char *output,
                          const r2z_build_options *options, const r2z_monitor *monitor,
                          r2z_info *info, r2z_error *error);

/* Passes each path in a file of one a line to `take`, once all of them are known to be readable.
 * Return false to stop. */
r2z_status r2z_read_list(const char *list, bool (*take)(void *context, const char *path),
                         void *context, r2z_error *error);

/* ---- Reading an index ---- */

/* Maps an index and checks its header and section table, in time that does not depend on r. The
 * caller closes `*index`, which is null after a failure. */
r2z_status r2z_open(const char *path, r2z_index **index, r2z_error *error);

/* The same for the bytes of an index file, at any address. They are not copied, and must stay as
 * they are until r2z_close. */
r2z_status r2z_open_memory(const void *bytes, size_t size, r2z_index **index, r2z_error *error);

/* Does nothing with null. */
void r2z_close(r2z_index *index);

/* The result belongs to the index. */
const r2z_info *r2z_index_info(const r2z_index *index);

/* The `file_bytes` bytes of an index, which belong to it; null for a selection. */
const void *r2z_index_bytes(const r2z_index *index);

/* Checks the checksums of an index, and writes it to a file. It refuses a selection. */
r2z_status r2z_save(const r2z_index *index, const char *output, bool force,
                    const r2z_monitor *monitor, r2z_error *error);

typedef struct r2z_section {
    char name[24];
    uint64_t offset;
    uint64_t bytes;
    uint64_t checksum;
} r2z_section;

/* Describes section i; false past the last. */
bool r2z_index_section(const r2z_index *index, uint64_t i, r2z_section *section);

/* Checks the checksum of every byte. With `contents` it also proves every section true, which
 * takes the time and memory of building the index. */
r2z_status r2z_verify(const r2z_index *index, bool contents, const r2z_monitor *monitor,
                      r2z_error *error);

/* With neither `section` nor `paper`, a dump is the BWT in the input format "runs". */
typedef struct r2z_dump_options {
    /* One section, as lines of decimal numbers. It may also go by the README's name for it, such as
     * "max-value". */
    const char *section;
    bool titles; /* a line of them above the section's columns */
    /* The shrunk RLBWT and the arrays of Nishimoto and Tabei's paper, under its letters and in its
     * coordinates. That needs the paper's sections, and an index that is not forward. */
    bool paper;
    bool force;
} r2z_dump_options;

r2z_status r2z_dump_file(const r2z_index *index, const r2z_dump_options *options,
                         const char *output, const r2z_monitor *monitor, r2z_error *error);

/* Writes any report on an index with the same care as the library's outputs: the path is checked
 * first, and the file appears only if `print` returns R2Z_OK. Any other status of `print` is passed
 * on, with what it left in `error`. Do not close the stream. The name of the output is held against
 * the `format`, if that is not null: "tsv", "bed", "bedgraph", "phylip", "json", "text" or
 * "number". */
r2z_status r2z_report_file(const r2z_index *index, const char *format, const char *output,
                           bool force,
                           r2z_status (*print)(void *context, FILE *stream, r2z_error *error),
                           void *context, const r2z_monitor *monitor, r2z_error *error);

/* ---- Strings and text ---- */

/* A string of a collection, or the whole of a single text. */
typedef struct r2z_string {
    const char *name; /* its number from 0, in decimal, if it has none; any bytes but 0 */
    const char *file; /* the input that it came from; "" if that is not known */
    uint64_t start;   /* its first position in S */
    uint64_t length;  /* without its end marker */
    uint64_t input;   /* the number of that input, from 1, since two may share a name; or 0 */
} r2z_string;

/* Passes each string to `take`, in order. Return false to stop. */
r2z_status r2z_index_strings(const r2z_index *index,
                             bool (*take)(void *context, const r2z_string *string), void *context,
                             r2z_error *error);

typedef struct r2z_select_options {
    const char *const *excluded; /* entries whose strings are left out */
    size_t excluded_count;
    /* For R2Z_BY_TABLE: an entry and then the label of its strings' group, and so on. Each selected
     * string needs one label. In a selection from the result, those labels are entries too. */
    const char *const *table;
    size_t table_count; /* of those texts */
    bool from_lists;    /* each text is instead the path of a file, with one entry or pair a line */
} r2z_select_options;

/* Makes a *selection*: an index of the strings that the `entries` list, in that order, as if it had
 * been built from just those. With no entries, the options apply to all the strings. An entry is a
 * string's name; failing that an input file, a sample or a haplotype as r2z_growth labels them;
 * failing that a file's base name, with or without its suffixes; failing that a string's number.
 * One that is unknown, ambiguous or repeated is refused.
 *
 * A selection lists, converts, shares, extracts and is built from as any index is. It converts only
 * by induction, and has no file, BWT, shards or measures of its own; the calls that check or dump
 * take it for the whole index. The caller closes `*selection`, which is null after a failure,
 * before the whole index. */
r2z_status r2z_select(const r2z_index *index, const char *const *entries, size_t count,
                      const r2z_select_options *options, const r2z_monitor *monitor,
                      r2z_index **selection, r2z_error *error);

typedef struct r2z_extract_options {
    /* Files of regions, one a line or as BED, which come before the call's own. */
    const char *const *region_files;
    size_t region_file_count;
    uint32_t threads;        /* 0 means one for each processor */
    bool only_text;          /* refuse control bytes and wide symbols, as for a terminal */
    bool reverse_complement; /* write the other strand, with "/rc" after each title */
    bool force;
} r2z_extract_options;

/* Writes regions of the strings that the index was built from, whatever its direction, as FASTA. A
 * region is NAME or NAME:FROM-TO, counted from 1 with both ends included, as samtools spells it.
 * With no regions and no files of them it writes all the strings: as FASTA if they have names, and
 * else as they are, each with its end marker. It needs the paper's sections, and checks those that
 * it reads before it writes anything. */
r2z_status r2z_extract(const r2z_index *index, const char *const *regions, size_t count,
                       const char *output, const r2z_extract_options *options,
                       const r2z_monitor *monitor, r2z_error *error);

/* Symbols that the library has made. It is zero after a failure. */
typedef struct r2z_buffer {
    void *symbols;
    size_t length; /* in symbols */
    size_t width; /* of each: unless another is asked for, the least of 1, 2, 4, 8 that holds all */
} r2z_buffer;

/* Frees the symbols and zeroes the buffer, which may be zero already. */
void r2z_buffer_free(r2z_buffer *buffer);

/* As r2z_extract, but only the symbols: those of the regions one after another, or all the strings,
 * each with its end marker. If `ends` is not null, ends[i] receives the length up to the end of
 * region i. It takes no files of regions. */
r2z_status r2z_extract_memory(const r2z_index *index, const char *const *regions, size_t count,
                              const r2z_extract_options *options, const r2z_monitor *monitor,
                              r2z_buffer *text, size_t *ends, r2z_error *error);

/* ---- Converting ---- */

/* A copy of `length` symbols from `source`, which starts before `position` and may overlap it;
 * or, with length 0, the literal `symbol`. A triple is a copy, perhaps empty, and then `symbol`.
 * Fields without a meaning are 0. */
typedef struct r2z_phrase {
    uint64_t position;
    uint64_t source;
    uint64_t length;
    uint64_t symbol;
    /* Only with both strands: the copy is the reverse complement of the symbols from `source`,
     * which lie in an earlier string. */
    bool reverse;
} r2z_phrase;

/* The engines give the same lengths, and may give other sources. */
typedef enum r2z_engine {
    R2Z_ENGINE_DEFAULT, /* the fast one for this index: see `induces` */
    R2Z_ENGINE_PAPER,   /* Nishimoto and Tabei's algorithm as published; not for a forward index */
    R2Z_ENGINE_INDUCTION, /* from the links by way of LPF, in time that follows the runs */
    R2Z_ENGINE_MOVE_TABLE /* the move engine, even where there are links */
} r2z_engine;

typedef struct r2z_convert_options {
    r2z_engine engine;
    uint32_t threads; /* 0 means one for each processor; induction uses two, others one a split */
    bool triples;
    /* Each source is the first occurrence of its phrase, as in "bedpe" always. With both strands,
     * each string's reverse complement counts as following it. Only induction finds these, so an
     * index without links first gets them, in memory. */
    bool leftmost;
    bool force;
    /* For the calls that count k-mers: */
    bool acgt;       /* count only those of A, C, G and T, in either case, though it is no DNA */
    bool one_strand; /* do not refuse a collection of DNA that lacks its other strand */
} r2z_convert_options;

/* Passes the phrases of S to `take` in order; return false to stop. They do not depend on the
 * threads. The checksums are checked meanwhile, so trust the phrases only after R2Z_OK. Threads
 * after the first keep their phrases in an unnamed file under $TMPDIR, or /tmp. */
r2z_status r2z_convert(const r2z_index *index, const r2z_convert_options *options,
                       bool (*take)(void *context, const r2z_phrase *phrase), void *context,
                       const r2z_monitor *monitor, r2z_error *error);

/* The name of parse format i, or null past the last. The string is static. */
const char *r2z_parse_format(size_t i);

/* The format that an output's suffix names, "tsv" for "-" and *.txt, and otherwise "lz77". The
 * string is static. */
const char *r2z_default_format(const char *output);

/* As r2z_convert, into a file. The format may also be "bedpe", for pairs, which leaves out
 * the end markers and cannot be read back. The fixed widths cannot hold strands. Here and below, a
 * null format means r2z_default_format(output), and `phrases`, if not null, receives the number
 * written. */
r2z_status r2z_convert_file(const r2z_index *index, const r2z_convert_options *options,
                            const char *format, const char *output, const r2z_monitor *monitor,
                            uint64_t *phrases, r2z_error *error);

/* Converts part `shard` (from 1) of `shards` (at most the index's splits), for r2z_merge. That
 * takes the move engine, which is then the default, or the paper's. */
r2z_status r2z_convert_shard(const r2z_index *index, const r2z_convert_options *options,
                             uint32_t shard, uint32_t shards, const char *output,
                             const r2z_monitor *monitor, uint64_t *phrases, r2z_error *error);

/* Joins all the parts of one conversion, in any order, into what r2z_convert_file writes with their
 * engine. `index` is the one that they are from; it may be null unless the format is "bedpe". */
r2z_status r2z_merge(const r2z_index *index, const char *const *parts, size_t count,
                     const char *format, const char *output, bool force, const r2z_monitor *monitor,
                     uint64_t *phrases, r2z_error *error);

/* ---- The arrays ----
 *
 * Each call takes time and memory that follow r, and checks the checksums of what it reads. Each
 * `take` may return false to stop. Positions count from 0, and are those of S with its terminator.
 * With both strands, each string's reverse complement follows it and has positions too. Two
 * suffixes share no end marker. Only r2z_matches and r2z_lpf take a selection. */

typedef struct r2z_ranked_run {
    uint64_t symbol; /* 0 for a single text's terminator */
    uint64_t length;
    uint64_t rank; /* of the symbol, from 0, in the order by which the BWT is sorted */
} r2z_ranked_run;

/* Passes each maximal run of the BWT to `take`, in order. Unless the index is forward, that is the
 * BWT of S reversed. */
r2z_status r2z_runs(const r2z_index *index, bool (*take)(void *context, const r2z_ranked_run *run),
                    void *context, const r2z_monitor *monitor, r2z_error *error);

/* For each i below `length`, the suffix at `position` + i sorts just after the one at `phi` + i,
 * and shares `plcp` - i symbols with it. The least suffix has the greatest one for its phi. */
typedef struct r2z_link {
    uint64_t position, length;
    uint64_t phi, plcp;
} r2z_link;

/* Passes the links, which cover all n positions, to `take` in order. This call and the next two
 * need a forward index with links. */
r2z_status r2z_links(const r2z_index *index, bool (*take)(void *context, const r2z_link *link),
                     void *context, const r2z_monitor *monitor, r2z_error *error);

/* Sets values[i] to the PLCP at positions[i], for each i below `count`. A call goes through all the
 * links, so ask for all the positions at once. */
r2z_status r2z_plcp(const r2z_index *index, const uint64_t *positions, uint64_t *values,
                    size_t count, const r2z_monitor *monitor, r2z_error *error);

/* v, the number of phrases in the lex-parse of S. Each has as many symbols as the PLCP at its
 * start, or one if that is 0. */
r2z_status r2z_lex_count(const r2z_index *index, uint64_t *phrases, const r2z_monitor *monitor,
                         r2z_error *error);

/* A stretch of S that also starts earlier, at `source`, and lies in no longer such stretch. The
 * longest previous factor (LPF) at a position runs to the end of the last match that starts by it,
 * and is empty where no match holds the position. */
typedef struct r2z_match {
    uint64_t position, source, length;
} r2z_match;

/* Passes the matches to `take`, in order. It needs the links, in any direction, and heeds the
 * option `threads`. Trust the matches only after R2Z_OK. */
r2z_status r2z_matches(const r2z_index *index, const r2z_convert_options *options,
                       bool (*take)(void *context, const r2z_match *match), void *context,
                       const r2z_monitor *monitor, r2z_error *error);

/* As r2z_plcp, for the lengths of the LPF array. A call takes the time of a conversion. */
r2z_status r2z_lpf(const r2z_index *index, const r2z_convert_options *options,
                   const uint64_t *positions, uint64_t *values, size_t count,
                   const r2z_monitor *monitor, r2z_error *error);

/* ---- Measures ---- */

/* d_k is the number of distinct substrings of length k that hold no end marker. These are of the
 * whole text, with any gaps in DNA. In an index of both strands they count both. */
typedef struct r2z_measures {
    uint64_t delta_k;        /* the least k at which d_k / k is largest; 0 for an empty text */
    uint64_t delta_distinct; /* that d_k, so the substring complexity is this over delta_k */
    uint64_t longest_repeat; /* of the substrings that occur twice and hold no end marker */
} r2z_measures;

/* Fills `measures`, if not null, from the links, in time that follows r. Also sets distinct[i] to
 * the number of distinct k-mers for each of the `count` lengths k in `lengths`, which are at least
 * 1. That is d_k, less in DNA the k-mers with another letter. It heeds `threads` and `acgt`. */
r2z_status r2z_measure(const r2z_index *index, const r2z_convert_options *options,
                       r2z_measures *measures, const uint64_t *lengths, uint64_t *distinct,
                       size_t count, const r2z_monitor *monitor, r2z_error *error);

typedef struct r2z_complexity_counts {
    uint64_t phrases; /* the triples of the parse */
    uint64_t symbols; /* the distinct ones */
} r2z_complexity_counts;

/* The Lempel-Ziv complexity of 1976: fills counts[i] for each of the `count` texts by itself. A
 * short text is counted without an index. The threads share the texts; 0 means one a processor. */
r2z_status r2z_complexity(const r2z_text *texts, size_t count, size_t width, uint32_t threads,
                          const r2z_monitor *monitor, r2z_complexity_counts *counts,
                          r2z_error *error);

/* ---- What is new, and what the genomes share ----
 *
 * These calls need the links, and take any k from 1. They heed the options `threads`, `acgt` and
 * `one_strand`. Each `take` may return false to stop; trust what it got only after R2Z_OK. */

/* A line of BED. A call that gives these refuses a name that would stand for two strings, or that
 * BED takes for a header. */
typedef struct r2z_stretch {
    const char *name;          /* of its string, as in r2z_string */
    uint64_t string;           /* that string's number, from 0 */
    uint64_t start, end;       /* from 0 and without the end, in the string as it was given */
    uint64_t genomes;          /* from r2z_sharing_along; otherwise 0 */
    uint64_t missing, outside; /* from r2z_sharing_markers; otherwise 0 */
} r2z_stretch;

/* Passes the maximal new stretches to `take` in order. A symbol is *new* unless it lies in a k-mer
 * that also occurs earlier, as a phrase's source does. In DNA it must also lie in a k-mer. */
r2z_status r2z_new_stretches(const r2z_index *index, uint64_t k, const r2z_convert_options *options,
                             bool (*take)(void *context, const r2z_stretch *stretch), void *context,
                             const r2z_monitor *monitor, r2z_error *error);

/* What makes a genome. Samples and haplotypes go by PanSN's names, sample#haplotype#contig, among
 * which `sample#contig` is a haplotype too. They refuse a name without `#`. */
typedef enum r2z_grouping {
    /* For the growth, each string. For sharing, haplotypes if every name has a `#`, or else files
     * if there are several, or else a refusal. A selection goes by its whole index. */
    R2Z_BY_DEFAULT,
    R2Z_BY_STRING, /* each string, by its number; any collection's index has this */
    R2Z_BY_NAME,   /* each string, by its name */
    R2Z_BY_FILE,   /* each FASTA or FASTQ input */
    R2Z_BY_SAMPLE,
    R2Z_BY_HAPLOTYPE,
    R2Z_BY_TABLE /* each label of the table that r2z_select was given */
} r2z_grouping;

typedef struct r2z_growth_options {
    r2z_convert_options convert;
    r2z_grouping by;
    uint64_t k; /* if not 0, also count the new symbols; only that needs the links */
} r2z_growth_options;

typedef struct r2z_growth_row {
    const char *label;
    uint64_t length;                 /* of its strings, without their end markers */
    uint64_t phrases, total;         /* its own, with the end markers; and those up to this row */
    uint64_t new_symbols, new_total; /* likewise; 0 without a k */
} r2z_growth_row;

/* Parses a collection, and then passes to `take` what each group of strings adds, in the order of
 * their first strings. Each group is parsed whole, even if others lie between its strings. */
r2z_status r2z_growth(const r2z_index *index, const r2z_growth_options *options,
                      bool (*take)(void *context, const r2z_growth_row *row), void *context,
                      const r2z_monitor *monitor, r2z_error *error);

/* With both strands, a k-mer and its reverse complement are one, and k must be odd. */
typedef struct r2z_sharing_options {
    r2z_convert_options convert;
    r2z_grouping by;
} r2z_sharing_options;

typedef struct r2z_sharing_row {
    uint64_t genomes; /* m */
    uint64_t kmers;   /* the distinct k-mers that are in exactly m genomes */
    double pan, core; /* the means, over all choices of m genomes, of those in any and in all */
} r2z_sharing_row;

/* Passes a row to `take` for each m from 1 to the number of genomes. */
r2z_status r2z_sharing(const r2z_index *index, uint64_t k, const r2z_sharing_options *options,
                       bool (*take)(void *context, const r2z_sharing_row *row), void *context,
                       const r2z_monitor *monitor, r2z_error *error);

/* Passes to `take`, in order, each maximal stretch of the `genome` with this label at whose
 * positions k-mers start that the same number of `genomes` hold. */
r2z_status r2z_sharing_along(const r2z_index *index, uint64_t k, const char *genome,
                             const r2z_sharing_options *options,
                             bool (*take)(void *context, const r2z_stretch *stretch), void *context,
                             const r2z_monitor *monitor, r2z_error *error);

/* The *markers* of some genomes, whose strings are those of the selection `listed`. It must hold
 * whole genomes of the index. A k-mer's `missing` counts the listed genomes that lack it, and
 * `outside` the others that hold it. This passes to `take`, in order along the first listed genome,
 * each longest stretch of k-mers with the same two counts, if their sum is at most `allow`. A
 * stretch ends where its last k-mer ends. */
r2z_status r2z_sharing_markers(const r2z_index *index, uint64_t k, const r2z_index *listed,
                               uint64_t allow, const r2z_sharing_options *options,
                               bool (*take)(void *context, const r2z_stretch *stretch),
                               void *context, const r2z_monitor *monitor, r2z_error *error);

/* One genome, and its row of the square matrix of all pairs. */
typedef struct r2z_genome {
    uint64_t number, count;    /* its own, from 0, and that of all the genomes */
    const char *const *labels; /* of all of them */
    uint64_t kmers;            /* the distinct ones that it holds */
    uint64_t private_kmers;    /* those of them that no other genome holds */
    /* With `pairs`, each has an entry for every genome, this one too. Otherwise they are null. */
    const uint64_t *shared;
    const double *jaccard; /* the shared k-mers over those in either; 0 if there are none */
    /* Mash's -ln(2j / (1 + j)) / k, of that index j. It is 1 where nothing is shared, but 0 from a
     * genome to itself. */
    const double *distance;
} r2z_genome;

/* Passes each genome to `take`, in order. `pairs` takes memory for half of the matrix. */
r2z_status r2z_sharing_genomes(const r2z_index *index, uint64_t k, bool pairs,
                               const r2z_sharing_options *options,
                               bool (*take)(void *context, const r2z_genome *genome), void *context,
                               const r2z_monitor *monitor, r2z_error *error);

/* ---- Decoding ---- */

typedef struct r2z_decode_options {
    const char *format; /* null recognises "lz77" and "tsv" */
    uint32_t width;     /* bytes a symbol, 1 to 8; 0 means the least of 1, 2, 4, 8 that holds all */
    bool reverse;       /* write S reversed; in a collection, each string in place */
    bool triples;       /* the file holds triples; "lz77" and "tsv" files show that themselves */
    bool collection;    /* S's last symbol ends each string; an "lz77" file shows that itself */
    bool only_text;     /* refuse control bytes and wide symbols, as for a terminal */
    bool force;
} r2z_decode_options;

/* Writes the text of a parse. A text that memory cannot hold is put together in the output file or,
 * for a pipe or a device, in an unnamed file under $TMPDIR, or /tmp. */
r2z_status r2z_decode(const char *input, const char *output, const r2z_decode_options *options,
                      const r2z_monitor *monitor, r2z_error *error);

/* The same from the bytes of a parse file, into memory. */
r2z_status r2z_decode_memory(const void *parse, size_t size, const r2z_decode_options *options,
                             const r2z_monitor *monitor, r2z_buffer *text, r2z_error *error);

/* The same from phrases, which need not be greedy. The option `format` must be null. */
r2z_status r2z_decode_phrases(const r2z_phrase *phrases, size_t count,
                              const r2z_decode_options *options, const r2z_monitor *monitor,
                              r2z_buffer *text, r2z_error *error);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif
#ifdef __cplusplus
}
#endif

#endif
