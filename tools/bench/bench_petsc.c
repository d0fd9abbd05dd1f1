/* Our tables against PETSc's own, all inside PETSc's TSROSW with its step-size control, and so
 * without the term in f_t. Usage: bench_petsc [PROBLEMS [TABLE...]] */
#include <math.h>
#include <petscts.h>

#include "base/memory.h"
#include "report/race_text.h"
#include "tableau/values.h"
#include "tools/bench/rivals.h"

enum { MOST_STAGES = 7, MOST_UNKNOWNS = 100, STAGE_LIMIT = 40000 };

/* All of order 3 or 4 in PETSc 3.18. The first is its default. */
static const char *const own_tables[] = {"ra34pw2",    "ra3pw",       "rodas3",      "sandu3",
                                         "grk4t",      "shamp4",      "veldd4",      "4l",
                                         "assp3p3s1c", "lassp3p4s2c", "llssp3p4s2c", "ark3"};

static const char *current_table; /* a rival has no context of its own */

typedef struct {
    rival_run *r;
    const rs_problem *problem;
    double *mass, *f, *moved; /* M in full, and two vectors */
} equations;

/* M y' - f */
static PetscErrorCode residual(TS ts, PetscReal t, Vec u, Vec slope, Vec result, void *context) {
    (void)ts;
    const equations *e = context;
    const int n = e->problem->size;
    const PetscScalar *y, *dy;
    PetscScalar *out;
    PetscCall(VecGetArrayRead(u, &y));
    PetscCall(VecGetArrayRead(slope, &dy));
    PetscCall(VecGetArray(result, &out));
    const bool failed = e->problem->f(t, y, e->f, e->r->data) != 0;
    for (int i = 0; i < n; i++) {
        out[i] = failed ? NAN : -e->f[i];
        for (int j = 0; j < n; j++)
            out[i] += e->mass[i + j * n] * dy[j];
    }
    e->r->run.work[RS_WORK_STAGES]++;
    e->r->run.work[RS_WORK_EVALUATIONS]++;
    PetscCall(VecRestoreArray(result, &out));
    PetscCall(VecRestoreArrayRead(slope, &dy));
    return VecRestoreArrayRead(u, &y);
}

static void central_differences(double *jacobian, const equations *e, double t, const double *y) {
    const int n = e->problem->size;
    memcpy(e->moved, y, (size_t)n * sizeof(double));
    for (int j = 0; j < n; j++) {
        const double step = 1e-6 * (fabs(y[j]) + rs_component_scale(e->r->test, j));
        for (int sign = -1; sign <= 1; sign += 2) {
            e->moved[j] = y[j] + sign * step;
            e->problem->f(t, e->moved, e->f, e->r->data);
            for (int i = 0; i < n; i++)
                jacobian[i + j * n] += sign * e->f[i] / (2 * step);
        }
        e->moved[j] = y[j];
    }
}

/* shift M - J */
static PetscErrorCode jacobian(TS ts, PetscReal t, Vec u, Vec slope, PetscReal shift, Mat matrix,
                               Mat same, void *context) {
    (void)ts, (void)slope, (void)same;
    const equations *e = context;
    const int n = e->problem->size;
    const PetscScalar *y;
    PetscScalar *out;
    PetscCall(MatZeroEntries(matrix));
    PetscCall(VecGetArrayRead(u, &y));
    PetscCall(MatDenseGetArray(matrix, &out));
    if (e->problem->jacobian)
        e->problem->jacobian(t, y, out, e->r->data);
    else
        central_differences(out, e, t, y);
    for (int k = 0; k < n * n; k++)
        out[k] = shift * e->mass[k] - out[k];
    PetscCall(MatDenseRestoreArray(matrix, &out));
    return VecRestoreArrayRead(u, &y);
}

