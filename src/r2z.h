/* libr2z: from a run-length BWT to the exact LZ77 parse, without holding the text.
 *
 * Direction  The BWT of a text T gives the parse of S = T reversed. An index built with `forward`
 *            gives S = T, and one built from text, FASTA or FASTQ gives S = that text.
 * Strands    In an index of both strands, the BWT has each given string followed by its reverse
 *            complement. S is the given strings alone, and a phrase may copy from either strand.
 * Errors     A call that can fail returns an r2z_status. Unless that is R2Z_OK it fills `error`,
 *            if not null, with one printable line that names the file and the cause. The library
 *            never prints, exits or keeps global state.
 * Ownership  The library keeps no pointer that it is given after the call returns, except in
 *            r2z_open_memory. What it passes to a callback is valid until that callback returns.
 * Threads    Any calls may run at once, also on one index, except that r2z_close must be the last.
 *            Callbacks run on the calling thread, and a call's own threads end before it returns.
 *            With the default `threads`, a small input starts no thread and needs no scratch file.
 * Options    Zero every struct, then set what you need: zero is always the default. A null pointer
 *            stands for a zeroed struct. `reserved` stays zero.
 * Files      The path "-" is standard input or output. An output file appears whole, by rename, or
 *            not at all; a device, a pipe or a descriptor's name, such as /dev/stdout, is written
 *            in place. The library's own files never take the descriptors 0 to 2.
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
#define R2Z_VERSION_MAJOR 1
#define R2Z_VERSION_MINOR 3
#define R2Z_VERSION_PATCH 0
#define R2Z_VERSION "1.3.0"

/* The release, such as "1.3.0". The string is static. */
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
    R2Z_CAUSE_CONVERTIBLE, /* is not read, but the advice ends in a command that prints one that is
                            */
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
    R2Z_FOR_CELL, /* so do `"` and a first `=`, `+`, `-` or `@`, which a spreadsheet would act on */
    R2Z_FOR_SHELL /* a path becomes one word of a command */
} r2z_escaping;

/* Copies `text` into `line`, cut to fit `size` bytes; 4 * strlen(text) + 12 always suffice. */
void r2z_escape(char *line, size_t size, const char *text, r2z_escaping escaping);

/* How a note starts if it is a warning: the call goes on, but its input or output is doubtful. */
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
    uint64_t r;        /* its maximal runs */
    uint64_t sigma;    /* its distinct symbols, the end marker included */
    uint64_t strings;  /* its end markers, or half of them with both strands */
    uint64_t length;   /* symbols of S: n for a collection, n / 2 with both strands, else n - 1 */
    uint64_t rows;     /* of the move table (move structure): runs or parts of runs */
    uint64_t splits;   /* parts that can be walked independently; 0 with only links, like `rows` */
    uint64_t sections; /* sections of the file */
    uint64_t file_bytes; /* size of the file */
    uint64_t version;    /* of the file format */
    uint64_t marker;     /* in a collection, the symbol that ends each string of S */
    r2z_direction direction;
    bool collection;
    uint64_t links;   /* their number; 0 in an index without links */
    uint64_t induces; /* 1 if the default engine is induction, and 0 if it is the move engine */
    uint64_t both_strands; /* 1 if it is an index of both strands, and else 0 */
    uint64_t selection;    /* 1 for a selection, of which only n, strings and length are its own */
} r2z_info;

/* ---- Building an index ---- */

/* Where `$` sorts in a plain BWT that also holds smaller bytes, such as the space. */
typedef enum r2z_order {
    R2Z_ORDER_DETECT, /* whichever order forms a BWT; an error if both do */
    R2Z_ORDER_FIRST,  /* before every other byte */
    R2Z_ORDER_BYTE    /* by its byte value */
} r2z_order;

/* The links, which are phi and the PLCP array sampled at the runs, let a conversion follow the
 * runs. The paper's sections serve the engines that visit every symbol, and their shards. */
typedef enum r2z_sections {
    R2Z_SECTIONS_ALL,
    R2Z_SECTIONS_PAPER, /* nothing else: an index without links or names */
    R2Z_SECTIONS_LINKS, /* and the runs: the smallest index that converts */
    R2Z_SECTIONS_RUNS   /* only those and the strings: an index to send, and to build others from */
} r2z_sections;

