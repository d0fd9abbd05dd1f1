/* Running a program on a table in the classical form, in balls or exactly.
 *
 * A may be full, as for implicit Runge-Kutta tables; a missing G or bhat counts as zero. Dense
 * weights follow the paper's interpolation formula: b(tau) = tau b + (tau^2 - tau) sum_k tau^k
 * dense_k. */
#ifndef RS_CONDITIONS_EVALUATE_H
#define RS_CONDITIONS_EVALUATE_H

#include "conditions/program.h"
#include "tableau/values.h"

/* Sets left . right - rhs for each condition. False if the program needs W and B may be singular.
 */
bool rs_evaluate_balls(arb_ptr residuals, const rs_program *program, const rs_balls *classical,
                       slong precision);
bool rs_evaluate_fractions(fmpq *residuals, const rs_program *program,
                           const rs_fractions *classical);

/* The factor of dense row `row` in b(tau). */
void rs_dense_basis(fmpq_t factor, const fmpq_t tau, int row);

#endif
