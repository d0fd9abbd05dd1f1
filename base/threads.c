#define _GNU_SOURCE /* NOLINT: sched_getaffinity needs it */
#include "base/threads.h"

#include <cblas.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"

/* The first two integers of a file. Each is 0 if it is absent or a word, such as "max". */
static void read_integers(long values[2], const char *folder, const char *name) {
    char *path = rs_format("%s/%s", folder, name), line[64] = "", *end;
    FILE *file = fopen(path, "re");
    if (file && !fgets(line, sizeof line, file))
        line[0] = '\0';
    values[0] = strtol(line, &end, 10);
    values[1] = strtol(end, NULL, 10);
    if (file)
        fclose(file);
    free(path);
}

static int lesser_limit(int a, int b) {
    return a > 0 && (b <= 0 || a < b) ? a : b;
}

static int quota_of(const char *folder) {
    enum { MOST = 1 << 20 };
    long limit[2]; /* microseconds of processor time in a period, and the period */
    read_integers(limit, folder, "cpu.max");
    if (limit[0] <= 0) {
        long period[2];
        read_integers(limit, folder, "cpu.cfs_quota_us");
        read_integers(period, folder, "cpu.cfs_period_us");
        limit[1] = period[0];
    }
    if (limit[0] <= 0 || limit[1] <= 0 || limit[0] / limit[1] > MOST)
        return 0;
    return (int)((limit[0] - 1) / limit[1] + 1);
}

/* Shortens `group` to each of its ancestors in turn. */
static int least_quota(const char *root, const char *controllers, char *group) {
    int least = 0;
    for (char *end = group + strcspn(group, "\n"); end; end = strrchr(group, '/')) {
        *end = '\0';
        char *folder = rs_format("%s/%s%s", root, controllers, group);
        least = lesser_limit(least, quota_of(folder));
        free(folder);
    }
    return least;
}

int rs_cgroup_processors(const char *membership, const char *root) {
    FILE *file = fopen(membership, "re");
    if (!file)
        return 0;
    int least = 0;
    char *line = NULL;
    /* Each line is number:controllers:group, and version 2 names no controllers. */
    for (size_t room = 0; getline(&line, &room, file) > 0;) {
        char *controllers = strchr(line, ':');
        char *group = controllers ? strchr(controllers + 1, ':') : NULL;
        if (group) {
            *group = '\0';
            least = lesser_limit(least, least_quota(root, controllers + 1, group + 1));
        }
    }
    free(line);
    fclose(file);
    return least;
}

int rs_available_processors(void) {
    int count = (int)sysconf(_SC_NPROCESSORS_ONLN);
#ifdef __linux__
    cpu_set_t allowed[16]; /* room for 16,384 processors */
    if (sched_getaffinity(0, sizeof allowed, allowed) == 0)
        count = CPU_COUNT_S(sizeof allowed, allowed);
#endif
    count = lesser_limit(count, rs_cgroup_processors("/proc/self/cgroup", "/sys/fs/cgroup"));
    return count > 0 ? count : 1;
}

void rs_use_serial_blas(void) {
    openblas_set_num_threads(1);
}
