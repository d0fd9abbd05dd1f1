/* An outside yardstick: the race against SUNDIALS' BDF codes, CVODE for the ODEs and IDA for the
 * DAEs, with the same functions, Jacobians, band structure, tolerances and error measure. */
#include <math.h>
#include <string.h>

#include <cvode/cvode.h>
#include <ida/ida.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_band.h>
#include <sunlinsol/sunlinsol_dense.h>

#include "base/memory.h"
#include "benchmark/timing.h"
#include "report/race_text.h"

enum { STEP_LIMIT = 200000 };

typedef struct {
    rs_problem_id id;
    const rs_test_problem *test;
    const rs_problem *problem;
    bool dae;
    SUNContext context;
    N_Vector y, slope, scratch;
    SUNMatrix matrix;
    SUNLinearSolver linear;
    void *memory;
    double *jacobian;
    rs_race_run run;
} bdf;

static int differential_size(const bdf *b) {
    return b->problem->size - b->problem->algebraic;
}

static int rhs(double t, N_Vector y, N_Vector out, void *data) {
    return ((const bdf *)data)->problem->f(t, NV_DATA_S(y), NV_DATA_S(out), NULL);
}

/* f - M y' */
static int residual(double t, N_Vector y, N_Vector slope, N_Vector out, void *data) {
    const int status = rhs(t, y, out, data);
    for (int i = 0; i < differential_size(data); i++)
        NV_Ith_S(out, i) -= NV_Ith_S(slope, i);
    return status;
}

/* SUNDIALS passes a matrix of zeros, and has room above a band for pivoting. */
static int jacobian(double t, N_Vector y, N_Vector f, SUNMatrix out, void *data, N_Vector first,
                    N_Vector second, N_Vector third) {
    (void)f, (void)first, (void)second, (void)third;
    const bdf *b = data;
    const rs_problem *problem = b->problem;
    if (!problem->banded)
        return problem->jacobian(t, NV_DATA_S(y), SM_DATA_D(out), NULL);
    const int width = problem->lower + problem->upper + 1;
    const int status = problem->jacobian(t, NV_DATA_S(y), b->jacobian, NULL);
    for (int j = 0; j < problem->size; j++)
        memcpy(SM_COLUMN_B(out, j) - problem->upper, b->jacobian + j * width,
               (size_t)width * sizeof(double));
    return status;
}

static int residual_jacobian(double t, double shift, N_Vector y, N_Vector slope, N_Vector f,
                             SUNMatrix out, void *data, N_Vector first, N_Vector second,
                             N_Vector third) {
    (void)slope;
    const int status = jacobian(t, y, f, out, data, first, second, third);
    for (int i = 0; i < differential_size(data); i++)
        SM_ELEMENT_D(out, i, i) -= shift;
    return status;
}

static void set_start(bdf *b) {
    rs_initial_state(NV_DATA_S(b->y), b->test);
    rhs(b->test->t_start, b->y, b->slope, b);
}

static void open_ida(bdf *b) {
    b->memory = IDACreate(b->context);
    IDAInit(b->memory, residual, b->test->t_start, b->y, b->slope);
    IDASetUserData(b->memory, b);
    IDASetLinearSolver(b->memory, b->linear, b->matrix);
    IDASetJacFn(b->memory, residual_jacobian);
    /* BDF cannot control the error of a variable of index 2. */
    for (int i = 0; i < b->problem->size; i++)
        NV_Ith_S(b->scratch, i) = i < differential_size(b);
    IDASetId(b->memory, b->scratch);
    IDASetSuppressAlg(b->memory, b->id == RS_PROBLEM_INDEX2);
}

static void open_cvode(bdf *b) {
    b->memory = CVodeCreate(CV_BDF, b->context);
    CVodeInit(b->memory, rhs, b->test->t_start, b->y);
    CVodeSetUserData(b->memory, b);
    CVodeSetLinearSolver(b->memory, b->linear, b->matrix);
    CVodeSetJacFn(b->memory, jacobian);
}

static void open_bdf(bdf *b, rs_problem_id id, SUNContext context) {
    const rs_problem *problem = &rs_test_problems[id].problem;
    const int n = problem->size;
    *b = (bdf){.id = id,
               .test = &rs_test_problems[id],
               .problem = problem,
               .dae = problem->algebraic > 0,
               .context = context,
               .y = N_VNew_Serial(n, context),
               .slope = N_VNew_Serial(n, context),
               .scratch = N_VNew_Serial(n, context),
               .jacobian = RS_NEW(double, (problem->lower + problem->upper + 1) * n)};
    b->matrix = problem->banded ? SUNBandMatrix(n, problem->upper, problem->lower, context)
                                : SUNDenseMatrix(n, n, context);
    b->linear = (problem->banded ? SUNLinSol_Band : SUNLinSol_Dense)(b->y, b->matrix, context);
    set_start(b);
    (b->dae ? open_ida : open_cvode)(b);
}

