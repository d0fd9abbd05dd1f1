#include "cli/walk.h"

#include <dirent.h>
#include <fnmatch.h>
#include <string.h>
#include <sys/stat.h>

#include "base/memory.h"
#include "base/text.h"

static void add_file(cli_files *files, const char *path) {
    RS_GROW(char *, files->paths, files->count);
    files->paths[files->count++] = rs_copy_string(path);
}

/* A pattern may match the whole path or any tail of it that starts at a name. */
static bool is_excluded(const cli_arguments *arguments, const char *path) {
    const char *const *patterns;
    const int count = cli_values(&patterns, arguments, "exclude");
    bool excluded = false;
    for (int k = 0; k < count && !excluded; k++) {
        char *pattern = rs_copy_string(patterns[k]);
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

static void add_folder(cli_files *files, const cli_arguments *arguments, const char *folder) {
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, NULL, alphasort);
    if (count < 0)
        add_file(files, folder);
    for (int k = 0; k < count; k++) {
        const char *name = entries[k]->d_name;
        char *path =
            strcmp(folder, ".") == 0
                ? rs_copy_string(name)
                : rs_format("%s%s%s", folder, folder[strlen(folder) - 1] == '/' ? "" : "/", name);
        struct stat file;
        if (name[0] != '.' && !is_excluded(arguments, path)) {
            if (lstat(path, &file) == 0 && S_ISDIR(file.st_mode))
                add_folder(files, arguments, path);
            else if (rs_import_reads_path(path) && stat(path, &file) == 0 && S_ISREG(file.st_mode))
                add_file(files, path);
        }
        free(path);
        free(entries[k]);
    }
    free(entries);
}

bool cli_is_folder(const char *path) {
    struct stat file;
    return stat(path, &file) == 0 && S_ISDIR(file.st_mode);
}

cli_files cli_find_files(const cli_arguments *arguments) {
    cli_files files = {0};
    for (int k = 0; k < arguments->operand_count; k++)
        if (cli_is_folder(arguments->operands[k]))
            add_folder(&files, arguments, arguments->operands[k]);
        else
            add_file(&files, arguments->operands[k]);
    return files;
}

void cli_files_clear(cli_files *files) {
    for (int k = 0; k < files->count; k++)
        free(files->paths[k]);
    free(files->paths);
}
