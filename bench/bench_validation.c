/* Every bundled Rosenbrock table on the validation set, against the best rival at each of three
 * errors. Usage: bench_validation [TABLE...], to race those tables instead of the bundled ones. */
#include <glob.h>
#include <math.h>
#include <string.h>

#include "base/bundle.h"
#include "base/memory.h"
#include "bench/rivals.h"

enum { ERRORS = 3, PROBLEMS = 5, MEASURES = 2, RIVALS_KEPT = 3 };
static const double errors[ERRORS] = {1e-3, 1e-6, 1e-9};
static const rs_work measures[MEASURES] = {RS_WORK_EVALUATIONS, RS_WORK_SECONDS};

/* These go to the smallest error whatever they cost. Of the other published tables only those go on
 * to the next error that were among the best at the last. */
static const char *const always[] = {"Rodas4", "Rodas5P", "Rodas6P"};

typedef struct {
    const char *name;
    const rival *solver; /* or NULL for a table */
    rs_method *method;
    bool ours, racing;
    double work[ERRORS][MEASURES][PROBLEMS]; /* NaN where the error is not reached */
    int failed[ERRORS];                      /* runs, on the way to that error */
} competitor;

typedef struct {
    competitor *items;
    int count;
} competitor_list;

static void enter(competitor_list *all, competitor e) {
    RS_GROW(competitor, all->items, all->count);
    e.racing = true;
    all->items[all->count++] = e;
}

static void enter_table(competitor_list *all, const char *source, bool ours) {
    rs_tableau *table = NULL;
    rs_method *method = NULL;
    rs_error error;
    if (rs_tableau_load(&table, source, NULL, &error) != RS_OK)
        printf("Left out: %s\n", error.message);
    else if (table->scheme == RS_SCHEME_ROW && !rs_method_from_table(&method, table, NULL) &&
             method->has_estimate)
        enter(all, (competitor){.name = method->table->name, .method = method, .ours = ours});
    else
        rs_method_free(method);
    rs_tableau_free(table);
}

static void enter_all(competitor_list *all, int argc, char **argv) {
    for (int k = 1; k < argc; k++)
        enter_table(all, argv[k], true);
    for (const rs_bundled *file = rs_bundle; argc < 2 && file->name; file++)
        if (file->kind == RS_BUNDLED_TABLE)
            enter_table(all, file->name, true);
    glob_t published = {0};
    if (glob("../shared/tableaus/*.json", 0, NULL, &published) != 0)
        puts("Left out: the published tables, as there is no ../shared/tableaus");
    for (size_t k = 0; k < published.gl_pathc; k++)
        enter_table(all, published.gl_pathv[k], false);
    globfree(&published);
    const rival *const solvers[] = {&rival_radau5, &rival_sundials};
    for (int k = 0; k < RS_COUNT(solvers); k++)
        if (rival_is_there(solvers[k]))
            enter(all, (competitor){.name = solvers[k]->name, .solver = solvers[k]});
}

/* The geometric mean over the problems; NaN unless the error is reached on all of them. */
static double mean(const double *work) {
    double sum = 0;
    for (int p = 0; p < PROBLEMS; p++)
        sum += log(work[p]);
    return exp(sum / PROBLEMS);
}

/* How many rivals need less. */
static int rank_of(const competitor_list *all, const competitor *e, int error, int measure) {
    const double own = mean(e->work[error][measure]);
    int rank = 0;
    for (const competitor *other = all->items; other < all->items + all->count; other++)
        rank += other->racing && !other->ours && mean(other->work[error][measure]) < own;
    return isfinite(own) ? rank : all->count;
}

/* Each competitor takes a problem in turn, so that a drift in the machine's speed falls on all. */
static void race_to(competitor_list *all, const rs_problem_list *set, int error,
                    rs_race_sweep *sweeps) {
    for (int p = 0; p < PROBLEMS; p++)
        for (int k = 0; k < all->count; k++) {
            competitor *e = &all->items[k];
            rs_race_sweep *sweep = &sweeps[k * PROBLEMS + p];
            if (!e->racing)
                continue;
            sweep->test = set->items[p];
            const rs_race_options options = {.timed = true, .smallest_error = errors[error]};
            if (e->solver)
                rival_sweep(sweep, e->solver, &options);
            else
                rs_sweep_method(sweep, e->method, &options);
            for (int m = 0; m < MEASURES; m++)
                e->work[error][m][p] = rs_sweep_work(sweep, measures[m], errors[error]);
            e->failed[error] += rs_race_reliability(sweep, 1).failed;
        }
}