static void close_bdf(bdf *b) {
    (b->dae ? IDAFree : CVodeFree)(&b->memory);
    SUNLinSolFree(b->linear);
    SUNMatDestroy(b->matrix);
    N_VDestroy(b->y);
    N_VDestroy(b->slope);
    N_VDestroy(b->scratch);
    free(b->jacobian);
}

/* What the step from `before` to `t` adds to the mean square error. */
static double squared_error(bdf *b, double before, double t, int *checkpoint) {
    const rs_test_problem *test = b->test;
    double *scratch = NV_DATA_S(b->scratch), sum = 0;
    if (test->exact) {
        test->exact(t, NULL, scratch, NULL);
        return rs_squared_error(test, NV_DATA_S(b->y), scratch) * (t - before) /
               (test->t_end - test->t_start);
    }
    for (; *checkpoint < RS_CHECKPOINTS && rs_checkpoint(test, *checkpoint) <= t; ++*checkpoint) {
        (b->dae ? IDAGetDky : CVodeGetDky)(b->memory, rs_checkpoint(test, *checkpoint), 0,
                                           b->scratch);
        sum += rs_squared_error(test, scratch, rs_reference_state(test, 0, *checkpoint));
    }
    return sum / RS_CHECKPOINTS;
}

static void integrate(bdf *b, bool scoring) {
    const double t_end = b->test->t_end, tolerance = b->run.tolerance;
    double t = b->test->t_start, squares = 0;
    set_start(b);
    int flag = b->dae ? IDAReInit(b->memory, t, b->y, b->slope) : CVodeReInit(b->memory, t, b->y);
    (b->dae ? IDASStolerances : CVodeSStolerances)(b->memory, tolerance,
                                                   tolerance * b->test->scale);
    (b->dae ? IDASetStopTime : CVodeSetStopTime)(b->memory, t_end);
    int steps = 0;
    for (int checkpoint = 0; flag >= 0 && t < t_end && steps < STEP_LIMIT; steps++) {
        const double before = t;
        flag = b->dae ? IDASolve(b->memory, t_end, &t, b->y, b->slope, IDA_ONE_STEP)
                      : CVode(b->memory, t_end, b->y, &t, CV_ONE_STEP);
        if (scoring && flag >= 0)
            squares += squared_error(b, before, t, &checkpoint);
    }
    if (!scoring)
        return;
    long iterations, evaluations;
    (b->dae ? IDAGetNumNonlinSolvIters : CVodeGetNumNonlinSolvIters)(b->memory, &iterations);
    (b->dae ? IDAGetNumResEvals : CVodeGetNumRhsEvals)(b->memory, &evaluations);
    b->run.status = flag < 0 ? RS_STEP_UNDERFLOW : t < t_end ? RS_STEP_LIMIT : RS_OK;
    b->run.error = sqrt(squares);
    b->run.accepted = steps;
    b->run.work[RS_WORK_STAGES] = (double)iterations;
    b->run.work[RS_WORK_EVALUATIONS] = (double)evaluations;
}

static void integrate_unscored(void *context) {
    integrate(context, false);
}

static void race_sundials(rs_race *race) {
    SUNContext context;
    SUNContext_Create(0, &context);
    snprintf(race->name, sizeof race->name, "CVODE/IDA");
    for (rs_problem_id id = 0; id < RS_PROBLEM_COUNT; id++) {
        rs_race_sweep *sweep = &race->sweeps[id];
        sweep->test = &rs_test_problems[id];
        bdf b;
        open_bdf(&b, id, context);
        sweep->planned = rs_race_tolerances(b.test);
        while (sweep->count < sweep->planned && b.run.status != RS_STEP_LIMIT) {
            b.run = (rs_race_run){.tolerance = rs_race_tolerance(b.test, sweep->count)};
            integrate(&b, true);
            if (b.run.status == RS_OK)
                b.run.work[RS_WORK_SECONDS] = rs_time_call(integrate_unscored, &b);
            sweep->runs[sweep->count++] = b.run;
        }
        close_bdf(&b);
    }
    SUNContext_Free(&context);
}

int main(void) {
    static const char *const entrants[] = {"smith6p", "smith6p19",
                                           "../shared/tableaus/rodas6p.json",
                                           "../shared/tableaus/rodas5p.json"};
    rs_race *races = RS_NEW(rs_race, 1 + RS_COUNT(entrants));
    race_sundials(races);
    int count = 1;
    for (int k = 0; k < RS_COUNT(entrants); k++) {
        rs_tableau *table;
        rs_error error;
        if (rs_tableau_load(&table, entrants[k], NULL, &error) == RS_OK &&
            rs_race_table(&races[count], table, &(rs_race_options){.timed = true}, &error) == RS_OK)
            count++;
        else
            printf("Left out: %s\n", error.message);
        rs_tableau_free(table);
    }
    rs_text text = {0};
    rs_race_add_text(&text, &(rs_race_view){races, count, NULL, 0});
    printf("Against SUNDIALS %s. Its solves are Newton iterations.\n%s", SUNDIALS_VERSION,
           rs_text_string(&text));
    rs_text_clear(&text);
    free(races);
    return count < 2;
}
