#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/limits.h"
#include "base/memory.h"

rs_status rs_fail_errno(rs_error *error, const char *path, const char *action) {
    char cause[128] = "";
    strerror_r(errno, cause, sizeof cause);
    return rs_fail(error, RS_IO_ERROR, "%s: %s: %s", path, action, cause);
}

rs_status rs_read_file(rs_text *bytes, const char *path, rs_error *error) {
    const bool piped = strcmp(path, "-") == 0;
    FILE *file = piped ? stdin : fopen(path, "rb");
    if (!file)
        return rs_fail_errno(error, path, "cannot open");
    rs_status status = RS_OK;
    char block[16384];
    size_t length;
    while (status == RS_OK && (length = fread(block, 1, sizeof block, file)) > 0) {
        rs_text_append(bytes, block, length);
        if (bytes->length > RS_MAX_INPUT_BYTES)
            status = rs_fail(error, RS_BAD_INPUT, "%s: larger than the limit of %d MiB", path,
                             RS_MAX_INPUT_BYTES >> 20);
    }
    if (status == RS_OK && ferror(file))
        status = rs_fail_errno(error, path, "cannot read");
    if (!piped)
        fclose(file);
    return status;
}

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

/* Not mkstemp, whose mode 0600 would ignore the user's umask. */
static int open_temporary(char **name, const char *target) {
    for (int attempt = 0;; attempt++) {
        *name = rs_format("%s.tmp%ld-%d", target, (long)getpid(), attempt);
        const int descriptor = open(*name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor >= 0 || errno != EEXIST)
            return descriptor;
        free(*name);
    }
}

/* With no pieces, goes only as far as creating the temporary file. */
static rs_status replace_file(const char *path, rs_next_piece *next, void *source,
                              rs_error *error) {
    char *resolved = realpath(path, NULL), *temporary = NULL;
    const char *target = resolved ? resolved : path;
    const int descriptor = open_temporary(&temporary, target);
    bool done = descriptor >= 0;
    if (done && next) {
        struct stat old;
        if (stat(target, &old) == 0)
            fchmod(descriptor, old.st_mode & 0777);
        done = write_pieces(descriptor, next, source) && fsync(descriptor) == 0 &&
               rename(temporary, target) == 0;
    }
    const rs_status status = done ? RS_OK : rs_fail_errno(error, path, "cannot write");
    if (descriptor >= 0) {
        close(descriptor);
        if (!done || !next)
            unlink(temporary);
    }
    free(temporary);
    free(resolved);
    return status;
}

rs_status rs_write_pieces(const char *path, rs_next_piece *next, void *source, rs_error *error) {
    struct stat file;
    if (stat(path, &file) != 0 || S_ISREG(file.st_mode))
        return replace_file(path, next, source, error);
    const int descriptor = open(path, O_WRONLY | O_CLOEXEC);
    const bool done = descriptor >= 0 && write_pieces(descriptor, next, source);
    const rs_status status = done ? RS_OK : rs_fail_errno(error, path, "cannot write");
    if (descriptor >= 0)
        close(descriptor);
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
    struct stat file;
    if (stat(path, &file) != 0 || S_ISREG(file.st_mode))
        return replace_file(path, NULL, NULL, error);
    if (S_ISDIR(file.st_mode))
        return rs_fail(error, RS_IO_ERROR, "%s: cannot write: it is a directory", path);
    return RS_OK;
}
