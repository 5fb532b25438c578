// What it takes for a new file to stand in for one that it replaces by rename.
#ifndef BASE_IO_SUCCESSION_H
#define BASE_IO_SUCCESSION_H

#include <sys/stat.h>

#include "base/error.h"

// Refuses now what the rename would refuse after all the work. `name` is for messages.
bool succession_check(const char *path, const char *folder, const struct stat *file,
                      const char *name, struct error *error);

// Gives the open file, which only its owner may use so far, the owner, group, mode and access
// control list (ACL) of the one at `path`. Where one cannot be kept, nobody gains access. It fails
// only for want of memory.
bool succession_inherit(int descriptor, const char *path, const struct stat *file,
                        struct error *error);

#endif
