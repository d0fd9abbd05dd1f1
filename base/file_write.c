/* Writing a file whole or not at all. */
#define _GNU_SOURCE /* NOLINT: the C library's switch for O_TMPFILE */
#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/path.h"

static bool write_all(int descriptor, const char *text) {
    for (size_t left = strlen(text); left > 0;) {
        const ssize_t written = write(descriptor, text, left);
        if (written < 0 && errno != EINTR)
            return false;
        if (written > 0) {
            text += written;
            left -= (size_t)written;
        }
    }
    return true;
}

static bool write_pieces(int descriptor, rs_next_piece *next, void *source) {
    for (const char *piece; (piece = next(source));)
        if (!write_all(descriptor, piece))
            return false;
    return true;
}

/* A file without a name leaves nothing behind, however the process ends. -1 if the file system
 * has none, or there is no /proc through which to name it later. */
static int open_unnamed(const char *target) {
#ifdef O_TMPFILE
    char *folder = rs_path_folder(target);
    const int descriptor = access("/proc/self/fd", X_OK) == 0
                               ? open(folder, O_WRONLY | O_TMPFILE | O_CLOEXEC, 0666)
                               : -1;
    free(folder);
    return descriptor;
#else
    return -1;
#endif
}

/* Gives the unnamed file a free name beside the target, or with -1 creates a file there. Returns
 * its descriptor. Not mkstemp, whose mode 0600 would ignore the user's umask. */
static int name_temporary(char **name, const char *target, int unnamed) {
    char *folder = rs_path_folder(target), link[40];
    snprintf(link, sizeof link, "/proc/self/fd/%d", unnamed);
    int descriptor = -1;
    for (int attempt = 0; descriptor < 0 && (attempt == 0 || errno == EEXIST); attempt++) {
        char *candidate = rs_format("%s/.rowsmith-%ld-%d.tmp", folder, (long)getpid(), attempt);
        if (unnamed < 0)
            descriptor = open(candidate, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        else if (linkat(AT_FDCWD, link, AT_FDCWD, candidate, AT_SYMLINK_FOLLOW) == 0)
            descriptor = unnamed;
        if (descriptor >= 0)
            *name = candidate;
        else
            free(candidate);
    }
    free(folder);
    return descriptor;
}

/* With no pieces, goes only as far as creating the temporary file. Sets errno on failure. */
static bool replace_file(const char *target, rs_next_piece *next, void *source) {
    char *temporary = NULL;
    int descriptor = open_unnamed(target);
    if (descriptor < 0)
        descriptor = name_temporary(&temporary, target, -1);
    if (descriptor < 0)
        return false;
    struct stat old;
    if (stat(target, &old) == 0)
        fchmod(descriptor, old.st_mode & 0777);
    const bool done =
        !next || (write_pieces(descriptor, next, source) && fsync(descriptor) == 0 &&
                  (temporary || name_temporary(&temporary, target, descriptor) >= 0) &&
                  rename(temporary, target) == 0);
    const int cause = errno;
    close(descriptor);
    if (temporary && !(done && next))
        unlink(temporary);
    free(temporary);
    errno = cause;
    return done;
}

/* Appending keeps what another process has written to the file behind its descriptor. */
static bool write_directly(const char *target, rs_next_piece *next, void *source) {
    const int descriptor = open(target, O_WRONLY | O_APPEND | O_CLOEXEC);
    if (descriptor < 0)
        return false;
    const bool done = write_pieces(descriptor, next, source);
    const int cause = errno;
    close(descriptor);
    errno = cause;
    return done;
}

/* With no pieces, only finds out whether it could write. */
static bool write_target(const char *target, rs_next_piece *next, void *source) {
    const int own = rs_path_own_descriptor(target);
    if (own >= 0)
        return next ? write_pieces(own, next, source) : fcntl(own, F_GETFD) != -1;
    struct stat file;
    if (stat(target, &file) != 0)
        return errno == ENOENT && replace_file(target, next, source);
    if (S_ISDIR(file.st_mode)) {
        errno = EISDIR;
        return false;
    }
    if (S_ISREG(file.st_mode) && !rs_path_is_descriptor(target))
        return access(target, W_OK) == 0 && replace_file(target, next, source);
    return !next || write_directly(target, next, source);
}

rs_status rs_write_pieces(const char *path, rs_next_piece *next, void *source, rs_error *error) {
    char *target = rs_path_target(path);
    const rs_status status =
        write_target(target, next, source) ? RS_OK : rs_fail_errno(error, path, "cannot write");
    free(target);
    return status;
}

static const char *only_piece(void *source) {
    const char **text = source, *piece = *text;
    *text = NULL;
    return piece;
}

rs_status rs_write_file(const char *path, const char *text, rs_error *error) {
    return rs_write_pieces(path, only_piece, &text, error);
}

rs_status rs_check_writable(const char *path, rs_error *error) {
    return rs_write_pieces(path, NULL, NULL, error);
}
