// Checks that a file can be replaced, and hands its rights on.
#include "base/io/sink.h"

#include <errno.h>
#include <limits.h>
#include <linux/limits.h>
#include <linux/posix_acl.h>
#include <linux/posix_acl_xattr.h>
#include <mntent.h>
#include <stdio.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "base/bits.h"
#include "base/memory.h"

#define POSIX_ACL "system.posix_acl_access"
#define NFS_ACL "system.nfs4_acl"

// A bound file may share its folder's device, so only the table of mounts shows it.
static bool is_mount_point(const char *path)
{
    char real[PATH_MAX], line[3 * PATH_MAX];
    FILE *mounts = realpath(path, real) != NULL ? setmntent("/proc/self/mounts", "re") : NULL;
    bool found = false;
    for (struct mntent entry;
         mounts != NULL && !found && getmntent_r(mounts, &entry, line, sizeof line) != NULL;)
        found = strcmp(entry.mnt_dir, real) == 0;
    if (mounts != NULL)
        endmntent(mounts);
    return found;
}

bool succession_check(const char *path, const char *folder, const struct stat *file,
                      const char *name, struct error *error)
{
    if (access(path, W_OK) != 0)
        return FAIL_ERRNO(error, name, "write");
    struct stat parent;
    uid_t user = geteuid();
    if (stat(folder, &parent) == 0 && (parent.st_mode & S_ISVTX) != 0 && user != 0 &&
        user != file->st_uid && user != parent.st_uid)
        return FAIL(error, R2Z_SYSTEM, name,
                    "cannot replace: it is another user's file in a sticky folder");
    return !is_mount_point(path) || FAIL_WITH(error, R2Z_CAUSE_MOUNT_POINT, R2Z_SYSTEM, name,
                                              "cannot replace: it is a mount point");
}

// Limits the entries of the file's group and of all others to the rights that everybody had.
static void limit_group(uint8_t *acl, size_t size)
{
    const size_t first = sizeof(struct posix_acl_xattr_header);
    const size_t step = sizeof(struct posix_acl_xattr_entry);
    const size_t rights = offsetof(struct posix_acl_xattr_entry, e_perm);
    uint8_t common = ACL_READ | ACL_WRITE | ACL_EXECUTE;
    for (size_t at = first; at + step <= size; at += step)
        if (load_le(acl + at, 2) >= ACL_GROUP_OBJ)
            common &= acl[at + rights];
    for (size_t at = first; at + step <= size; at += step)
        if (load_le(acl + at, 2) == ACL_GROUP_OBJ || load_le(acl + at, 2) == ACL_OTHER)
            acl[at + rights] = common;
}

// Setting an ACL sets the mode too. Whatever fails leaves the file to its owner alone.
static bool copy_rights(int descriptor, const char *path, mode_t mode, bool same_group,
                        uint8_t *acl)
{
    ssize_t size = getxattr(path, POSIX_ACL, acl, XATTR_SIZE_MAX);
    if (size > 0 && !same_group)
        limit_group(acl, (size_t)size);
    if (size > 0)
        return fsetxattr(descriptor, POSIX_ACL, acl, (size_t)size, 0) == 0;
    if (size < 0 && errno != ENODATA && errno != ENOTSUP)
        return false;
    if (same_group && (size = getxattr(path, NFS_ACL, acl, XATTR_SIZE_MAX)) > 0)
        return fsetxattr(descriptor, NFS_ACL, acl, (size_t)size, 0) == 0;
    // The folder's default ACL has given the new file entries that the old one did not have.
    if (fremovexattr(descriptor, POSIX_ACL) != 0 && errno != ENODATA && errno != ENOTSUP)
        return false;
    mode_t common = mode & mode >> 3 & 07;
    return fchmod(descriptor, same_group ? mode & 0777 : (mode & 0700) | common << 3 | common) == 0;
}

// Only root may give a file away, others only to their own groups, and some file systems have no
// owners or modes. So each step may fail.
bool succession_inherit(int descriptor, const char *path, const struct stat *file,
                        struct error *error)
{
    uint8_t *acl = memory_new(XATTR_SIZE_MAX, 1, error);
    if (acl == NULL)
        return false;
    struct stat own;
    bool same_group = fchown(descriptor, (uid_t)-1, file->st_gid) == 0 ||
                      (fstat(descriptor, &own) == 0 && own.st_gid == file->st_gid);
    bool kept = copy_rights(descriptor, path, file->st_mode, same_group, acl);
    kept &= fchown(descriptor, file->st_uid, (gid_t)-1) == 0;
    (void)kept;
    memory_free(acl);
    return true;
}