typedef struct r2z_build_options {
    const char *format;  /* one of r2z_input_format(); null detects it and leaves a note */
    const char *lengths; /* for "heads": the .len file; null means the one beside the input */
    uint64_t primary;    /* the primary index, for "divbwt" */
    uint32_t splits;     /* 0 means 2; any other number makes the move engine the default */
    uint32_t threads;    /* 0 means one for each processor; the file does not depend on it */
    r2z_order order;
    bool collection; /* the smallest symbol ends each of many strings */
    bool forward;    /* parse the BWT's text, not its reverse */
    r2z_sections sections;
    const char *names; /* a file that names a BWT's strings, one a line, such as a .fai file */
    /* If not 0, a name that an earlier string goes by gets "_" and its own string's number. */
    uint32_t distinct_names;
    /* If not 0, index both strands of sequences. A BWT must hold the pairs, and has a name a pair.
     */
    uint32_t both_strands;
    uint64_t reserved[sizeof(void *) == 8 ? 1 : 2];
} r2z_build_options;

typedef struct r2z_run {
    uint64_t symbol;
    uint64_t length;
} r2z_run;

/* The name of input format i, or null past the last. The string is static. */
const char *r2z_input_format(size_t i);

/* Reads `input`, proves that it is a BWT, and writes its index to `output`. Fills `info`, if not
 * null, with the figures of the new index. */
r2z_status r2z_build_file(const char *input, const char *output, const r2z_build_options *options,
                          const r2z_monitor *monitor, r2z_info *info, r2z_error *error);

/* The same from `count` inputs, and then from those that the file `list`, if not null, names one a
 * line. Texts are joined. FASTA files, FASTQ files and indexes of collections make one collection,
 * with the direction and the strands of the first index. A BWT must be alone, and so must the index
 * of a single text. */
r2z_status r2z_build_files(const char *const *inputs, size_t count, const char *list,
                           const char *output, const r2z_build_options *options,
                           const r2z_monitor *monitor, r2z_info *info, r2z_error *error);

/* The same from runs in memory, whose smallest symbol is the end marker. Equal neighbours are
 * merged. The options `format`, `lengths`, `primary` and `order` must be zero. */
r2z_status r2z_build_runs(const r2z_run *runs, size_t count, const char *output,
                          const r2z_build_options *options, const r2z_monitor *monitor,
                          r2z_info *info, r2z_error *error);

/* Passes each name in a `list` of r2z_build_files to `take`, to gather the inputs of several lists.
 * A name lasts until `take` returns, and false stops the call. `output`, if not null, must be
 * another file. */
r2z_status r2z_read_list(const char *list, const char *output,
                         bool (*take)(void *context, const char *path), void *context,
                         r2z_error *error);

/* What an output is, and so which files it may replace besides empty ones. */
typedef enum r2z_output_kind {
    R2Z_OUTPUT_INDEX, /* r2z's own: indexes, parts, lz77, tsv and bedpe parses, and reports */
    R2Z_OUTPUT_PARSE, /* parses, parts, reports, and files of no kind that r2z recognises */
    R2Z_OUTPUT_REPORT /* reports, and files of no such kind */
} r2z_output_kind;

/* The calls that write replace any file but their own input. Call this first to catch a slip such
 * as a forgotten output name: it fails with R2Z_SYSTEM if `output` is one of the `inputs`, or a
 * file that this kind may not replace. For a text, set `spare_files` in the call's options. */
r2z_status r2z_check_output_for(r2z_output_kind kind, const char *output, const char *const *inputs,
                                size_t count, r2z_error *error);

/* The same for an output that may be an index or a parse. It also refuses a file that is not r2z's
 * own and has the suffix of one of the `inputs`. */
r2z_status r2z_check_output(const char *output, const char *const *inputs, size_t count,
                            r2z_error *error);

/* ---- Reading an index ---- */

typedef struct r2z_index r2z_index;

/* Maps an index and checks its header and section table, in time that does not depend on r. The
 * caller closes `*index`, which is null after a failure. */
r2z_status r2z_open(const char *path, r2z_index **index, r2z_error *error);

