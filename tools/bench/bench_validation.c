/* Every bundled Rosenbrock table on the validation set, against the best rival at each of three
 * errors. Usage: bench_validation [TABLE...], to race those tables instead of the bundled ones. */
#include <math.h>

#include "base/bundle.h"
#include "base/memory.h"
#include "tools/bench/rivals.h"

enum { ERRORS = 3, PROBLEMS = 5, MEASURES = 2 };
static const double errors[ERRORS] = {1e-3, 1e-6, 1e-9};
static const rs_work measures[MEASURES] = {RS_WORK_EVALUATIONS, RS_WORK_SECONDS};

/* Published tables in ../shared, each with the number of those errors that it is raced to. The ones
 * of low order were the cheapest at 1e-3 of 37 tables, in a race without the ring modulator. */
static const struct {
    const char *file;
    int errors;
} published[] = {{"tableaus/kpp-ros3", 1},  {"tableaus/rodas3", 1},    {"faulty/kpp-rodas3-1", 1},
                 {"tableaus/ros4lstab", 1}, {"tableaus/rosshamp4", 1}, {"tableaus/grk4a", 1},
                 {"tableaus/velds4", 2},    {"tableaus/rodas4", 2},    {"tableaus/rodas42", 2},
                 {"tableaus/rodas4p2", 2},  {"tableaus/rodas5", 3},    {"tableaus/rodas5p", 3},
                 {"tableaus/rodas6p", 3}};

typedef struct {
    const char *name;
    const rival *solver; /* or NULL for a table */
    rs_method *method;
    bool ours;
    int errors; /* how many of them it is raced to */
    rs_race_sweep sweeps[PROBLEMS];
    double work[ERRORS][MEASURES][PROBLEMS]; /* NaN where the error is not reached */
} competitor;

typedef struct {
    competitor *items;
    int count;
} competitor_list;

static void enter(competitor_list *all, competitor e) {
    RS_GROW(competitor, all->items, all->count);
    all->items[all->count++] = e;
}

/* `count` is 0 for one of ours, which goes to the smallest error if its order is at least 5. */
static void enter_table(competitor_list *all, const char *source, int count) {
    rs_tableau *table = NULL;
    rs_method *method = NULL;
    rs_error error;
    if (rs_tableau_load(&table, source, NULL, &error) != RS_OK)
        printf("Left out: %s\n", error.message);
    else if (table->scheme == RS_SCHEME_ROW && !rs_method_from_table(&method, table, NULL) &&
             method->has_estimate)
        enter(all,
              (competitor){.name = method->table->name,
                           .method = method,
                           .ours = !count,
                           .errors = count ? count : ERRORS - (rs_method_orders(method).ode < 5)});
    else
        rs_method_free(method);
    rs_tableau_free(table);
}

static void enter_all(competitor_list *all, int argc, char **argv) {
    for (int k = 1; k < argc; k++)
        enter_table(all, argv[k], 0);
    for (const rs_bundled *file = rs_bundle; argc < 2 && file->name; file++)
        if (file->kind == RS_BUNDLED_TABLE)
            enter_table(all, file->name, 0);
    for (int k = 0; k < RS_COUNT(published); k++) {
        char *path = rs_format("../shared/%s.json", published[k].file);
        enter_table(all, path, published[k].errors);
        free(path);
    }
    const rival *const solvers[] = {&rival_radau5, &rival_sundials};
    for (int k = 0; k < RS_COUNT(solvers); k++)
        if (rival_is_there(solvers[k]))
            enter(all,
                  (competitor){.name = solvers[k]->name, .solver = solvers[k], .errors = ERRORS});
}

/* The geometric mean over the problems; NaN unless the error is reached on all of them. */
static double mean(const double *work) {
    double sum = 0;
    for (int p = 0; p < PROBLEMS; p++)
        sum += log(work[p]);
    return exp(sum / PROBLEMS);
}

/* The competitors take each problem in turn, so that a drift in the machine's speed falls on all.
 * Each sweep goes on from where the last error left it. */
static void race_to(const competitor_list *all, const rs_problem_list *set, int error) {
    const rs_race_options options = {.timed = true, .smallest_error = errors[error]};
    for (int p = 0; p < PROBLEMS; p++)
        for (competitor *e = all->items; e < all->items + all->count; e++) {
            rs_race_sweep *sweep = &e->sweeps[p];
            sweep->test = set->items[p];
            if (error >= e->errors)
                continue;
            if (e->solver)
                rival_sweep(sweep, e->solver, &options);
            else
                rs_sweep_method(sweep, e->method, &options);
        }
}

/* Only after all the runs, since a tighter tolerance may reach a large error more cheaply. */
static void read_work(competitor *e, int error) {
    for (int p = 0; p < PROBLEMS; p++)
        for (int m = 0; m < MEASURES; m++)
            e->work[error][m][p] = rs_sweep_work(&e->sweeps[p], measures[m], errors[error]);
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
    printf(" %6d", rs_race_reliability(e->sweeps, PROBLEMS).failed);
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
            if (error >= e->errors || e->ours)
                continue;
            if (mean(e->work[error][m]) < (best[m] ? mean(best[m]->work[error][m]) : INFINITY))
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
        if (error < e->errors)
            print_competitor(e, error, best, envelope);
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
    fflush(stdout);
    for (int error = 0; error < ERRORS; error++)
        race_to(&all, &set, error);
    for (int error = 0; error < ERRORS; error++) {
        for (int k = 0; k < all.count; k++)
            read_work(&all.items[k], error);
        print_error(&all, &set, error);
    }
    for (int k = 0; k < all.count; k++)
        rs_method_free(all.items[k].method);
    free(all.items);
    rs_problem_list_clear(&set);
    return 0;
}