/* Few of PETSc's tables can interpolate, so every run ends a step at each checkpoint. */
static rs_status advance(TS ts, Vec u, rival_run *r, double t, double end) {
    while (t < end) {
        const double before = t,
                     stop = r->test->exact ? end : rs_checkpoint(r->test, r->checkpoint);
        PetscReal step;
        TSGetTimeStep(ts, &step);
        TSSetTimeStep(ts, fmin(step, stop - t));
        TSConvergedReason reason;
        if (TSStep(ts) || TSGetConvergedReason(ts, &reason) || reason < 0)
            return RS_STEP_UNDERFLOW;
        TSGetTime(ts, &t);
        if (stop - t <= 1e-13 * fabs(stop)) {
            t = stop;
            TSSetTime(ts, t);
            if (step > stop - before)
                TSSetTimeStep(ts, step);
        }
        const PetscScalar *y;
        VecGetArrayRead(u, &y);
        rival_score_step(r, before, t, y);
        for (double time; rival_passed_checkpoint(&time, r, t);)
            rival_score_checkpoint(r, y);
        VecRestoreArrayRead(u, &y);
        r->run.accepted++;
        if (r->run.work[RS_WORK_STAGES] > STAGE_LIMIT)
            return RS_STEP_LIMIT;
    }
    return RS_OK;
}

static PetscErrorCode solve(equations *e) {
    rival_run *r = e->r;
    const rs_test_problem *test = r->test;
    const int n = e->problem->size;
    TS ts;
    Vec u, absolute;
    Mat matrix;
    PetscScalar *y;
    PetscCall(MatCreateSeqDense(PETSC_COMM_SELF, n, n, NULL, &matrix));
    PetscCall(MatCreateVecs(matrix, &u, &absolute));
    PetscCall(VecGetArray(u, &y));
    rs_initial_state(y, test);
    PetscCall(VecRestoreArray(u, &y));
    for (int i = 0; i < n; i++)
        PetscCall(VecSetValue(absolute, i, rs_absolute_tolerance(test, i, r->run.tolerance),
                              INSERT_VALUES));
    PetscCall(TSCreate(PETSC_COMM_SELF, &ts));
    PetscCall(TSSetIFunction(ts, NULL, residual, e));
    PetscCall(TSSetIJacobian(ts, matrix, matrix, jacobian, e));
    PetscCall(TSSetType(ts, TSROSW));
    PetscCall(TSSetFromOptions(ts));
    PetscCall(TSRosWSetType(ts, current_table));
    PetscCall(TSSetTolerances(ts, 0, absolute, r->run.tolerance, NULL));
    PetscCall(TSSetTime(ts, test->t_start));
    PetscCall(TSSetTimeStep(ts, 1e-6 * fmin(1, test->t_end - test->t_start)));
    PetscCall(TSSetMaxTime(ts, test->t_end));
    PetscCall(TSSetSolution(ts, u));
    for (int k = 0; k < rs_interval_count(test) && r->run.status == RS_OK; k++) {
        r->data = rs_case_data(test, 0, k);
        r->run.status = advance(ts, u, r, rs_interval_end(test, k - 1), rs_interval_end(test, k));
    }
    PetscCall(TSDestroy(&ts));
    PetscCall(VecDestroy(&u));
    PetscCall(VecDestroy(&absolute));
    return MatDestroy(&matrix);
}

static void integrate(rival_run *r) {
    const rs_problem *problem = &r->test->problem;
    const int n = problem->size;
    equations e = {r, problem, RS_NEW(double, n *n), RS_NEW(double, n), RS_NEW(double, n)};
    for (int k = 0; k < n * n; k++)
        e.mass[k] =
            problem->mass ? problem->mass[k] : k % n == k / n && k % n < n - problem->algebraic;
    if (solve(&e))
        r->run.status = RS_UNSUPPORTED;
    free(e.mass);
    free(e.f);
    free(e.moved);
}

static const char *cannot_run(const rs_test_problem *test) {
    return test->problem.banded || test->problem.size > MOST_UNKNOWNS
               ? "this race takes small dense problems"
               : NULL;
}

