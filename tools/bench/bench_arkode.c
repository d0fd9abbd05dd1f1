/* Our Newton iteration beside ARKODE's, on ARKODE's own tables and at equal tolerances. Both have
 * the same functions, Jacobians and bands. ARKODE runs with its defaults, and then with the options
 * that come nearest to our iteration.
 * Usage: bench_arkode [-v], where -v shows every run. */
#include <math.h>
#include <string.h>

#include <arkode/arkode_arkstep.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_band.h>
#include <sunlinsol/sunlinsol_dense.h>

#include "base/memory.h"
#include "integrate/problems/open.h"
#include "integrate/problems/solve.h"

typedef enum { STEPS, ITERATIONS, FACTORISATIONS, END_ERROR, FIGURES } figure;

typedef struct {
    const char *name, *problems;
    ARKODE_DIRKTableID implicit_table;
    ARKODE_ERKTableID explicit_table;
} comparison;

typedef struct {
    const char *description;
    int predictor;      /* for ARKStepSetPredictorMethod */
    bool deduces_slope; /* from the solved stage, without a new call of f */
} setting;

static const setting settings[] = {{"its defaults", 0, false},
                                   {"a predictor of variable order, and deduced slopes", 2, true}};

static const char stiff_odes[] = "prothero,parabolic,hyperbolic,hires,vanderpol,oregonator,"
                                 "prothero-stiff,pollution";
static const comparison comparisons[] = {
    {"ESDIRK324L2SA", stiff_odes, ARKODE_ESDIRK324L2SA_4_2_3, ARKODE_ERK_NONE},
    {"ESDIRK436L2SA", stiff_odes, ARKODE_ESDIRK436L2SA_6_3_4, ARKODE_ERK_NONE},
    {"ESDIRK547L2SA2", stiff_odes, ARKODE_ESDIRK547L2SA2_7_4_5, ARKODE_ERK_NONE},
    {"ARK436L2SA", "split", ARKODE_ARK436L2SA_DIRK_6_3_4, ARKODE_ARK436L2SA_ERK_6_3_4}};
static const double tolerances[] = {1e-4, 1e-6, 1e-8};
static const double goal = 1.3;

static int stiff_term(double t, N_Vector y, N_Vector out, void *data) {
    const rs_problem *problem = data;
    return problem->f(t, NV_DATA_S(y), NV_DATA_S(out), problem->data);
}

static int explicit_term(double t, N_Vector y, N_Vector out, void *data) {
    const rs_problem *problem = data;
    return problem->explicit_f(t, NV_DATA_S(y), NV_DATA_S(out), problem->data);
}

/* SUNDIALS passes a matrix of zeros, and has room above a band for pivoting. */
static int jacobian(double t, N_Vector y, N_Vector f, SUNMatrix out, void *data, N_Vector first,
                    N_Vector second, N_Vector third) {
    (void)f, (void)first, (void)second, (void)third;
    const rs_problem *problem = data;
    if (!problem->banded)
        return problem->jacobian(t, NV_DATA_S(y), SM_DATA_D(out), problem->data);
    const size_t width = (size_t)problem->lower + (size_t)problem->upper + 1;
    double *band = RS_NEW(double, width *(size_t)problem->size);
    const int status = problem->jacobian(t, NV_DATA_S(y), band, problem->data);
    for (int j = 0; j < problem->size; j++)
        memcpy(SM_COLUMN_B(out, j) - problem->upper, band + (size_t)j * width,
               width * sizeof(double));
    free(band);
    return status;
}

static double end_error(const rs_test_problem *test, const double *y) {
    double *exact = RS_NEW(double, test->problem.size);
    if (test->exact)
        test->exact(test->t_end, NULL, exact, test->problem.data);
    const double squared = rs_squared_error(
        test, y, test->exact ? exact : rs_reference_state(test, 0, rs_checkpoint_count(test) - 1));
    free(exact);
    return fmax(sqrt(squared), 1e-16);
}

