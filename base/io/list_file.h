// Reads a file of one entry a line, however it was saved or compressed.
#ifndef BASE_IO_LIST_FILE_H
#define BASE_IO_LIST_FILE_H

#include "base/io/lines.h"

struct list_file {
    bool (*check)(struct stream *stream);             // of its first bytes; may be null
    bool (*next)(struct lines *lines);                // lines_whole or lines_next
    bool (*take)(void *context, struct lines *lines); // false stops the reading, with the error set
    void *context;
};

// A list has no end mark, so BGZF without its end block is refused as cut short.
bool list_file_read(const char *path, struct list_file list, struct error *error);

#endif
