/* Processor time for each refined table, and the tables' quality: this checkout's command against
 * an earlier release's, on the same command lines, seed by seed in turn. `make bench-release`
 * builds both and names them in the environment. */
#include <fcntl.h>
#include <math.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"
#include "derive/checkpoint.h"
#include "rowsmith/audit.h"

enum { SEEDS = 10, SIDES = 2 };

extern char **environ;

typedef struct {
    double seconds, log_norms, log_scores, best_score;
    int refined, passed;
} totals;

/* The processor time that the search took, or NaN if it did not run. */
static double run_search(char *command, char *recipe, char *starts, int seed, char *checkpoint) {
    char number[16];
    snprintf(number, sizeof number, "%d", seed);
    char *const arguments[] = {command, "derive",   recipe, "--threads",    "1",        "--seed",
                               number,  "--starts", starts, "--checkpoint", checkpoint, NULL};
    posix_spawn_file_actions_t silence;
    posix_spawn_file_actions_init(&silence);
    posix_spawn_file_actions_addopen(&silence, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_adddup2(&silence, STDOUT_FILENO, STDERR_FILENO);
    pid_t child;
    int status;
    struct rusage usage;
    const bool ran = posix_spawn(&child, command, &silence, NULL, arguments, environ) == 0 &&
                     wait4(child, &status, 0, &usage) == child && WIFEXITED(status) &&
                     WEXITSTATUS(status) <= 1;
    posix_spawn_file_actions_destroy(&silence);
    return ran ? (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
                     1e-6 * (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec)
               : NAN;
}

static void add_tables(totals *sum, const char *checkpoint) {
    rs_search_log searched = {0};
    rs_checkpoint_read(&searched, checkpoint, NULL);
    for (const rs_record *record = searched.records; record < searched.records + searched.count;
         record++) {
        rs_tableau *table = NULL;
        rs_report *report = NULL;
        sum->refined += record->start.outcome >= RS_START_REJECTED;
        if (record->table && rs_record_table(&table, record, NULL) == RS_OK &&
            rs_check(&report, table, NULL, NULL) == RS_OK) {
            sum->passed++;
            sum->log_norms += log(rs_report_summary(report)->error_norm);
            sum->log_scores += log(record->start.score);
            sum->best_score = fmin(sum->best_score, record->start.score);
        }
        rs_report_free(report);
        rs_tableau_free(table);
    }
    rs_search_log_clear(&searched);
}

static bool compare(char *const commands[SIDES], char *recipe, char *starts) {
    static const char *const names[SIDES] = {"earlier", "current"};
    totals sums[SIDES] = {{.best_score = INFINITY}, {.best_score = INFINITY}};
    char *checkpoint = rs_format("%s-bench.jsonl", commands[1]);
    for (int seed = 1; seed <= SEEDS; seed++)
        for (int side = 0; side < SIDES; side++) {
            unlink(checkpoint);
            sums[side].seconds += run_search(commands[side], recipe, starts, seed, checkpoint);
            add_tables(&sums[side], checkpoint);
        }
    unlink(checkpoint);
    free(checkpoint);
    printf("%s, %s starts for each of the seeds 1 to %d; the means are geometric, of the tables "
           "that passed\n",
           recipe, starts, SEEDS);
    printf("%-8s %8s %8s %7s %10s %11s %11s %11s\n", "", "CPU s", "refined", "passed", "s a table",
           "error norm", "mean score", "best score");
    for (int side = 0; side < SIDES; side++) {
        const totals *t = &sums[side];
        printf("%-8s %8.1f %8d %7d %10.2f %11.3g %11.3g %11.3g\n", names[side], t->seconds,
               t->refined, t->passed, t->seconds / t->refined, exp(t->log_norms / t->passed),
               exp(t->log_scores / t->passed), t->best_score);
    }
    printf("%.1f times less processor time for each refined table (target: 3)\n\n",
           sums[0].seconds / sums[0].refined / (sums[1].seconds / sums[1].refined));
    fflush(stdout);
    return isfinite(sums[0].seconds + sums[1].seconds);
}

int main(void) {
    char *const commands[SIDES] = {getenv("ROWSMITH_EARLIER"), getenv("ROWSMITH_CURRENT")};
    if (!commands[0] || !commands[1] || access(commands[0], X_OK) != 0) {
        puts("Left out: run `make bench-release` in a checkout that has git's history.");
        return 0;
    }
    return !(compare(commands, "rodas6p", "5") && compare(commands, "smith6p", "400"));
}
