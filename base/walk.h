/* The files of a folder, to any depth. */
#ifndef RS_BASE_WALK_H
#define RS_BASE_WALK_H

#include <stdbool.h>

/* Zero it, and set the first two members. */
typedef struct {
    const char *const *exclude; /* shell patterns for a path or its end, then NULL; or NULL */
    bool no_ignore;
    char **paths;
    int count;
    int ignored; /* the files and folders that a .gitignore named */
} rs_walk;

/* Appends the regular files, in the order of their names. It passes over hidden names, links to
 * folders, matches of `exclude`, and what the .gitignore files in and above the folder name. A
 * folder that cannot be opened is listed itself, so that reading it fails. */
void rs_walk_folder(rs_walk *walk, const char *folder);

void rs_walk_add(rs_walk *walk, const char *path);
void rs_walk_clear(rs_walk *walk);

bool rs_is_folder(const char *path);

/* Absolute and without links if the folder exists, and with a last slash. The caller frees it. */
char *rs_real_folder(const char *folder);

#endif
