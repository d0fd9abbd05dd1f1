/* SUNDIALS' BDF codes: CVODE for the ODEs and IDA for the DAEs. */
#include <math.h>
#include <string.h>

#include <cvode/cvode.h>
#include <ida/ida.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_band.h>
#include <sunlinsol/sunlinsol_dense.h>

#include "base/memory.h"
#include "tools/bench/rivals.h"

typedef struct {
    rival_run *r;
    const rs_problem *problem;
    bool dae;
    SUNContext context;
    N_Vector y, slope, scratch;
    SUNMatrix matrix;
    SUNLinearSolver linear;
    void *memory;
    double *jacobian;
} bdf;

static int differential_size(const bdf *b) {
    return b->problem->size - b->problem->algebraic;
}

/* A positive value asks for a shorter step. */
static int rhs(double t, N_Vector y, N_Vector out, void *data) {
    const bdf *b = data;
    double *f = NV_DATA_S(out), sum = 0;
    if (b->problem->f(t, NV_DATA_S(y), f, b->r->data))
        return -1;
    for (int i = 0; i < b->problem->size; i++)
        sum += f[i];
    return !isfinite(sum);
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
        return problem->jacobian(t, NV_DATA_S(y), SM_DATA_D(out), b->r->data);
    const size_t width = (size_t)problem->lower + (size_t)problem->upper + 1;
    memset(b->jacobian, 0, width * (size_t)problem->size * sizeof(double));
    const int status = problem->jacobian(t, NV_DATA_S(y), b->jacobian, b->r->data);
    for (int j = 0; j < problem->size; j++)
        memcpy(SM_COLUMN_B(out, j) - problem->upper, b->jacobian + (size_t)j * width,
               width * sizeof(double));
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

static void open_ida(bdf *b) {
    b->memory = IDACreate(b->context);
    IDAInit(b->memory, residual, b->r->test->t_start, b->y, b->slope);
    IDASetErrFile(b->memory, NULL);
    IDASVtolerances(b->memory, b->r->run.tolerance, b->scratch);
    IDASetUserData(b->memory, b);
    IDASetLinearSolver(b->memory, b->linear, b->matrix);
    IDASetJacFn(b->memory, b->problem->jacobian ? residual_jacobian : NULL);
    /* BDF cannot control the error of a variable of index 2. */
    for (int i = 0; i < b->problem->size; i++)
        NV_Ith_S(b->scratch, i) = i < differential_size(b);
    IDASetId(b->memory, b->scratch);
    IDASetSuppressAlg(b->memory, rival_has_index_2(b->r->test));
}

static void open_cvode(bdf *b) {
    b->memory = CVodeCreate(CV_BDF, b->context);
    CVodeInit(b->memory, rhs, b->r->test->t_start, b->y);
    CVodeSetErrFile(b->memory, NULL);
    CVodeSVtolerances(b->memory, b->r->run.tolerance, b->scratch);
    CVodeSetUserData(b->memory, b);
    CVodeSetLinearSolver(b->memory, b->linear, b->matrix);
    CVodeSetJacFn(b->memory, b->problem->jacobian ? jacobian : NULL);
}

static void open_bdf(bdf *b, rival_run *r) {
    const rs_problem *problem = &r->test->problem;
    const int n = problem->size;
    SUNContext context;
    SUNContext_Create(0, &context);
    *b = (bdf){.r = r,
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
    rs_initial_state(NV_DATA_S(b->y), r->test);
    N_VConst(0, b->slope);
    for (int i = 0; i < n; i++)
        NV_Ith_S(b->scratch, i) = rs_absolute_tolerance(r->test, i, r->run.tolerance);
    (b->dae ? open_ida : open_cvode)(b);
}

static void close_bdf(bdf *b) {
    (b->dae ? IDAFree : CVodeFree)(&b->memory);
    SUNLinSolFree(b->linear);
    SUNMatDestroy(b->matrix);
    N_VDestroy(b->y);
    N_VDestroy(b->slope);
    N_VDestroy(b->scratch);
    SUNContext_Free(&b->context);
    free(b->jacobian);
}

/* BDF interpolates at its full order, so that gives the solution at the checkpoints. */
static rs_status integrate_interval(bdf *b, double t, double end) {
    rival_run *r = b->r;
    if (b->dae)
        rhs(t, b->y, b->slope, b);
    int flag = b->dae ? IDAReInit(b->memory, t, b->y, b->slope) : CVodeReInit(b->memory, t, b->y);
    (b->dae ? IDASetStopTime : CVodeSetStopTime)(b->memory, end);
    for (const long limit = rs_stage_limit(r->test) / 2;
         flag >= 0 && t < end && r->run.accepted < limit; r->run.accepted++) {
        const double before = t;
        flag = b->dae ? IDASolve(b->memory, end, &t, b->y, b->slope, IDA_ONE_STEP)
                      : CVode(b->memory, end, b->y, &t, CV_ONE_STEP);
        rival_score_step(r, before, t, NV_DATA_S(b->y));
        for (double time; flag >= 0 && rival_passed_checkpoint(&time, r, t);) {
            (b->dae ? IDAGetDky : CVodeGetDky)(b->memory, time, 0, b->scratch);
            rival_score_checkpoint(r, NV_DATA_S(b->scratch));
        }
    }
    long iterations, evaluations;
    (b->dae ? IDAGetNumNonlinSolvIters : CVodeGetNumNonlinSolvIters)(b->memory, &iterations);
    (b->dae ? IDAGetNumResEvals : CVodeGetNumRhsEvals)(b->memory, &evaluations);
    r->run.work[RS_WORK_STAGES] += (double)iterations;
    r->run.work[RS_WORK_EVALUATIONS] += (double)evaluations;
    return flag < 0 ? RS_STEP_UNDERFLOW : t < end ? RS_STEP_LIMIT : RS_OK;
}

static void integrate(rival_run *r) {
    bdf b;
    open_bdf(&b, r);
    for (int k = 0; k < rs_interval_count(r->test) && r->run.status == RS_OK; k++) {
        r->data = rs_case_data(r->test, 0, k);
        r->run.status =
            integrate_interval(&b, rs_interval_end(r->test, k - 1), rs_interval_end(r->test, k));
    }
    close_bdf(&b);
}

static const char *cannot_run(const rs_test_problem *test) {
    return test->problem.mass ? "it has a mass matrix" : NULL;
}

const rival rival_sundials = {
    "SUNDIALS",
    "CVODE and IDA of SUNDIALS " SUNDIALS_VERSION ". Their solves are Newton iterations.",
    NULL,
    cannot_run,
    integrate,
    0};
