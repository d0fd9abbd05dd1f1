#include "integrate/problems/reference.h"

#include <math.h>
#include <stdatomic.h>
#include <string.h>

#include "base/bundle.h"
#include "base/memory.h"
#include "base/tasks.h"
#include "integrate/problems/solve.h"

/* The second method runs at ten times the first one's tolerance, so that their distance is mostly
 * its own error and overstates that of the first. */
static const char *const method_names[2] = {"smith6p", "smith6p19"};
static const double least_tolerance = 1e-14;

/* A run may cost this many times the stages of its reference. */
enum { WORK_OVER_REFERENCE = 10, MOST_VALUES = 1 << 26 };

static size_t solution_length(const rs_test_problem *test) {
    return (size_t)rs_checkpoint_count(test) * (size_t)test->problem.size;
}

int rs_solve_to_checkpoints(double *states, rs_solver *solver, const rs_test_problem *test,
                            int case_index, rs_error *error) {
    const int count = rs_checkpoint_count(test), each = count / rs_interval_count(test);
    const size_t size = (size_t)test->problem.size;
    for (int k = 0; k < count; k++) {
        if ((k % each == 0 && rs_enter_interval(solver, test, case_index, k / each, error)) ||
            rs_solver_advance(solver, rs_checkpoint(test, k), error))
            return k;
        memcpy(states + (size_t)k * size, rs_solver_state(solver), size * sizeof(double));
    }
    return count;
}

/* With our controller, and absolute tolerances that fall with the relative one. */
static rs_status new_solver(rs_solver **solver, const rs_method *method, rs_test_problem test,
                            double tolerance, rs_error *error) {
    test.absolute = test.first_steps = NULL;
    test.kpp_controller = false;
    return rs_test_solver(solver, method, &test, tolerance, 0, error);
}

static bool solve(double *states, const rs_method *method, rs_test_problem *test, int case_index,
                  double tolerance, rs_error *error) {
    rs_solver *solver;
    if (new_solver(&solver, method, *test, tolerance, error) != RS_OK)
        return false;
    const int reached = rs_solve_to_checkpoints(states, solver, test, case_index, error);
    test->stage_limit =
        FLINT_MAX(test->stage_limit, WORK_OVER_REFERENCE * rs_solver_counters(solver)->stages);
    rs_solver_free(solver);
    return reached == rs_checkpoint_count(test);
}

double rs_solution_distance(const rs_test_problem *test, const double *states,
                            const double *truth) {
    const size_t count = (size_t)rs_checkpoint_count(test), size = (size_t)test->problem.size;
    double sum = 0;
    for (size_t k = 0; k < count; k++)
        sum += rs_squared_error(test, states + k * size, truth + k * size);
    return sqrt(sum / (double)count);
}

/* From the bundle, so that a file of the same name cannot take its place. */
static rs_status load_method(rs_method **method, const char *name, rs_error *error) {
    const rs_bundled *entry = rs_bundle;
    while (entry->name && (entry->kind != RS_BUNDLED_TABLE || strcmp(entry->name, name) != 0))
        entry++;
    if (!entry->name)
        return rs_fail(error, RS_NOT_FOUND, "the table %s is not bundled", name);
    rs_tableau *table = NULL;
    rs_status status =
        rs_tableau_load_text(&table, entry->text, strlen(entry->text), name, NULL, error);
    if (status == RS_OK)
        status = rs_method_from_table(method, table, error);
    rs_tableau_free(table);
    return status;
}

int rs_rough_solution(double **states, const rs_test_problem *test, int case_index) {
    enum { STEP_LIMIT = 20000 };
    rs_test_problem rough = *test;
    rough.problem.jacobian = rough.problem.time_derivative = NULL;
    rs_method *method = NULL;
    rs_solver *solver = NULL;
    int reached = 0;
    *states = NULL;
    if (solution_length(test) <= MOST_VALUES &&
        load_method(&method, method_names[0], NULL) == RS_OK &&
        new_solver(&solver, method, rough, 1e-4, NULL) == RS_OK) {
        *states = RS_NEW(double, solution_length(test));
        solver->step_limit = STEP_LIMIT;
        reached = rs_solve_to_checkpoints(*states, solver, test, case_index, NULL);
    }
    rs_solver_free(solver);
    rs_method_free(method);
    return reached;
}

