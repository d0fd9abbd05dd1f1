/* One step of PETSc's TS, with the method that its options choose. */
#include <petscts.h>

#include "equations.h"

/* F = M y' - f. */
static PetscErrorCode residual(TS ts, PetscReal t, Vec y, Vec slope, Vec result, void *data) {
    (void)ts, (void)data;
    const PetscScalar *values, *slopes;
    PetscScalar *out;
    PetscCall(VecGetArrayRead(y, &values));
    PetscCall(VecGetArrayRead(slope, &slopes));
    PetscCall(VecGetArray(result, &out));
    probe_f(t, values, out);
    for (int i = 0; i < PROBE_SIZE; i++)
        out[i] = (probe_algebraic[i] ? 0 : slopes[i]) - out[i];
    PetscCall(VecRestoreArray(result, &out));
    PetscCall(VecRestoreArrayRead(slope, &slopes));
    return VecRestoreArrayRead(y, &values);
}

static PetscErrorCode jacobian(TS ts, PetscReal t, Vec y, Vec slope, PetscReal shift, Mat matrix,
                               Mat same, void *data) {
    (void)ts, (void)slope, (void)same, (void)data;
    static double mass[PROBE_SIZE * PROBE_SIZE];
    const PetscScalar *values;
    PetscScalar *out;
    PetscCall(VecGetArrayRead(y, &values));
    PetscCall(MatDenseGetArray(matrix, &out));
    probe_mass(mass);
    probe_jacobian_by_columns(t, values, out);
    for (int k = 0; k < PROBE_SIZE * PROBE_SIZE; k++)
        out[k] = shift * mass[k] - out[k];
    PetscCall(MatDenseRestoreArray(matrix, &out));
    PetscCall(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
    PetscCall(MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY));
    return VecRestoreArrayRead(y, &values);
}

int main(int argc, char **argv) {
    static double state[PROBE_SIZE];
    TS ts;
    Vec y;
    Mat matrix;
    PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
    PetscCall(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, PROBE_SIZE, state, &y));
    PetscCall(MatCreateSeqDense(PETSC_COMM_SELF, PROBE_SIZE, PROBE_SIZE, NULL, &matrix));
    PetscCall(TSCreate(PETSC_COMM_SELF, &ts));
    PetscCall(TSSetIFunction(ts, NULL, residual, NULL));
    PetscCall(TSSetIJacobian(ts, matrix, matrix, jacobian, NULL));
    PetscCall(TSSetTimeStep(ts, 1));
    PetscCall(TSSetMaxSteps(ts, 1));
    PetscCall(TSSetExactFinalTime(ts, TS_EXACTFINALTIME_STEPOVER));
    PetscCall(TSSetFromOptions(ts));
    PetscCall(TSSolve(ts, y));
    probe_print(state);
    return PetscFinalize();
}
