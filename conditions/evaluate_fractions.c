#include "base/field_fmpq.h"

#include "conditions/evaluate_generic.h"

bool rs_evaluate_fractions(fmpq *residuals, const rs_program *program,
                           const rs_fractions *classical) {
    return run_program(residuals, program, classical->part, 0);
}

void rs_dense_basis(fmpq_t factor, const fmpq_t tau, int row) {
    fmpq_t power;
    fmpq_init(power);
    fmpq_pow_si(power, tau, row + 1);
    fmpq_sub_si(factor, tau, 1);
    fmpq_mul(factor, factor, power);
    fmpq_clear(power);
}