/* Takes the problem and the tolerances from our solver, before that has stepped. */
static bool run_arkode(double *figures, const comparison *c, const setting *s,
                       const rs_test_problem *test, const rs_solver *ours) {
    rs_problem problem = ours->system.problem;
    const int n = problem.size;
    SUNContext context;
    SUNContext_Create(0, &context);
    N_Vector y = N_VNew_Serial(n, context);
    N_Vector absolute = N_VMake_Serial(n, ours->system.absolute, context);
    rs_initial_state(NV_DATA_S(y), test);
    SUNMatrix matrix = problem.banded ? SUNBandMatrix(n, problem.upper, problem.lower, context)
                                      : SUNDenseMatrix(n, n, context);
    SUNLinearSolver linear =
        (problem.banded ? SUNLinSol_Band : SUNLinSol_Dense)(y, matrix, context);
    void *memory = ARKStepCreate(problem.explicit_f ? explicit_term : NULL, stiff_term,
                                 test->t_start, y, context);
    ARKStepSetErrFile(memory, NULL);
    ARKStepSetTableNum(memory, c->implicit_table, c->explicit_table);
    ARKStepSVtolerances(memory, ours->system.relative, absolute);
    ARKStepSetUserData(memory, &problem);
    ARKStepSetLinearSolver(memory, linear, matrix);
    ARKStepSetJacFn(memory, jacobian);
    ARKStepSetMaxNumSteps(memory, ours->step_limit);
    /* With its limit of 7 it gives up on some runs, which could then not be compared. */
    ARKStepSetMaxErrTestFails(memory, 50);
    ARKStepSetPredictorMethod(memory, s->predictor);
    ARKStepSetDeduceImplicitRhs(memory, s->deduces_slope);
    ARKStepSetStopTime(memory, test->t_end);
    double t;
    const bool finished = ARKStepEvolve(memory, test->t_end, y, &t, ARK_NORMAL) >= 0;
    long counts[END_ERROR];
    ARKStepGetNumStepAttempts(memory, counts + STEPS);
    ARKStepGetNumNonlinSolvIters(memory, counts + ITERATIONS);
    ARKStepGetNumLinSolvSetups(memory, counts + FACTORISATIONS);
    for (figure k = 0; k < FIGURES; k++)
        figures[k] = k == END_ERROR ? end_error(test, NV_DATA_S(y)) : (double)counts[k];
    ARKStepFree(&memory);
    SUNLinSolFree(linear);
    SUNMatDestroy(matrix);
    N_VDestroy(y);
    N_VDestroy(absolute);
    SUNContext_Free(&context);
    return finished;
}

static bool run_ours(double *figures, const rs_test_problem *test, rs_solver *solver) {
    const bool finished = rs_solver_advance(solver, test->t_end, NULL) == RS_OK;
    const rs_counters *counters = rs_solver_counters(solver);
    figures[STEPS] = (double)(counters->accepted + counters->rejected);
    figures[ITERATIONS] = (double)counters->iterations;
    figures[FACTORISATIONS] = (double)counters->factorisations;
    figures[END_ERROR] = end_error(test, rs_solver_state(solver));
    return finished;
}

static rs_method_arrays arrays_of(ARKodeButcherTable table, double *matrix) {
    const int s = table->stages;
    for (int i = 0; i < s; i++)
        memcpy(matrix + i * s, table->A[i], (size_t)s * sizeof(double));
    return (rs_method_arrays){.scheme = RS_SCHEME_RK,
                              .form = RS_FORM_CLASSICAL,
                              .stages = s,
                              .stage = matrix,
                              .weights = table->b,
                              .embedded = table->d};
}