/* Does nothing with null. */
void r2z_close(r2z_index *index);

/* The result belongs to the index. */
const r2z_info *r2z_index_info(const r2z_index *index);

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

/* Passes each maximal run of the BWT to `take`, in order. The symbol of a single text's
 * terminator is 0. Return false to stop. Unlike r2z_runs, it checks no checksum. */
r2z_status r2z_index_runs(const r2z_index *index, bool (*take)(void *context, const r2z_run *run),
                          void *context, r2z_error *error);

/* Writes one section as lines of decimal numbers or, if `section` is null, the BWT in the input
 * format "runs". A section may also go by the README's name for it, such as "max-value". */
r2z_status r2z_dump_file(const r2z_index *index, const char *section, const char *output,
                         const r2z_monitor *monitor, r2z_error *error);

/* The same, with a line of titles above a section's columns. */
r2z_status r2z_dump_titled(const r2z_index *index, const char *section, const char *output,
                           const r2z_monitor *monitor, r2z_error *error);

/* Writes the shrunk RLBWT and the arrays of Nishimoto and Tabei's paper, under its letters and in
 * its coordinates. It needs the paper's sections, and an index that is not forward. */
r2z_status r2z_dump_paper(const r2z_index *index, const char *output, const r2z_monitor *monitor,
                          r2z_error *error);

/* Writes something of your own about an index with the same care as the library's outputs: the
 * path is checked first, and the file appears only if `print` returns R2Z_OK. Any other status of
 * `print` is passed on, with the message that it left in `error`. Do not close the stream. */
r2z_status r2z_report_file(const r2z_index *index, const char *output,
                           r2z_status (*print)(void *context, FILE *stream, r2z_error *error),
                           void *context, const r2z_monitor *monitor, r2z_error *error);

/* ---- Strings, text and measures ---- */

/* A string of a collection, or the whole of a single text. */
typedef struct r2z_string {
    const char *name; /* its number from 0, in decimal, if it has none; any bytes but 0 */
    const char *file; /* the input that it came from; "" if that is not known */
    uint64_t start;   /* its first position in S */
    uint64_t length;  /* without its end marker */
    uint64_t input;   /* the number of that input, from 1, since two may share a name; or 0 */
    uint64_t reserved[3];
} r2z_string;

/* Passes each string to `take`, in order. Return false to stop. */
r2z_status r2z_index_strings(const r2z_index *index,
                             bool (*take)(void *context, const r2z_string *string), void *context,
                             r2z_error *error);

/* Makes a *selection*: an index of the strings that the `entries` list, in that order, as if it had
 * been built from just those. An entry is a string's name; failing that its number; failing that an
 * input file, a sample or a haplotype as r2z_growth labels them. One that is unknown, ambiguous or
 * repeated is refused.
 *
 * A selection lists, converts, shares and extracts as any index does. It converts only by
 * induction, and has no shards and no measures. The calls on the file or on the BWT, such as
 * r2z_save and r2z_index_runs, take it for the whole index. The caller closes `*selection`, which
 * is null after a failure, before the whole index. */
r2z_status r2z_select(const r2z_index *index, const char *const *entries, size_t count,
                      const r2z_monitor *monitor, r2z_index **selection, r2z_error *error);

/* The same from files of one entry a line. `output`, if not null, must be another file. */
r2z_status r2z_select_lists(const r2z_index *index, const char *const *lists, size_t count,
                            const char *output, const r2z_monitor *monitor, r2z_index **selection,
                            r2z_error *error);

/* What would make a table or a figure mean something else than it seems. */
typedef enum r2z_doubt {
    R2Z_DOUBT_REPEATED_NAMES = 1, /* strings that go by one name */
    R2Z_DOUBT_BED_NAMES = 2,      /* names whose lines bedtools drops */
    R2Z_DOUBT_GAPS = 4,           /* N in DNA, which r2z_measure counts as a letter */
    R2Z_DOUBT_RNA = 8,            /* both T and U */
    R2Z_DOUBT_CASE = 16           /* a base in both cases */
} r2z_doubt;

/* Gives the monitor a warning for each of the `topics`, a sum of r2z_doubt, that applies to this
 * index. Call it before you write a table of your own. */
