// Opens, reads and writes descriptors.
#include "base/descriptor.h"

#include <errno.h>
#include <poll.h>
#include <stdbool.h>
#include <unistd.h>

int descriptor_raise(int descriptor)
{
    if (descriptor < 0 || descriptor >= FIRST_OWN_DESCRIPTOR)
        return descriptor;
    int raised = fcntl(descriptor, F_DUPFD_CLOEXEC, FIRST_OWN_DESCRIPTOR);
    int code = errno;
    close(descriptor);
    errno = code;
    return raised;
}

int descriptor_open(const char *path, int flags, mode_t mode)
{
    return descriptor_raise(open(path, flags | O_CLOEXEC | O_NOCTTY, mode));
}

static bool may_retry(int descriptor, short event)
{
    if (errno == EAGAIN && poll(&(struct pollfd){descriptor, event, 0}, 1, -1) > 0)
        return true;
    return errno == EINTR;
}

ssize_t descriptor_read(int descriptor, void *bytes, size_t size)
{
    ssize_t done;
    do
        done = read(descriptor, bytes, size);
    while (done < 0 && may_retry(descriptor, POLLIN));
    return done;
}

ssize_t descriptor_write(int descriptor, const void *bytes, size_t size)
{
    ssize_t done;
    do
        done = write(descriptor, bytes, size);
    while (done < 0 && may_retry(descriptor, POLLOUT));
    return done;
}

void descriptor_read_start(const char *path, char *text, size_t size)
{
    int descriptor = descriptor_open(path, O_RDONLY, 0);
    ssize_t got = descriptor < 0 ? 0 : descriptor_read(descriptor, text, size - 1);
    text[got > 0 ? got : 0] = '\0';
    if (descriptor >= 0)
        close(descriptor);
}
