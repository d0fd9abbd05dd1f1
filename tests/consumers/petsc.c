/* The emitted method in PETSc's TSROSW. The unknowns are y and t; with -plain_time, f takes t from
 * PETSc instead. See run.sh. */
#include "method.h"

static double exact(double t) {
    return 1 / (1 + sin(t));
}

static PetscErrorCode residual(TS ts, PetscReal time, Vec u, Vec slope, Vec result, void *plain) {
    (void)ts;
    const PetscScalar *y, *dy;
    PetscScalar *r;
    PetscCall(VecGetArrayRead(u, &y));
    PetscCall(VecGetArrayRead(slope, &dy));
    PetscCall(VecGetArray(result, &r));
    r[0] = dy[0] + y[0] * y[0] * cos(*(PetscBool *)plain ? time : y[1]);
    r[1] = dy[1] - 1;
    PetscCall(VecRestoreArray(result, &r));
    PetscCall(VecRestoreArrayRead(slope, &dy));
    return VecRestoreArrayRead(u, &y);
}

static PetscErrorCode jacobian(TS ts, PetscReal time, Vec u, Vec slope, PetscReal shift, Mat matrix,
                               Mat same, void *plain) {
    (void)ts, (void)slope, (void)same;
    const PetscInt both[] = {0, 1};
    PetscScalar y[2];
    PetscCall(VecGetValues(u, 2, both, y));
    const PetscScalar entries[] = {shift + 2 * y[0] * cos(time),
                                   *(PetscBool *)plain ? 0 : -y[0] * y[0] * sin(y[1]), 0, shift};
    PetscCall(MatSetValues(matrix, 2, both, 2, both, entries, INSERT_VALUES));
    PetscCall(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
    return MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY);
}

static PetscErrorCode widen(double *largest, Vec u, double expected) {
    const PetscInt first = 0;
    PetscScalar y;
    PetscCall(VecGetValues(u, 1, &first, &y));
    *largest = fmax(*largest, fabs(y - expected));
    return 0;
}

static PetscErrorCode take_steps(TS ts, Vec u, Vec other, int steps) {
    double error = 0, estimate = 0, dense = 0;
    for (int k = 1; k <= steps; k++) {
        PetscCall(TSStep(ts));
        PetscCall(widen(&error, u, exact((double)k / steps)));
        PetscCall(TSEvaluateStep(ts, ORDER - 1, other, NULL));
        PetscCall(VecAXPY(other, -1, u));
        PetscCall(widen(&estimate, other, 0));
        if (HAS_DENSE) {
            PetscCall(TSInterpolate(ts, (k - 0.7) / steps, other));
            PetscCall(widen(&dense, other, exact((k - 0.7) / steps)));
        }
    }
    printf("main %d %e\nestimate %d %e\ndense %d %e\n", steps, error, steps, estimate, steps,
           dense);
    return 0;
}

static PetscErrorCode solve(int steps, PetscBool plain) {
    TS ts;
    Vec u, other;
    Mat matrix;
    PetscCall(MatCreateSeqDense(PETSC_COMM_SELF, 2, 2, NULL, &matrix));
    PetscCall(MatCreateVecs(matrix, &u, &other));
    PetscCall(VecSetValue(u, 0, 1, INSERT_VALUES));
    PetscCall(TSCreate(PETSC_COMM_SELF, &ts));
    PetscCall(TSSetIFunction(ts, NULL, residual, &plain));
    PetscCall(TSSetIJacobian(ts, matrix, matrix, jacobian, &plain));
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
    PetscBool plain;
    PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
    PetscCall(PetscOptionsInsertString(
        NULL, "-ts_type rosw -ts_rosw_type method -ts_adapt_type none -pc_type lu"));
    PetscCall(PetscOptionsHasName(NULL, NULL, "-plain_time", &plain));
    PetscCall(method_register());
    for (int steps = 4; steps <= 128; steps *= 2)
        PetscCall(solve(steps, plain));
    return PetscFinalize();
}