r2z_status r2z_warn_of_doubts(const r2z_index *index, unsigned topics, const r2z_monitor *monitor,
                              r2z_error *error);

typedef struct r2z_extract_options {
    uint32_t threads; /* 0 means one for each processor */
    bool only_text;   /* refuse control bytes and wide symbols with R2Z_USAGE, as for a terminal */
    /* If not 0, fail with R2Z_SYSTEM rather than replace an index, a data file of another kind than
     * the text, or a file that the index was built from. */
    uint64_t spare_files;
    uint32_t reverse_complement; /* if not 0, write the other strand, with "/rc" after each title */
    uint32_t only_regions;       /* if not 0, no regions mean no output, and not all the strings */
    uint64_t reserved[2];
} r2z_extract_options;

/* Writes regions of the strings that the index was built from, whatever its direction, as FASTA. A
 * region is NAME or NAME:FROM-TO, counted from 1 with both ends included, as samtools spells it.
 * With no regions it writes all the strings: as FASTA if they have names, and else as they are,
 * each with its end marker. It needs the paper's sections, and checks those that it reads before it
 * writes anything. */
r2z_status r2z_extract(const r2z_index *index, const char *const *regions, size_t count,
                       const char *output, const r2z_extract_options *options,
                       const r2z_monitor *monitor, r2z_error *error);

/* Passes each region in a file of one a line to `take`, as r2z_read_list does. */
r2z_status r2z_read_regions(const char *file, const char *output,
                            bool (*take)(void *context, const char *region), void *context,
                            r2z_error *error);

/* d_k is the number of distinct substrings of length k that hold no end marker. In an index of both
 * strands, all of these count both. */
typedef struct r2z_measures {
    uint64_t delta_k;        /* the least k at which d_k / k is largest; 0 for an empty text */
    uint64_t delta_distinct; /* that d_k, so the substring complexity is this over delta_k */
    uint64_t longest_repeat; /* of the substrings that occur twice and hold no end marker */
    uint64_t reserved[4];
} r2z_measures;

/* Measures the text from the links, in time that follows r. Also sets distinct[i] to d_k for each
 * of the `count` lengths k in `lengths`, which are at least 1. */
r2z_status r2z_measure(const r2z_index *index, r2z_measures *measures, const uint64_t *lengths,
                       uint64_t *distinct, size_t count, const r2z_monitor *monitor,
                       r2z_error *error);

/* ---- Converting ---- */

/* A copy of `length` symbols from `source`, which starts before `position` and may overlap it;
 * or, with length 0, the literal `symbol`. A triple is a copy, perhaps empty, and then `symbol`.
 * Fields without a meaning are 0. */
typedef struct r2z_phrase {
    uint64_t position;
    uint64_t source;
    uint64_t length;
    uint64_t symbol;
} r2z_phrase;

/* The engines give the same lengths, and may give other sources. */
typedef enum r2z_engine {
    R2Z_ENGINE_DEFAULT,                   /* the fast one for this index: see `induces` */
    R2Z_ENGINE_MOVE = R2Z_ENGINE_DEFAULT, /* an older name for the default */
    R2Z_ENGINE_PAPER, /* Nishimoto and Tabei's algorithm as published; not for a forward index */
    R2Z_ENGINE_INDUCTION, /* from the links by way of LPF, in time that follows the runs */
    R2Z_ENGINE_MOVE_TABLE /* the move engine, even where there are links */
} r2z_engine;

typedef struct r2z_convert_options {
    r2z_engine engine;
    uint32_t threads; /* 0 means one for each processor; induction uses two, others one a split */
    bool triples;
    /* If not 0, only A, C, G and T, in either case, are new symbols and make shared k-mers. */
    uint64_t acgt;
    uint64_t reserved[3];
} r2z_convert_options;

/* Passes the phrases of S to `take` in order; return false to stop. They do not depend on the
 * threads. The checksums are checked meanwhile, so trust the phrases only after R2Z_OK. Threads
 * after the first keep their phrases in an unnamed file under $TMPDIR, or /tmp. It refuses an index
 * of both strands with R2Z_LIMIT. */
