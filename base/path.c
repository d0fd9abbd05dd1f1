#include "base/path.h"

#include <fnmatch.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"

char *rs_path_folder(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? rs_format("%.*s", slash == path ? 1 : (int)(slash - path), path)
                 : rs_copy_string(".");
}

static char *with_real_folder(const char *path) {
    char *folder = rs_path_folder(path), *real = realpath(folder, NULL);
    const char *slash = strrchr(path, '/');
    char *result = real ? rs_format("%s/%s", real[1] ? real : "", slash ? slash + 1 : path)
                        : rs_copy_string(path);
    free(real);
    free(folder);
    return result;
}

char *rs_path_target(const char *path) {
    enum { MOST_LINKS = 40 }; /* as in Linux; opening a longer chain reports the loop */
    char *target = with_real_folder(path), link[PATH_MAX];
    for (int k = 0; k < MOST_LINKS && !rs_path_is_descriptor(target); k++) {
        const int length = (int)readlink(target, link, sizeof link);
        if (length <= 0)
            break;
        char *folder = rs_path_folder(target);
        char *next = link[0] == '/' ? rs_format("%.*s", length, link)
                                    : rs_format("%s/%.*s", folder, length, link);
        free(target);
        target = with_real_folder(next);
        free(next);
        free(folder);
    }
    return target;
}

bool rs_path_is_descriptor(const char *target) {
    return fnmatch("/proc/*/fd/[0-9]*", target, 0) == 0 ||
           fnmatch("/dev/fd/[0-9]*", target, 0) == 0;
}

int rs_path_own_descriptor(const char *target) {
    char *own = realpath("/dev/fd", NULL), *folder = rs_path_folder(target), *end;
    const bool ours = own && strcmp(own, folder) == 0 && rs_path_is_descriptor(target);
    free(own);
    free(folder);
    if (!ours)
        return -1;
    const long number = strtol(strrchr(target, '/') + 1, &end, 10);
    return *end || number > INT_MAX ? -1 : (int)number;
}

bool rs_path_same_file(const char *first, const char *second) {
    struct stat one, other;
    if (stat(first, &one) == 0)
        return S_ISREG(one.st_mode) && stat(second, &other) == 0 && one.st_dev == other.st_dev &&
               one.st_ino == other.st_ino;
    char *first_target = rs_path_target(first), *second_target = rs_path_target(second);
    const bool same = strcmp(first_target, second_target) == 0;
    free(first_target);
    free(second_target);
    return same;
}
