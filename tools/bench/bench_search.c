/* The search on the rodas6p recipe: our Levenberg-Marquardt against cminpack, the cost of an
 * iteration against its linear algebra, and two threads against one. */
#include <cblas.h>
#include <lapacke.h>
#include <stdio.h>

#include "base/clock.h"
#include "base/memory.h"
#include "base/random.h"
#include "derive/scoring.h"

enum { TABLES = 5, DIGITS = 100, TARGET_RATIO = 20, THREAD_STARTS = 40 };

static bool past(const void *deadline) {
    return rs_thread_seconds() > *(const double *)deadline;
}

static void fill_randomly(double *x, int count, rs_random *random) {
    for (int k = 0; k < count; k++)
        x[k] = 0.05 + 0.15 * rs_random_normal(random);
}

/* From random starts, with the search's own settings, so rejected steps are paid for. */
static double seconds_per_iteration(const rs_least_squares *problem, rs_minimiser *solver,
                                    rs_solve_options options, rs_random *random, double seconds) {
    double *x = RS_NEW(double, problem->unknowns);
    const double began = rs_thread_seconds(), deadline = began + seconds;
    options.cancelled = past;
    options.cancel_context = &deadline;
    int iterations = 0;
    while (!past(&deadline)) {
        fill_randomly(x, problem->unknowns, random);
        iterations += solver(x, problem, &options).iterations;
    }
    free(x);
    return (rs_thread_seconds() - began) / iterations;
}

typedef struct {
    double residuals, jacobian, algebra, iteration;
} seconds_each;

static void add_parts(seconds_each *spent, const rs_least_squares *p, rs_random *random) {
    enum { REPEATS = 500 };
    const int m = p->rows;
    double *gram = RS_NEW(double, m *m + m + p->unknowns), *residuals = gram + m * m;
    double *x = residuals + m;
    fill_randomly(x, p->unknowns, random);
    for (int k = 0; k < REPEATS; k++) {
        const double began = rs_thread_seconds();
        p->residuals(p->context, residuals, x);
        const double evaluated = rs_thread_seconds();
        const double *jacobian = p->jacobian(p->context);
        const double differentiated = rs_thread_seconds();
        cblas_dsyrk(CblasColMajor, CblasLower, CblasTrans, m, p->unknowns, 1, jacobian, p->stride,
                    0, gram, m);
        for (int i = 0; i < m; i++)
            gram[i * (m + 1)] = 2 * gram[i * (m + 1)] + 1;
        LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', m, gram, m);
        spent->residuals += (evaluated - began) / REPEATS;
        spent->jacobian += (differentiated - evaluated) / REPEATS;
        spent->algebra += (rs_thread_seconds() - differentiated) / REPEATS;
    }
    free(gram);
}

/* In turns, since a shared machine's speed drifts by a quarter within seconds. */
static void print_parts(const rs_least_squares *p, rs_solve_options options) {
    enum { TURNS = 30 };
    rs_random random = rs_random_stream(0, 0);
    seconds_each spent = {0};
    for (int turn = 0; turn < TURNS; turn++) {
        spent.iteration += seconds_per_iteration(p, rs_solve_lm, options, &random, 0.3);
        add_parts(&spent, p, &random);
    }
    printf("%d x %d: residuals %.3f ms, Jacobian %.3f ms, syrk + Cholesky %.3f ms\n", p->rows,
           p->unknowns, 1e3 * spent.residuals / TURNS, 1e3 * spent.jacobian / TURNS,
           1e3 * spent.algebra / TURNS);
    printf("an iteration costs %.2f times its syrk + Cholesky (target: at most 1.5)\n\n",
           spent.iteration / spent.algebra);
}

/* Runs starts until TABLES are confirmed or the time is up. Returns how many. */
static int find_tables(double *seconds, const rs_recipe *recipe, rs_minimiser *solver) {
    const double began = rs_thread_seconds(), deadline = began + *seconds;
    rs_search_workspace workspace;
    rs_scorer *scorer;
    rs_search_workspace_init(&workspace, recipe, RS_SOLVER_LM_PLAIN, past, &deadline);
    workspace.solver = solver;
    rs_scorer_new(&scorer, recipe, NULL);
    int found = 0;
    for (int number = 0; found < TABLES && !past(&deadline); number++) {
        rs_start start = rs_run_start(&workspace, 0, number, DIGITS);
        rs_text remark = {0};
        if (start.table)
            rs_score_start(scorer, &start, &remark, &(rs_plan){.digits = DIGITS});
        found += start.outcome == RS_START_FOUND;
        rs_text_clear(&remark);
        rs_tableau_free(start.table);
        free(start.reason);
    }
    rs_scorer_free(scorer);
    rs_search_workspace_clear(&workspace);
    *seconds = rs_thread_seconds() - began;
    return found;
}

static void compare_solvers(const rs_recipe *recipe) {
    static const char *const names[] = {"lm-plain", "lmder", "lmdif"};
    rs_minimiser *const solvers[] = {rs_solve_lm, rs_solve_lmder, rs_solve_lmdif};
    rs_search_workspace workspace;
    rs_search_workspace_init(&workspace, recipe, RS_SOLVER_LM_PLAIN, NULL, NULL);
    const rs_least_squares *problem = rs_objective_problem(workspace.plain[RS_PHASE_MAIN], 0);
    print_parts(problem, workspace.options);
    printf("%-8s %14s %8s %10s %16s\n", "solver", "ms/iteration", "tables", "seconds",
           "a table, ratio");
    double ours = 0;
    for (int k = 0; k < RS_COUNT(solvers); k++) {
        rs_random random = rs_random_stream(0, 0);
        const double iteration =
            seconds_per_iteration(problem, solvers[k], workspace.options, &random, 2);
        double seconds = k ? 1.25 * TARGET_RATIO * ours : 600;
        const int found = find_tables(&seconds, recipe, solvers[k]);
        const double each = seconds / (found ? found : 1);
        ours = k ? ours : each;
        printf("%-8s %14.3f %8d %10.1f %13s%3.0f\n", names[k], 1e3 * iteration, found, seconds,
               found ? "" : "over ", each / ours);
        fflush(stdout);
    }
    rs_search_workspace_clear(&workspace);
}

static double seconds_to_derive(const rs_recipe *recipe, rs_derive_options options) {
    const double began = rs_wall_seconds();
    rs_tableau *table;
    rs_derive(&table, recipe, &options, NULL);
    rs_tableau_free(table);
    return rs_wall_seconds() - began;
}

static void compare_threads(const rs_recipe *recipe) {
    /* One thread between two runs of two, so that a drift in the machine's speed cancels. */
    double seconds[3];
    for (int k = 0; k < RS_COUNT(seconds); k++)
        seconds[k] = seconds_to_derive(recipe, (rs_derive_options){.threads = k == 1 ? 1 : 2,
                                                                   .solver = RS_SOLVER_LM_PLAIN,
                                                                   .starts = THREAD_STARTS});
    const double one = seconds[1], two = (seconds[0] + seconds[2]) / 2;
    printf("\n%d starts: %.1f s on one thread, %.1f s on two: %.2f times as fast (target: 1.8)\n",
           THREAD_STARTS, one, two, one / two);
}

int main(void) {
    rs_recipe *recipe;
    rs_error error;
    if (rs_recipe_load(&recipe, "rodas6p", &error) != RS_OK) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }
    openblas_set_num_threads(1);
    printf("The rodas6p recipe on one thread, in processor time\n\n");
    compare_solvers(recipe);
    compare_threads(recipe);
    rs_recipe_free(recipe);
    return 0;
}