r2z_status r2z_convert(const r2z_index *index, const r2z_convert_options *options,
                       bool (*take)(void *context, const r2z_phrase *phrase), void *context,
                       const r2z_monitor *monitor, r2z_error *error);

/* The same for any index. If `reverse` is true, the phrase's copy is the reverse complement of the
 * `length` symbols from `source`, which lie in an earlier string. */
r2z_status r2z_convert_strands(const r2z_index *index, const r2z_convert_options *options,
                               bool (*take)(void *context, const r2z_phrase *phrase, bool reverse),
                               void *context, const r2z_monitor *monitor, r2z_error *error);

/* The name of parse format i, or null past the last. The string is static. */
const char *r2z_parse_format(size_t i);

/* "tsv" for the outputs "-" and *.tsv, and otherwise "lz77". The string is static. */
const char *r2z_default_format(const char *output);

/* As r2z_convert_strands, into a file. The format may also be "bedpe", for pairs, which leaves out
 * the end markers and cannot be read back. The fixed widths cannot hold strands. Here and below, a
 * null format means r2z_default_format(output), and `phrases`, if not null, receives the number
 * written. */
r2z_status r2z_convert_file(const r2z_index *index, const r2z_convert_options *options,
                            const char *format, const char *output, const r2z_monitor *monitor,
                            uint64_t *phrases, r2z_error *error);

/* Converts part `shard` (from 1) of `shards` (at most the index's splits, if it has any), for
 * r2z_merge. By induction, each shard does all the work and keeps its share of the phrases. */
r2z_status r2z_convert_shard(const r2z_index *index, const r2z_convert_options *options,
                             uint32_t shard, uint32_t shards, const char *output,
                             const r2z_monitor *monitor, uint64_t *phrases, r2z_error *error);

/* Joins all the parts of one conversion, in any order, into what r2z_convert_file writes. */
r2z_status r2z_merge(const char *const *parts, size_t count, const char *format, const char *output,
                     const r2z_monitor *monitor, uint64_t *phrases, r2z_error *error);

