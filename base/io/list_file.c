// The one loop over a list's lines.
#include "base/io/list_file.h"

#include "base/io/unpack.h"

bool list_file_read(const char *path, struct list_file list, struct error *error)
{
    struct stream stream;
    struct lines lines;
    bool ok = stream_open(&stream, path, error) && unpack_stream(&stream) &&
              (list.check == NULL || list.check(&stream)) && lines_open(&lines, &stream);
    while (ok && list.next(&lines))
        ok = list.take(list.context, &lines);
    ok = ok && !lines.failed &&
         (!stream.lacks_end_block ||
          FAIL(error, R2Z_DATA, stream.name, "cut short: the BGZF end block is missing"));
    stream_close(&stream);
    return ok;
}
