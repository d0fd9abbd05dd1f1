/* The emitted table under ARKODE's own order check, and in its steppers. See run.sh. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include <arkode/arkode_arkstep.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunmatrix/sunmatrix_dense.h>

#include "method.h"

static void must(int flag) {
    if (flag != 0) {
        fprintf(stderr, "ARKODE returned %d\n", flag);
        exit(1);
    }
}

/* A pair gets half of f for each of its tables. */
static int slope(sunrealtype t, N_Vector y, N_Vector f, void *context) {
    (void)context;
    NV_Ith_S(f, 0) = -NV_Ith_S(y, 0) * NV_Ith_S(y, 0) * cos(t) / (1 + PAIR);
    return 0;
}

static double largest_error(ARKodeButcherTable implicit, ARKodeButcherTable explicit, int steps,
                            SUNContext context) {
    ARKodeButcherTable table = implicit ? implicit : explicit;
    N_Vector y = N_VNew_Serial(1, context);
    N_VConst(1, y);
    SUNMatrix matrix = SUNDenseMatrix(1, 1, context);
    SUNLinearSolver solver = SUNLinSol_Dense(y, matrix, context);
    void *stepper = ARKStepCreate(explicit ? slope : NULL, implicit ? slope : NULL, 0, y, context);
    must(ARKStepSetTables(stepper, table->q, table->p, implicit, explicit));
    must(ARKStepSStolerances(stepper, 1e-12, 1e-12));
    must(ARKStepSetFixedStep(stepper, 1.0 / steps));
    if (implicit) {
        must(ARKStepSetLinearSolver(stepper, solver, matrix));
        must(ARKStepSetMaxNonlinIters(stepper, 30));
    }
    double error = 0;
    for (int k = 0; k < steps; k++) {
        sunrealtype t;
        must(ARKStepEvolve(stepper, 2, y, &t, ARK_ONE_STEP));
        error = fmax(error, fabs(NV_Ith_S(y, 0) - 1 / (1 + sin(t))));
    }
    ARKStepFree(&stepper);
    SUNLinSolFree(solver);
    SUNMatDestroy(matrix);
    N_VDestroy(y);
    return error;
}

int main(void) {
    SUNContext context;
    must(SUNContext_Create(NULL, &context));
    int order, embedded_order;
#if PAIR
    ARKodeButcherTable table = method_implicit_table(), implicit = table;
    ARKodeButcherTable explicit = method_explicit_table();
    must(ARKodeButcherTable_CheckARKOrder(implicit, explicit, &order, &embedded_order, NULL));
#else
    ARKodeButcherTable table = method_table();
    ARKodeButcherTable implicit =
        table->A[table->stages - 1][table->stages - 1] != 0 ? table : NULL;
    ARKodeButcherTable explicit = implicit ? NULL : table;
    must(ARKodeButcherTable_CheckOrder(table, &order, &embedded_order, NULL));
#endif
    must(order != table->q || embedded_order != table->p);
    for (int steps = 4; steps <= 128; steps *= 2)
        printf("main %d %e\n", steps, largest_error(implicit, explicit, steps, context));
    ARKodeButcherTable_Free(implicit);
    ARKodeButcherTable_Free(explicit);
    return SUNContext_Free(&context);
}
