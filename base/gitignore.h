/* The patterns of .gitignore files, as gitignore(5) defines them. */
#ifndef RS_BASE_GITIGNORE_H
#define RS_BASE_GITIGNORE_H

#include <stdbool.h>
#include <stddef.h>

typedef struct rs_ignore_pattern rs_ignore_pattern;

/* Zero it to start. A later pattern overrides an earlier one. */
typedef struct {
    rs_ignore_pattern *patterns;
    int count;
} rs_gitignore;

/* Adds the lines of a file. The first `folder_length` bytes of every path that is asked about from
 * now on are that file's folder, with its last slash. */
void rs_gitignore_add(rs_gitignore *ignore, const char *text, size_t folder_length);

/* Forgets all but the first `count` patterns. With 0 it releases everything. */
void rs_gitignore_truncate(rs_gitignore *ignore, int count);

/* Whether the patterns name the path itself. The caller does not enter a folder that they name. */
bool rs_gitignore_matches(const rs_gitignore *ignore, const char *path, bool is_folder);

#endif
