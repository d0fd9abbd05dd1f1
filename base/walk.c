#include "base/walk.h"

#include <dirent.h>
#include <fnmatch.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "base/gitignore.h"
#include "base/memory.h"

void rs_walk_add(rs_walk *walk, const char *path) {
    RS_GROW(char *, walk->paths, walk->count);
    walk->paths[walk->count++] = rs_copy_string(path);
}

void rs_walk_clear(rs_walk *walk) {
    for (int k = 0; k < walk->count; k++)
        free(walk->paths[k]);
    free((void *)walk->paths);
}

bool rs_is_folder(const char *path) {
    struct stat file;
    return stat(path, &file) == 0 && S_ISDIR(file.st_mode);
}

static bool is_regular(const char *path) {
    struct stat file;
    return stat(path, &file) == 0 && S_ISREG(file.st_mode);
}

/* A pattern may match the whole path or any tail of it that starts at a name. */
static bool is_excluded(const rs_walk *walk, const char *path) {
    bool excluded = false;
    for (int k = 0; walk->exclude && walk->exclude[k] && !excluded; k++) {
        char *pattern = rs_copy_string(walk->exclude[k]);
        const size_t length = strlen(pattern);
        if (length > 1 && pattern[length - 1] == '/')
            pattern[length - 1] = '\0';
        const char *plain = strncmp(pattern, "./", 2) == 0 ? pattern + 2 : pattern;
        for (const char *tail = path; *tail && !excluded; tail++)
            excluded = (tail == path || tail[-1] == '/') && fnmatch(plain, tail, 0) == 0;
        free(pattern);
    }
    return excluded;
}

/* In the functions below, the first `length` bytes of `real` are an absolute folder and a slash. */
static bool is_repository(const char *real, size_t length) {
    char *path = rs_format("%.*s.git", (int)length, real);
    const bool found = access(path, F_OK) == 0;
    free(path);
    return found;
}

static void read_patterns(rs_gitignore *ignore, const char *real, size_t length) {
    static const char *const names[] = {".git/info/exclude", ".gitignore"};
    for (int k = 0; k < RS_COUNT(names); k++) {
        char *path = rs_format("%.*s%s", (int)length, real, names[k]);
        rs_text text = {0};
        if (is_regular(path) && rs_read_file(&text, path, NULL) == RS_OK)
            rs_gitignore_add(ignore, rs_text_string(&text), length);
        rs_text_clear(&text);
        free(path);
    }
}

char *rs_real_folder(const char *folder) {
    char *real = realpath(folder, NULL);
    char *slashed = rs_format("%s/", !real ? folder : real[1] ? real : "");
    free(real);
    return slashed;
}

/* Patterns apply from the top of the repository, or without one from the working folder. */
static size_t top_length(const char *real) {
    for (size_t length = strlen(real); length > 0; length--)
        if (real[length - 1] == '/' && is_repository(real, length))
            return length;
    char *working = rs_real_folder(".");
    const size_t length = strlen(strncmp(real, working, strlen(working)) == 0 ? working : real);
    free(working);
    return length;
}

static int compare_names(const struct dirent **first, const struct dirent **second) {
    return strcmp((*first)->d_name, (*second)->d_name);
}

static void add_folder(rs_walk *walk, rs_gitignore *outer, const char *folder, const char *real);

static void add_entry(rs_walk *walk, rs_gitignore *ignore, const char *path, const char *real) {
    struct stat file;
    const bool folder = lstat(path, &file) == 0 && S_ISDIR(file.st_mode);
    if (!walk->no_ignore && rs_gitignore_matches(ignore, real, folder)) {
        walk->ignored++;
    } else if (folder) {
        char *slashed = rs_format("%s/", real);
        add_folder(walk, ignore, path, slashed);
        free(slashed);
    } else if (is_regular(path)) {
        rs_walk_add(walk, path);
    }
}

static void add_folder(rs_walk *walk, rs_gitignore *outer, const char *folder, const char *real) {
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, NULL, compare_names);
    if (count < 0)
        rs_walk_add(walk, folder);
    rs_gitignore own = {0}, *ignore = is_repository(real, strlen(real)) ? &own : outer;
    const int inherited = ignore->count;
    read_patterns(ignore, real, strlen(real));
    const char *slash = folder[strlen(folder) - 1] == '/' ? "" : "/";
    for (int k = 0; k < count; k++) {
        const char *name = entries[k]->d_name;
        char *path = strcmp(folder, ".") == 0 ? rs_copy_string(name)
                                              : rs_format("%s%s%s", folder, slash, name);
        char *real_path = rs_format("%s%s", real, name);
        if (name[0] != '.' && !is_excluded(walk, path))
            add_entry(walk, ignore, path, real_path);
        free(real_path);
        free(path);
        free(entries[k]);
    }
    free((void *)entries);
    rs_gitignore_truncate(ignore, inherited);
}

void rs_walk_folder(rs_walk *walk, const char *folder) {
    char *real = rs_real_folder(folder);
    rs_gitignore ignore = {0};
    for (size_t length = top_length(real); length < strlen(real); length++)
        if (real[length - 1] == '/')
            read_patterns(&ignore, real, length);
    add_folder(walk, &ignore, folder, real);
    rs_gitignore_truncate(&ignore, 0);
    free(real);
}
