#include "base/file.h"

#include <errno.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#include "base/limits.h"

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
