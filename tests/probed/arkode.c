/* arkode TOLERANCE [TIME]: one step of ARKODE with ARK4(3)6L[2]SA on split equations. The tolerance
 * governs its Newton iteration. With a time, it prints its interpolant there. */
#include <stdlib.h>

#include <arkode/arkode_arkstep.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunmatrix/sunmatrix_dense.h>

#include "equations.h"

static int explicit_part(double t, N_Vector y, N_Vector out, void *data) {
    (void)data;
    probe_part_f(PROBE_EXPLICIT, t, NV_DATA_S(y), NV_DATA_S(out));
    return 0;
}

static int implicit_part(double t, N_Vector y, N_Vector out, void *data) {
    (void)data;
    probe_part_f(PROBE_IMPLICIT, t, NV_DATA_S(y), NV_DATA_S(out));
    return 0;
}

static int jacobian(double t, N_Vector y, N_Vector f, SUNMatrix out, void *data, N_Vector work1,
                    N_Vector work2, N_Vector work3) {
    (void)f, (void)data, (void)work1, (void)work2, (void)work3;
    probe_part_jacobian(PROBE_IMPLICIT, t, NV_DATA_S(y), SM_DATA_D(out), 1, PROBE_SIZE);
    return 0;
}

int main(int argc, char **argv) {
    const double tolerance = strtod(argv[1], NULL);
    SUNContext context;
    SUNContext_Create(0, &context);
    N_Vector y = N_VNew_Serial(PROBE_SIZE, context);
    N_VConst(0, y);
    SUNMatrix matrix = SUNDenseMatrix(PROBE_SIZE, PROBE_SIZE, context);
    void *solver = ARKStepCreate(explicit_part, implicit_part, 0, y, context);
    double t;
    const int failed =
        ARKStepSetTableNum(solver, ARKODE_ARK436L2SA_DIRK_6_3_4, ARKODE_ARK436L2SA_ERK_6_3_4) ||
        ARKStepSetLinearSolver(solver, SUNLinSol_Dense(y, matrix, context), matrix) ||
        ARKStepSetJacFn(solver, jacobian) || ARKStepSStolerances(solver, tolerance, tolerance) ||
        ARKStepSetMaxNonlinIters(solver, 20) || ARKStepSetFixedStep(solver, 1) ||
        ARKStepEvolve(solver, 1, y, &t, ARK_ONE_STEP) < 0 ||
        (argc > 2 && ARKStepGetDky(solver, strtod(argv[2], NULL), 0, y));
    probe_print(NV_DATA_S(y));
    return failed;
}
