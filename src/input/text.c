// Reads any bytes as a text.
#include <stdlib.h>

#include "input/sorter.h"

bool read_text(struct reader *reader)
{
    uint64_t size;
    uint64_t primary;
    if (reader->stream->inflater != NULL)
        monitor_note(reader->monitor, "the input is gzip, so its unpacked bytes are the text");
    uint8_t *bytes = reader_slurp(reader, UINT64_MAX, &size);
    if (bytes == NULL)
        return false;
    // LF walks a text from its end.
    if (!reader->options->forward)
        sorter_reverse(bytes, bytes + size);
    reader->runs->as_given = true;
    bool ok = sorter_transform(reader, bytes, size, &primary) &&
              sorter_add(reader->runs, bytes, (size_t)size, primary, reader->error);
    free(bytes);
    return ok;
}
