// A task unpacks one chunk of a file. When the reader takes that, the next task starts. A file's
// failure waits with it until the reader has come that far, so errors keep their order.
#include "build/input.h"

#include <sys/stat.h>

#include "base/limits.h"

// A chunk holds most bacterial genomes whole. A smaller file than LEAST_STORED is not worth a
// thread.
enum { CHUNK_BYTES = 4 << 20, MOST_FILES = 8, LEAST_STORED = 32 << 10 };

struct file_ahead {
    struct task task;
    struct stream stream;
    uint8_t *chunk;
    size_t filled;

    // The reader's side.
    struct read_ahead *ahead; // null unless the file is open
    const struct compression *compression;
    size_t taken, size; // of its chunk
    bool is_last;
};

static void unpack_chunk(void *context)
{
    struct file_ahead *file = context;
    struct stream *stream = &file->stream;
    file->filled = 0;
    for (size_t size;
         file->filled < CHUNK_BYTES && !file->task.unwanted && (size = stream_peek(stream, 1)) > 0;
         stream->at += size, file->filled += size) {
        size = (size_t)min_u64(size, CHUNK_BYTES - file->filled);
        memcpy(file->chunk + file->filled, stream->at, size);
    }
}

static void close_file(void *source)
{
    struct file_ahead *file = source;
    task_drop(&file->task);
    if (file->ahead != NULL)
        stream_close(&file->stream);
    *file = (struct file_ahead){.chunk = file->chunk};
}

static size_t read_chunks(struct stream *stream, uint8_t *to, size_t room)
{
    struct file_ahead *file = stream->source;
    struct read_ahead *ahead = file->ahead;
    if (file->taken == file->size && !file->is_last) {
        (void)task_wait(&file->task, (struct progress){0}, &(struct error){0});
        uint8_t *done = ahead->chunk;
        ahead->chunk = file->chunk;
        file->chunk = done;
        file->taken = 0;
        file->size = file->filled;
        file->is_last = file->filled < CHUNK_BYTES;
        stream->file_done = file->stream.file_done;
        if (!file->is_last)
            task_start(&file->task, unpack_chunk, file, true, stream->name);
    }
    size_t size = (size_t)min_u64(room, file->size - file->taken);
    memcpy(to, ahead->chunk + file->taken, size);
    file->taken += size;
    if (size == 0 && file->stream.failed) {
        stream->failed = true;
        error_adopt(stream->error, &file->task.error);
    }
    return size;
}

// gzip has a small window. Any other file may ask for gigabytes of addresses, though it uses no
// more than it has unpacked. So where addresses are limited, it waits for its turn.
static bool must_wait(const struct compression *compression)
{
    if (compression == NULL || compression == &compression_gzip)
        return false;
    struct memory_sizes limits = memory_limits();
    return min_u64(limits.of[MEMORY_WRITABLE], limits.of[MEMORY_MAPPED]) < UINT64_MAX;
}

// Only a regular file is opened early, since a pipe may block or serve only once. Whatever else is
// wrong with a file shows when it is opened in its turn. False if this one is to be tried again.
static bool try_file(struct read_ahead *ahead, size_t number, bool is_early, struct error *error)
{
    struct file_ahead *file = &ahead->files[number % ahead->ring_size];
    const char *path = ahead->paths->items[number].name;
    struct stat status;
    if (path == NULL || strcmp(path, "-") == 0 || stat(path, &status) != 0 ||
        !S_ISREG(status.st_mode) || status.st_size < LEAST_STORED)
        return true;
    struct error *own = &file->task.error;
    own->subject = path;
    const struct compression *compression =
        stream_open(&file->stream, path, own) ? unpack_detect(&file->stream) : NULL;
    bool waits = is_early && must_wait(compression);
    if (compression != NULL && !waits && unpack_stream(&file->stream) &&
        (file->chunk != NULL || MEMORY_NEW(file->chunk, CHUNK_BYTES, own))) {
        file->ahead = ahead;
        file->compression = compression;
        task_start(&file->task, unpack_chunk, file, true, path);
        return true;
    }
    if (own->status == R2Z_MEMORY)
        error_adopt(error, own);
    stream_close(&file->stream);
    *file = (struct file_ahead){.chunk = file->chunk};
    return !waits;
}

bool read_ahead_open(struct read_ahead *ahead, size_t number, struct stream *stream,
                     struct error *error)
{
    const char *path = ahead->paths->items[number].name;
    *stream = (struct stream){0};
    if (ahead->ring_size == 0)
        ahead->ring_size = memory_limit_threads((unsigned)min_u64(ahead->threads, MOST_FILES),
                                                2 * (uint64_t)CHUNK_BYTES);
    if (ahead->ring_size < 2)
        return stream_open(stream, path, error);
    if (ahead->files == NULL && !MEMORY_NEW(ahead->files, ahead->ring_size, error))
        return false;
    // An open index has no turn here.
    ahead->opened = (size_t)max_u64(ahead->opened, number);
    while (ahead->opened < min_u64(number + ahead->ring_size, ahead->paths->count) &&
           try_file(ahead, ahead->opened, ahead->opened > number, error))
        ahead->opened++;
    if (error->status != R2Z_OK)
        return false;
    struct file_ahead *file = &ahead->files[number % ahead->ring_size];
    if (file->ahead == NULL)
        return stream_open(stream, path, error);
    bool ok = stream_attach(stream, -1, path, error) &&
              (ahead->chunk != NULL || MEMORY_NEW(ahead->chunk, CHUNK_BYTES, error));
    stream->compression = file->compression;
    stream->source = file;
    stream->read = read_chunks;
    stream->close_source = close_file;
    return ok;
}

void read_ahead_close(struct read_ahead *ahead)
{
    for (size_t i = 0; ahead->files != NULL && i < ahead->ring_size; i++) {
        close_file(&ahead->files[i]);
        memory_free(ahead->files[i].chunk);
    }
    memory_free(ahead->files, ahead->chunk);
}
