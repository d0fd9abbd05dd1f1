/* An emitted Runge-Kutta table or pair in PETSc's TSRK or TSARKIMEX, whichever TYPE names. See
 * run.sh. */
#include "method.h"

/* Of f, a pair takes the term y explicitly, and the rest implicitly. */
static double explicit_term(double t, double y) {
    return PAIR ? y : strcmp(TYPE, TSRK) == 0 ? -y * y * cos(t) : 0;
}

static double value_of(Vec u) {
    const PetscInt first = 0;
    PetscScalar y = NAN;
    VecGetValues(u, 1, &first, &y);
    return y;
}

static PetscErrorCode right_side(TS ts, PetscReal t, Vec u, Vec result, void *context) {
    (void)ts, (void)context;
    return VecSet(result, explicit_term(t, value_of(u)));
}

static PetscErrorCode residual(TS ts, PetscReal t, Vec u, Vec slope, Vec result, void *context) {
    (void)ts, (void)context;
    const double y = value_of(u);
    return VecSet(result, value_of(slope) + y * y * cos(t) + explicit_term(t, y));
}

static PetscErrorCode jacobian(TS ts, PetscReal t, Vec u, Vec slope, PetscReal shift, Mat matrix,
                               Mat same, void *context) {
    (void)ts, (void)slope, (void)same, (void)context;
    PetscCall(MatSetValue(matrix, 0, 0, shift + 2 * value_of(u) * cos(t) + PAIR, INSERT_VALUES));
    PetscCall(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
    return MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY);
}

static double error_at(double t, Vec u) {
    return fabs(value_of(u) - 1 / (1 + sin(t)));
}

static PetscErrorCode take_steps(TS ts, Vec u, Vec other, int steps) {
    double error = 0, estimate = 0, dense = 0;
    for (int k = 1; k <= steps; k++) {
        PetscCall(TSStep(ts));
        error = fmax(error, error_at((double)k / steps, u));
        PetscCall(TSEvaluateStep(ts, ORDER - 1, other, NULL));
        estimate = fmax(estimate, fabs(value_of(other) - value_of(u)));
        if (HAS_DENSE) {
            PetscCall(TSInterpolate(ts, (k - 0.7) / steps, other));
            dense = fmax(dense, error_at((k - 0.7) / steps, other));
        }
    }
    printf("main %d %e\nestimate %d %e\ndense %d %e\n", steps, error, steps, estimate, steps,
           dense);
    return 0;
}

static PetscErrorCode solve(int steps) {
    TS ts;
    Vec u, other;
    Mat matrix;
    PetscCall(MatCreateSeqDense(PETSC_COMM_SELF, 1, 1, NULL, &matrix));
    PetscCall(MatCreateVecs(matrix, &u, &other));
    PetscCall(VecSet(u, 1));
    PetscCall(TSCreate(PETSC_COMM_SELF, &ts));
    if (PAIR || strcmp(TYPE, TSRK) == 0)
        PetscCall(TSSetRHSFunction(ts, NULL, right_side, NULL));
    if (strcmp(TYPE, TSRK) != 0) {
        PetscCall(TSSetIFunction(ts, NULL, residual, NULL));
        PetscCall(TSSetIJacobian(ts, matrix, matrix, jacobian, NULL));
    }
    PetscCall(TSSetSolution(ts, u));
    PetscCall(TSSetTimeStep(ts, 1.0 / steps));
    PetscCall(TSSetMaxSteps(ts, steps));
    PetscCall(TSSetExactFinalTime(ts, TS_EXACTFINALTIME_STEPOVER));
    PetscCall(TSSetFromOptions(ts));
    PetscCall(take_steps(ts, u, other, steps));
    PetscCall(TSDestroy(&ts));
    PetscCall(VecDestroy(&u));
    PetscCall(VecDestroy(&other));
    return MatDestroy(&matrix);
}

int main(int argc, char **argv) {
    PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
    PetscCall(PetscOptionsInsertString(NULL, "-ts_type " TYPE " -ts_" TYPE "_type method "
                                             "-ts_adapt_type none -pc_type lu -snes_rtol 1e-13 "
                                             "-snes_stol 1e-14"));
    PetscCall(method_register());
    for (int steps = 4; steps <= 128; steps *= 2)
        PetscCall(solve(steps));
    return PetscFinalize();
}
