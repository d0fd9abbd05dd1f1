/* Reading whole files within the size limit, and writing them so that a crash loses nothing. */
#ifndef RS_BASE_FILE_H
#define RS_BASE_FILE_H

#include "base/status.h"
#include "base/text.h"

/* Appends the file's bytes; "-" is standard input. */
rs_status rs_read_file(rs_text *bytes, const char *path, rs_error *error);

/* Writes under a temporary name and renames, through a symbolic link if the path is one.
 * A device, a pipe or an open descriptor such as /dev/stdout is written directly. */
rs_status rs_write_file(const char *path, const char *text, rs_error *error);

/* The same for text too long to hold: `next` gives piece after piece, then NULL. */
typedef const char *rs_next_piece(void *source);
rs_status rs_write_pieces(const char *path, rs_next_piece *next, void *source, rs_error *error);

/* Fails where rs_write_file would, and leaves nothing behind: ask before long work. */
rs_status rs_check_writable(const char *path, rs_error *error);

/* Fails with "path: action: " and the system's words for errno. */
rs_status rs_fail_errno(rs_error *error, const char *path, const char *action);

#endif
