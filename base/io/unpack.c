// Follows a compressed file from member to member, and checks how it ends.
#include "base/io/stream.h"

#include "base/memory.h"

enum { TRIAL_BYTES = 1 << 12, TRIAL_READS = 256 };

struct unpacker {
    struct stream stored;
    const struct compression *compression; // of the open member, or of the last one
    void *state;                           // null between members
    bool in_bgzf;
    bool owes_end_block; // the last member was BGZF with data, which an empty block must follow
};

const struct compression *unpack_detect(struct stream *stream)
{
    size_t ready = stream_peek(stream, COMPRESSION_MAGIC_BYTES);
    return compression_of(stream->at, ready);
}

static bool refuse(struct unpacker *self, enum unpack_result result, const char *cause)
{
    struct stream *stored = &self->stored;
    const char *name = self->compression->name;
    stored->failed = true;
    if (result == UNPACK_NO_MEMORY)
        return FAIL(stored->error, R2Z_MEMORY, stored->name, "out of memory for %s", name);
    return FAIL(stored->error, R2Z_DATA, stored->name, "damaged %s data: %s", name,
                cause != NULL ? cause : "it fails its checks");
}

static void end_member(struct unpacker *self)
{
    if (self->state != NULL)
        self->compression->end(self->state);
    memory_free(self->state);
    self->state = NULL;
}

// False at the end of the file, or after a failure. Tapes and block devices pad a file with zeros.
// Only xz allows them between members; elsewhere they would stand for lost data.
static bool begin_member(struct unpacker *self)
{
    struct stream *stored = &self->stored;
    bool padded = false;
    for (; stream_peek(stored, 1) > 0 && *stored->at == 0; stored->at++)
        padded = true;
    const struct compression *next = unpack_detect(stored);
    self->in_bgzf = compression_is_bgzf(stored->at, (size_t)(stored->end - stored->at));
    if (self->owes_end_block && !self->in_bgzf)
        return refuse(self, UNPACK_DAMAGED, "it is cut short, since BGZF's end block is missing");
    self->owes_end_block = false;
    if (stored->at == stored->end)
        return false;
    if (next == NULL || (padded && self->compression != &compression_xz))
        return refuse(self, UNPACK_DAMAGED,
                      "it has trailing bytes after its end; the file was added to, or cut short");
    self->compression = next;
    self->state = memory_new(1, next->state_bytes, stored->error);
    if (self->state != NULL && next->begin(self->state))
        return true;
    memory_free(self->state);
    self->state = NULL;
    return refuse(self, UNPACK_NO_MEMORY, NULL);
}

static size_t read_unpacked(struct stream *stream, uint8_t *to, size_t room)
{
    struct unpacker *self = stream->source;
    struct stream *stored = &self->stored;
    struct unpack_buffers buffers = {.out = to, .out_size = room};
    while (buffers.out_size == room && !stored->failed &&
           (self->state != NULL || begin_member(self))) {
        size_t ready = buffers.in_size = stream_peek(stored, 1);
        buffers.in = stored->at;
        enum unpack_result result = self->compression->unpack(self->state, &buffers);
        stored->at += ready - buffers.in_size;
        self->owes_end_block |= self->in_bgzf && buffers.out_size < room;
        if (result == UNPACK_END)
            end_member(self);
        else if (result != UNPACK_MORE)
            refuse(self, result, buffers.cause);
        else if (ready == 0 && buffers.out_size == room)
            refuse(self, UNPACK_DAMAGED, "it is cut short");
    }
    stream->file_done = stored->file_done;
    stream->failed = stored->failed;
    return stream->failed ? 0 : room - buffers.out_size;
}

static void close_unpacker(void *source)
{
    struct unpacker *self = source;
    end_member(self);
    stream_close(&self->stored);
    memory_free(self);
}

bool unpack_stream(struct stream *stream)
{
    const struct compression *compression = unpack_detect(stream);
    if (compression == NULL || stream->failed)
        return !stream->failed;
    struct unpacker *self = memory_new(1, sizeof *self, stream->error);
    if (self == NULL)
        return false;
    *self = (struct unpacker){.stored = *stream, .compression = compression};
    bool ok = stream_attach(stream, self->stored.descriptor, stream->name, stream->error);
    stream->compression = compression;
    stream->source = self;
    stream->read = read_unpacked;
    stream->close_source = close_unpacker;
    return ok;
}

bool unpack_stream_if_sound(struct stream *stream)
{
    const struct compression *compression = unpack_detect(stream);
    if (compression == NULL || stream->name[compression_stem(stream->name)] != '\0' ||
        compression_is_bgzf(stream->at, (size_t)(stream->end - stream->at)))
        return unpack_stream(stream);
    struct error fault = {0};
    struct unpacker trial = {.stored = stream_preview(stream, STREAM_BUFFER, &fault),
                             .compression = compression};
    struct stream unpacked = {.source = &trial};
    uint8_t bytes[TRIAL_BYTES];
    for (int i = 0; i < TRIAL_READS && read_unpacked(&unpacked, bytes, sizeof bytes) > 0;)
        i++;
    end_member(&trial);
    if (fault.status == R2Z_MEMORY) {
        error_adopt(stream->error, &fault);
        return false;
    }
    // Where the file goes on, the trial may fail only for want of the rest.
    bool sound = !unpacked.failed ||
                 (!stream->ended && trial.stored.end - trial.stored.at < COMPRESSION_MAGIC_BYTES);
    return sound ? unpack_stream(stream) : !stream->failed;
}