static rs_status load_method(rs_method **method, const comparison *c, rs_error *error) {
    double matrices[2][RS_MAX_STAGES * RS_MAX_STAGES];
    ARKodeButcherTable stiff = ARKodeButcherTable_LoadDIRK(c->implicit_table), other = NULL;
    const rs_method_arrays implicit_arrays = arrays_of(stiff, matrices[0]);
    rs_method_arrays arrays = implicit_arrays;
    if (c->explicit_table != ARKODE_ERK_NONE) {
        other = ARKodeButcherTable_LoadERK(c->explicit_table);
        arrays = arrays_of(other, matrices[1]);
        arrays.scheme = RS_SCHEME_ARK;
        arrays.implicit_table = &implicit_arrays;
    }
    const rs_status status = rs_method_from_arrays(method, &arrays, error);
    ARKodeButcherTable_Free(stiff);
    ARKodeButcherTable_Free(other);
    return status;
}

/* Of our figures over ARKODE's, in the runs that both finish. */
typedef struct {
    const setting *setting;
    double log_sum[FIGURES], largest[FIGURES];
    int runs, lost, lost_by_arkode;
} ratios;

static void compare_run(ratios *r, const comparison *c, const rs_method *method,
                        const rs_test_problem *test, double tolerance, bool verbose) {
    rs_solver *solver;
    double ours[FIGURES], theirs[FIGURES];
    if (rs_test_solver(&solver, method, test, tolerance, 0, NULL) != RS_OK) {
        r->lost++;
        return;
    }
    const bool they_finish = run_arkode(theirs, c, r->setting, test, solver);
    const bool we_finish = run_ours(ours, test, solver);
    rs_solver_free(solver);
    r->lost += !we_finish;
    r->lost_by_arkode += !they_finish;
    r->runs += we_finish && they_finish;
    for (figure k = 0; k < FIGURES && we_finish && they_finish; k++) {
        r->log_sum[k] += log(ours[k] / theirs[k]);
        r->largest[k] = fmax(r->largest[k], ours[k] / theirs[k]);
    }
    if (verbose)
        printf("  %-16s %.0e  %6.0f %6.0f  %7.0f %7.0f  %5.0f %5.0f  %.1e %.1e%s%s\n", test->name,
               tolerance, ours[STEPS], theirs[STEPS], ours[ITERATIONS], theirs[ITERATIONS],
               ours[FACTORISATIONS], theirs[FACTORISATIONS], ours[END_ERROR], theirs[END_ERROR],
               we_finish ? "" : "  we failed", they_finish ? "" : "  ARKODE failed");
}

static bool compare(const comparison *c, const setting *s, bool verbose) {
    rs_error error;
    rs_method *method = NULL;
    rs_problem_list list = {0};
    ratios r = {.setting = s};
    if (load_method(&method, c, &error) || rs_open_problems(&list, c->problems, NULL, &error))
        puts(error.message);
    for (int k = 0; k < list.count; k++)
        for (int n = 0; n < RS_COUNT(tolerances); n++)
            compare_run(&r, c, method, list.items[k], tolerances[n], verbose);
    printf("%-16s %4d", c->name, r.runs);
    for (figure k = 0; k < FIGURES; k++)
        printf("  %6.2f (%6.2f)", exp(r.log_sum[k] / r.runs), r.largest[k]);
    printf("  %d, %d\n", r.lost, r.lost_by_arkode);
    rs_problem_list_clear(&list);
    rs_method_free(method);
    return r.runs && !r.lost && r.log_sum[STEPS] <= r.runs * log(goal) &&
           r.log_sum[ITERATIONS] <= r.runs * log(goal);
}

int main(int argc, char **argv) {
    printf("Our figures over those of ARKODE in SUNDIALS " SUNDIALS_VERSION
           ": geometric mean (largest).\n%-16s %4s  %15s  %15s  %15s  %15s  %s\n",
           "table", "runs", "steps tried", "iterations", "factorisations", "error at end",
           "failed: we, ARKODE");
    bool met = true;
    for (const setting *s = settings; s < settings + RS_COUNT(settings); s++) {
        printf("ARKODE with %s:\n", s->description);
        for (int k = 0; k < RS_COUNT(comparisons); k++)
            met &= compare(&comparisons[k], s, argc > 1 && strcmp(argv[1], "-v") == 0);
    }
    printf("The goal of at most %g in mean steps and iterations is %s.\n", goal,
           met ? "met" : "missed");
    return !met;
}