/* Keeps in `best` the solution on which the two methods came closest. */
static rs_status solve_case(double *best, rs_test_problem *test, int case_index,
                            rs_method *const *methods, rs_error *error) {
    const size_t length = solution_length(test);
    double *first = RS_NEW(double, 2 * length), *second = first + length, least = INFINITY;
    double tolerance = fmax(fmin(1e-3 * test->tightest, 1e-7), 10 * least_tolerance);
    double lowest = least_tolerance;
    for (bool again = true; again;) {
        const bool solved = solve(first, methods[0], test, case_index, tolerance, error) &&
                            solve(second, methods[1], test, case_index, 10 * tolerance, error);
        const double distance = solved ? rs_solution_distance(test, second, first) : NAN;
        again = distance > test->tightest / 100 && tolerance > lowest;
        if (distance < least) {
            least = distance;
            memcpy(best, first, length * sizeof(double));
        }
        /* Round-off in f, or an index above 1, may put the first tolerance out of reach. */
        if (!solved && !isfinite(least) && 100 * tolerance <= 1e-3 * test->loosest) {
            lowest = tolerance *= 100;
            again = true;
        } else {
            tolerance = fmax(tolerance / 30, lowest);
        }
    }
    free(first);
    test->reference_error = fmax(test->reference_error, least);
    if (least <= test->loosest / 100)
        return RS_OK;
    if (isfinite(least))
        return rs_fail(error, RS_BAD_INPUT,
                       "two methods differ by %.1e at the tightest tolerances; the solution is too "
                       "sensitive over this span of time, or f is not smooth",
                       least);
    return RS_BAD_INPUT;
}

typedef struct {
    double error;
    long stage_limit;
    char *failure; /* or NULL */
} solved_case;

typedef struct {
    const rs_test_problem *test;
    const rs_problem_options *options;
    rs_method *methods[2];
    double *states;
    solved_case *cases;
    atomic_int done, first_failure;
} solving;

/* One failure ends the work, unless the cases are cells. */
static void solve_numbered_case(void *context, int number) {
    solving *s = context;
    if (number > s->first_failure)
        return;
    rs_test_problem test = *s->test;
    rs_error error;
    rs_problem_lock(&test);
    const rs_status status = solve_case(s->states + solution_length(&test) * (size_t)number, &test,
                                        number, s->methods, &error);
    rs_problem_unlock(&test);
    s->cases[number] = (solved_case){test.reference_error, test.stage_limit,
                                     status == RS_OK ? NULL : rs_copy_string(error.message)};
    if (status != RS_OK && !test.cells)
        s->first_failure = number;
    s->done++;
}

static bool should_stop(void *context) {
    const solving *s = context;
    return rs_opening_stopped(s->options, s->done, rs_case_count(s->test));
}

/* The error of cells is their mean, as that of a run is. */
static rs_status gather(rs_test_problem *test, const solved_case *cases, rs_error *error) {
    rs_cells *cells = test->cells;
    int failed = -1, solved = 0;
    double sum = 0, largest = 0;
    for (int k = 0; k < rs_case_count(test); k++) {
        if (cases[k].failure) {
            failed = failed < 0 ? k : failed;
            continue;
        }
        solved++;
        sum += cases[k].error;
        largest = fmax(largest, cases[k].error);
        test->stage_limit = FLINT_MAX(test->stage_limit, cases[k].stage_limit);
        if (cells)
            rs_cell_list_add(&cells->usable, k);
    }
    test->reference_error = cells && solved ? sum / solved : largest;
    if (failed < 0)
        return RS_OK;
    if (!cells)
        return rs_fail(error, RS_BAD_INPUT, "no reference solution for case %d: %s", failed,
                       cases[failed].failure);
    if (!solved)
        return rs_fail(error, RS_BAD_INPUT, "no reference solution for any cell; in %s: %s",
                       cells->names[failed], cases[failed].failure);
    rs_text_printf(&cells->remarks,
                   "Cells left out because they have no reference solution: %d, such as %s: %s\n",
                   cells->count - solved, cells->names[failed], cases[failed].failure);
    return RS_OK;
}

rs_status rs_compute_reference(double **states, rs_test_problem *test,
                               const rs_problem_options *options, rs_error *error) {
    const size_t length = solution_length(test);
    const int cases = rs_case_count(test);
    if (length > (size_t)(MOST_VALUES / cases))
        return rs_fail(error, RS_BAD_INPUT,
                       "its reference solution would have more values than the limit of %d",
                       MOST_VALUES);
    test->reference = *states = RS_NEW(double, length *(size_t)cases);
    solving s = {test, options, .states = *states, .cases = RS_NEW(solved_case, cases),
                 .first_failure = cases};
    const rs_task_options tasks = {FLINT_MAX(options->threads, 1), should_stop, &s};
    rs_status status = RS_OK;
    for (int k = 0; k < 2 && status == RS_OK; k++)
        status = load_method(&s.methods[k], method_names[k], error);
    if (status == RS_OK)
        status = rs_run_tasks(solve_numbered_case, &s, cases, &tasks)
                     ? gather(test, s.cases, error)
                     : rs_fail(error, RS_INTERRUPTED, "stopped while solving for the reference");
    for (int k = 0; k < cases; k++)
        free(s.cases[k].failure);
    free(s.cases);
    rs_method_free(s.methods[0]);
    rs_method_free(s.methods[1]);
    return status;
}