static bool goes_on(const competitor_list *all, const competitor *e, int error) {
    bool named = e->ours || e->solver;
    for (int k = 0; k < RS_COUNT(always); k++)
        named |= strcmp(e->name, always[k]) == 0;
    return named || rank_of(all, e, error, 0) < RIVALS_KEPT ||
           rank_of(all, e, error, 1) < RIVALS_KEPT;
}

static void print_number(int width, int decimals, double value) {
    if (isfinite(value))
        printf(" %*.*f", width, decimals, value);
    else
        printf(" %*s", width, "-");
}

static void print_competitor(const competitor *e, int error, const competitor *const *best,
                             double envelope[MEASURES][PROBLEMS]) {
    printf("%c %-14s", e->ours ? '*' : ' ', e->name);
    for (int m = 0; m < MEASURES; m++)
        print_number(6, 2, best[m] ? mean(e->work[error][m]) / mean(best[m]->work[error][m]) : NAN);
    for (int m = 0; m < MEASURES; m++)
        print_number(6, 2, mean(e->work[error][m]) / mean(envelope[m]));
    printf(" %6d", e->failed[error]);
    for (int p = 0; p < PROBLEMS; p++) {
        print_number(9, 0, e->work[error][0][p]);
        print_number(8, 2, 1e3 * e->work[error][1][p]);
    }
    putchar('\n');
}

static void print_error(const competitor_list *all, const rs_problem_list *set, int error) {
    const competitor *best[MEASURES] = {NULL};
    double envelope[MEASURES][PROBLEMS];
    for (int m = 0; m < MEASURES; m++) {
        for (int p = 0; p < PROBLEMS; p++)
            envelope[m][p] = NAN;
        for (const competitor *e = all->items; e < all->items + all->count; e++) {
            if (!e->racing || e->ours)
                continue;
            if (rank_of(all, e, error, m) == 0)
                best[m] = e;
            for (int p = 0; p < PROBLEMS; p++)
                envelope[m][p] = fmin(envelope[m][p], e->work[error][m][p]);
        }
    }
    printf("\nError %.0e. The best rival is %s in evaluations and %s in time.\n%16s %13s %13s %6s",
           errors[error], best[0] ? best[0]->name : "none", best[1] ? best[1]->name : "none", "",
           "over the best", "over each's", "failed");
    for (int p = 0; p < PROBLEMS; p++)
        printf(" %18s", set->items[p]->name);
    printf("\n%16s  evals   time  evals   time   runs", "");
    for (int p = 0; p < PROBLEMS; p++)
        printf(" %9s %8s", "evals", "ms");
    putchar('\n');
    for (const competitor *e = all->items; e < all->items + all->count; e++)
        if (e->racing)
            print_competitor(e, error, best, envelope);
    fflush(stdout);
}

int main(int argc, char **argv) {
    rs_error problem;
    rs_problem_list set = {0};
    if (rs_open_problems(&set, "validation", NULL, &problem) != RS_OK || set.count != PROBLEMS) {
        puts(set.count ? "The validation set is incomplete." : problem.message);
        return 1;
    }
    competitor_list all = {0};
    enter_all(&all, argc, argv);
    puts("Geometric means over the five problems, for our tables (*) and their rivals: over the "
         "one\n"
         "best rival, and over each problem's own best rival. Below 1 is better.");
    rs_race_sweep *sweeps = RS_NEW(rs_race_sweep, all.count * PROBLEMS);
    bool *next = RS_NEW(bool, all.count);
    for (int error = 0; error < ERRORS; error++) {
        race_to(&all, &set, error, sweeps);
        print_error(&all, &set, error);
        for (int k = 0; k < all.count; k++)
            next[k] = all.items[k].racing && goes_on(&all, &all.items[k], error);
        for (int k = 0; k < all.count; k++)
            all.items[k].racing = next[k];
    }
    for (int k = 0; k < all.count; k++)
        rs_method_free(all.items[k].method);
    free(next);
    free(sweeps);
    free(all.items);
    rs_problem_list_clear(&set);
    return 0;
}
