/* What a path leads to. Strings that are returned belong to the caller. */
#ifndef RS_BASE_PATH_H
#define RS_BASE_PATH_H

#include <stdbool.h>

/* The part before the last slash, or ".". */
char *rs_path_folder(const char *path);

/* The path with its symbolic links followed, whether or not a file is there yet. It stops at an
 * open descriptor: /dev/stdout gives /proc/PID/fd/1, not the file behind it. */
char *rs_path_target(const char *path);

/* Whether a result of rs_path_target is an open descriptor of any process. */
bool rs_path_is_descriptor(const char *target);

/* Its number if it is one of this process, or else -1. */
int rs_path_own_descriptor(const char *target);

/* Whether both paths lead to one regular file, present or yet to be made, by any kind of link. */
bool rs_path_same_file(const char *first, const char *second);

#endif