/* The same given the index that they are from, or null. With it the format may be "bedpe". */
r2z_status r2z_merge_with(const r2z_index *index, const char *const *parts, size_t count,
                          const char *format, const char *output, const r2z_monitor *monitor,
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

/* ---- What is new ---- */

/* A symbol is *old* if it lies in a stretch of k symbols that also occurs earlier, as a phrase's
 * source does, and otherwise *new*. End markers are neither. This is a maximal new stretch. */
typedef struct r2z_stretch {
    const char *name;    /* of its string, as in r2z_string */
    uint64_t string;     /* that string's number, from 0 */
    uint64_t start, end; /* from 0 and without the end, in the string as it was given */
    uint64_t genomes;    /* from r2z_sharing_along; otherwise 0 */
    uint64_t reserved[3];
} r2z_stretch;

/* Passes the new stretches to `take` in order, for a k of at least 1; return false to stop. It
 * needs the links, and heeds the options `threads` and `acgt`. Trust the stretches only after
 * R2Z_OK. */
r2z_status r2z_new_stretches(const r2z_index *index, uint64_t k, const r2z_convert_options *options,
                             bool (*take)(void *context, const r2z_stretch *stretch), void *context,
                             const r2z_monitor *monitor, r2z_error *error);

/* The same into a BED file. */
r2z_status r2z_new_file(const r2z_index *index, uint64_t k, const r2z_convert_options *options,
                        const char *output, const r2z_monitor *monitor, r2z_error *error);

/* What makes a row of the growth. The last two go by PanSN's names, sample#haplotype#contig. */
typedef enum r2z_grouping {
    R2Z_BY_STRING, /* each string, by its number; any collection's index has this */
    R2Z_BY_NAME,   /* each string, by its name */
    R2Z_BY_FILE,   /* each FASTA or FASTQ input */
    R2Z_BY_SAMPLE,
    R2Z_BY_HAPLOTYPE
} r2z_grouping;

typedef struct r2z_growth_options {
    r2z_convert_options convert;
    r2z_grouping by;
    uint64_t k; /* if not 0, also count the new symbols for this k, which needs the links */
    uint64_t reserved[4];
} r2z_growth_options;

typedef struct r2z_growth_row {
    const char *label;
    uint64_t length;                 /* of its strings, without their end markers */
    uint64_t phrases, total;         /* its own, with the end markers; and those up to this row */
    uint64_t new_symbols, new_total; /* likewise; 0 without a k */
    uint64_t reserved[4];
} r2z_growth_row;

/* Parses a collection, and then passes to `take` what each group of strings adds, in the order of
 * their first strings. Return false to stop. It warns of groups that would mislead. */
r2z_status r2z_growth(const r2z_index *index, const r2z_growth_options *options,
                      bool (*take)(void *context, const r2z_growth_row *row), void *context,
                      const r2z_monitor *monitor, r2z_error *error);

/* ---- What the genomes share ---- */

/* The groups that are most likely the genomes: haplotypes if every name has two `#`, or else files
 * if there are several, or else the strings by name. A selection has those of its whole index. */
r2z_status r2z_natural_grouping(const r2z_index *index, r2z_grouping *by, r2z_error *error);

/* With both strands, a k-mer and its reverse complement are one, `acgt` holds, and k must be odd.
 */
typedef struct r2z_sharing_options {
    r2z_convert_options convert; /* for `threads` and `acgt` */
    r2z_grouping by;             /* what makes a genome */
    uint64_t reserved[4];
} r2z_sharing_options;

typedef struct r2z_sharing_row {
    uint64_t genomes; /* m */
    uint64_t kmers;   /* the distinct k-mers that are in exactly m genomes */
    double pan, core; /* the means, over all choices of m genomes, of those in any and in all */
    uint64_t reserved[4];
} r2z_sharing_row;

/* Passes a row to `take` for each m from 1 to the number of genomes; return false to stop. It needs
 * the links, and its time follows the runs for any k of at least 1. */
r2z_status r2z_sharing(const r2z_index *index, uint64_t k, const r2z_sharing_options *options,
                       bool (*take)(void *context, const r2z_sharing_row *row), void *context,
                       const r2z_monitor *monitor, r2z_error *error);

/* Passes to `take`, in order, each maximal stretch of the `genome` with this label at whose
 * positions k-mers start that the same number of `genomes` hold. */
r2z_status r2z_sharing_along(const r2z_index *index, uint64_t k, const char *genome,
                             const r2z_sharing_options *options,
                             bool (*take)(void *context, const r2z_stretch *stretch), void *context,
                             const r2z_monitor *monitor, r2z_error *error);

/* The same into a bedGraph file. */
r2z_status r2z_sharing_file(const r2z_index *index, uint64_t k, const char *genome,
                            const r2z_sharing_options *options, const char *output,
                            const r2z_monitor *monitor, r2z_error *error);

/* ---- Decoding ---- */

typedef struct r2z_decode_options {
    const char *format; /* null recognises "lz77" and "tsv" */
    uint32_t width;     /* bytes a symbol, 1 to 8; 0 means the least of 1, 2, 4, 8 that holds all */
    bool reverse;       /* write S reversed; in a collection, each string in place */
    bool triples;       /* the file holds triples; "lz77" and "tsv" files show that themselves */
    bool collection;    /* S's last symbol ends each string; an "lz77" file shows that itself */
    bool only_text; /* refuse control bytes and wide symbols with R2Z_USAGE, as for a terminal */
    /* If not 0, fail with R2Z_SYSTEM rather than replace an index, or a data file of another kind
     * than the text. */
    uint64_t spare_files;
    uint64_t reserved[3];
} r2z_decode_options;

/* Writes the text of a parse. A text that memory cannot hold is put together in the output file or,
 * for a pipe or a device, in an unnamed file under $TMPDIR, or /tmp. */
r2z_status r2z_decode(const char *input, const char *output, const r2z_decode_options *options,
                      const r2z_monitor *monitor, r2z_error *error);

/* ---- The same on memory ---- */

/* Symbols are unsigned integers of 1, 2, 4 or 8 bytes in the machine's byte order, at any address.
 */
typedef struct r2z_text {
    const void *symbols;
    size_t length;    /* in symbols */
    const char *name; /* may be null */
} r2z_text;

/* Builds an index in memory, which the caller closes; `*index` is null after a failure. `count` is
 * 1 unless the option `collection` or `both_strands` is set. A collection's end marker is 10, the
 * newline, or if that is a symbol the least number that is none. The index depends on the symbols'
 * values and not on their `width`. The options `format`, `lengths`, `primary`, `order` and `names`
 * must be zero. */
r2z_status r2z_build_memory(const r2z_text *strings, size_t count, size_t width,
                            const r2z_build_options *options, const r2z_monitor *monitor,
                            r2z_index **index, r2z_error *error);

typedef struct r2z_complexity_counts {
    uint64_t phrases; /* the triples of the parse */
    uint64_t symbols; /* the distinct ones */
} r2z_complexity_counts;

/* The Lempel-Ziv complexity of 1976: fills counts[i] for each of the `count` texts by itself. A
 * short text is counted without an index. The threads share the texts; 0 means one a processor. */
r2z_status r2z_complexity(const r2z_text *texts, size_t count, size_t width, uint32_t threads,
                          const r2z_monitor *monitor, r2z_complexity_counts *counts,
                          r2z_error *error);

/* As r2z_build_files, into such an index. */
r2z_status r2z_build_files_memory(const char *const *inputs, size_t count,
                                  const r2z_build_options *options, const r2z_monitor *monitor,
                                  r2z_index **index, r2z_error *error);

/* As r2z_build_runs, into such an index. */
r2z_status r2z_build_runs_memory(const r2z_run *runs, size_t count,
                                 const r2z_build_options *options, const r2z_monitor *monitor,
                                 r2z_index **index, r2z_error *error);

/* A file to build from, or else an open index. */
typedef struct r2z_input {
    const char *path;
    const r2z_index *index;
    uint64_t reserved[2];
} r2z_input;

/* r2z_build_options cannot grow, since released programs allocate it. New options stand here. */
typedef struct r2z_build_plan {
    r2z_build_options options;
    const char *list; /* a file that names further inputs, one a line; may be null */
    /* Sequences are sorted in batches, and those are merged. A batch ends with the string that
     * brings it to so many symbols, or with 0 before it would outgrow the memory. The index does
     * not depend on it. */
    uint64_t batch;
    uint64_t reserved[14];
} r2z_build_plan;

/* As r2z_build_files, with all the options. If `output` is null the index goes to `*index`, in
 * memory, and otherwise `index` may be null. */
r2z_status r2z_build_inputs(const r2z_input *inputs, size_t count, const char *output,
                            const r2z_build_plan *plan, const r2z_monitor *monitor, r2z_info *info,
                            r2z_index **index, r2z_error *error);

/* As r2z_open, for the bytes of an index file at any address. They are not copied, and must stay
 * as they are until r2z_close. */
r2z_status r2z_open_memory(const void *bytes, size_t size, r2z_index **index, r2z_error *error);

/* The `file_bytes` bytes of any index, which belong to it. */
const void *r2z_index_bytes(const r2z_index *index);

/* Checks the checksums of any index, and writes it to a file. */
r2z_status r2z_save(const r2z_index *index, const char *output, const r2z_monitor *monitor,
                    r2z_error *error);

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
 * region i. The options `only_text` and `spare_files` have no effect, here or below. */
r2z_status r2z_extract_memory(const r2z_index *index, const char *const *regions, size_t count,
                              const r2z_extract_options *options, const r2z_monitor *monitor,
                              r2z_buffer *text, size_t *ends, r2z_error *error);

/* As r2z_decode, for the bytes of a parse file. */
r2z_status r2z_decode_memory(const void *parse, size_t size, const r2z_decode_options *options,
                             const r2z_monitor *monitor, r2z_buffer *text, r2z_error *error);

/* The same for phrases, which need not be greedy. `reverse` is null, or has the second argument
 * that r2z_convert_strands gave with each. The option `format` must be null. */
r2z_status r2z_decode_phrases(const r2z_phrase *phrases, const bool *reverse, size_t count,
                              const r2z_decode_options *options, const r2z_monitor *monitor,
                              r2z_buffer *text, r2z_error *error);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif
#ifdef __cplusplus
}
#endif

#endif
