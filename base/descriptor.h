// Descriptors, as every file of the library is opened, read and written. Failures set errno.
#ifndef BASE_DESCRIPTOR_H
#define BASE_DESCRIPTOR_H

#include <fcntl.h>
#include <stddef.h>
#include <sys/types.h>

enum { FIRST_OWN_DESCRIPTOR = 3 };

// Moves a new descriptor off 0 to 2, where the caller's messages would land in its file.
int descriptor_raise(int descriptor);

// open(), raised, and closed on exec.
int descriptor_open(const char *path, int flags, mode_t mode);

// These go on after a signal, and wait for a descriptor that does not block.
ssize_t descriptor_read(int descriptor, void *bytes, size_t size);
ssize_t descriptor_write(int descriptor, const void *bytes, size_t size);

// Reads a file's first bytes as a string, which is all of one of the kernel's small files. One that
// cannot be read counts as empty.
void descriptor_read_start(const char *path, char *text, size_t size);

#endif