static bool register_table(const char *name) {
    enum { PRECISION = 128 };
    static const rs_part parts[] = {RS_PART_STAGE, RS_PART_COUPLING, RS_PART_WEIGHTS,
                                    RS_PART_EMBEDDED};
    rs_tableau *table = NULL;
    rs_error error = {.message = "it needs a claimed order, an estimate and at most 7 stages"};
    bool usable = rs_tableau_load(&table, name, NULL, &error) == RS_OK &&
                  table->scheme == RS_SCHEME_ROW && table->stages <= MOST_STAGES &&
                  table->claims.ode && rs_tableau_has(table, RS_PART_EMBEDDED);
    if (usable) {
        const int s = table->stages;
        double arrays[RS_COUNT(parts)][MOST_STAGES * MOST_STAGES];
        rs_balls values;
        rs_balls_init(&values, table, PRECISION);
        rs_balls_convert(&values, RS_FORM_CLASSICAL, PRECISION);
        for (int k = 0; k < RS_COUNT(parts); k++)
            for (int at = 0; at < s * arb_mat_nrows(values.part + parts[k]); at++)
                arrays[k][at] =
                    rs_arb_midpoint(arb_mat_entry(values.part + parts[k], at / s, at % s));
        rs_balls_clear(&values);
        usable = !TSRosWRegister(name, table->claims.ode, s, arrays[0], arrays[1], arrays[2],
                                 arrays[3], 0, NULL);
    }
    if (!usable)
        printf("Left out: %s: %s\n", name, error.message);
    rs_tableau_free(table);
    return usable;
}

static void race_in_petsc(rs_race *race, const char *name, const rs_problem_list *list) {
    static const rival petsc = {.cannot_run = cannot_run, .integrate = integrate};
    const rs_race_options options = {.list = list};
    const char *slash = strrchr(name, '/');
    current_table = name;
    rs_race_init(race, slash ? slash + 1 : name, &options);
    for (rs_race_sweep *sweep = race->sweeps; sweep < race->sweeps + RS_RACE_SWEEPS; sweep++)
        if (sweep->test)
            rival_sweep(sweep, &petsc, &options);
}

int main(int argc, char **argv) {
    static const char *const usual[] = {"smith4petsc", "smith4w"};
    const int tables = argc > 2 ? argc - 2 : RS_COUNT(usual);
    rs_error error;
    rs_problem_list list = {0};
    if (rs_open_problems(&list, argc > 1 ? argv[1] : "validation,circuits",
                         &(rs_problem_options){.loosest = 1e-3, .tightest = 1e-7},
                         &error) != RS_OK) {
        puts(error.message);
        return 1;
    }
    /* One process, and no daemon or network for it. */
    setenv("OMPI_MCA_btl", "self", 0);
    setenv("OMPI_MCA_pml", "ob1", 0);
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    PetscCall(PetscInitializeNoArguments());
    PetscCall(PetscOptionsInsertString(
        NULL, "-ksp_type preonly -pc_type lu -ts_max_reject 50 -ts_max_snes_failures -1 "
              "-ts_error_if_step_fails 0 -ts_exact_final_time stepover"));
    PetscCall(PetscPushErrorHandler(PetscReturnErrorHandler, NULL));
    PetscCall(TSRosWInitializePackage());
    rs_race *races = RS_NEW(rs_race, RS_COUNT(own_tables) + tables);
    int count = 0;
    for (; count < RS_COUNT(own_tables); count++)
        race_in_petsc(&races[count], own_tables[count], &list);
    for (int k = 0; k < tables; k++) {
        const char *name = argc > 2 ? argv[2 + k] : usual[k];
        if (register_table(name))
            race_in_petsc(&races[count++], name, &list);
    }
    rs_text text = {0};
    rs_race_add_text(&text, &(rs_race_view){races, count, NULL, 0});
    printf("Inside PETSc %d.%d, at tolerances from 1e-3 to 1e-7\n%s", PETSC_VERSION_MAJOR,
           PETSC_VERSION_MINOR, rs_text_string(&text));
    rs_text_clear(&text);
    free(races);
    rs_problem_list_clear(&list);
    return PetscFinalize();
}
