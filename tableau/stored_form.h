/* Explicit Runge-Kutta methods as their steppers store them, and the Butcher tableau of each.
 *
 * The stored coefficients are a matrix with a column for each of the s stages. Indices start at 0,
 * Y_0 is the value at the start of the step, Y_s the result, and k_i = h f(Y_i).
 *
 *   Shu-Osher  s rows of alpha, then s of beta: Y_(i+1) = sum_j alpha_ij Y_j + beta_ij k_j
 *   2N         A, B (Williamson): q = A_i q + k_i, Y_(i+1) = Y_i + B_i q
 *   2R         b, then one or more subdiagonals (van der Houwen): entry (r, i) is a_(i,i-r), and
 *              further left a_ij = b_j
 *   2C         b, A (Calvo, Franco and Randez): as 2R, with a_(i,i-1) = b_(i-1) + A_i
 *   3S*        gamma1, gamma2, gamma3, delta, beta (Ketcheson): S = S + delta_i Y_i,
 *              Y_(i+1) = gamma1_i Y_i + gamma2_i S + gamma3_i Y_0 + beta_i k_i; 2S has gamma3 = 0
 */
#ifndef RS_TABLEAU_STORED_FORM_H
#define RS_TABLEAU_STORED_FORM_H

#include "tableau/tableau.h"

enum { RS_3S_GAMMA1, RS_3S_GAMMA2, RS_3S_GAMMA3, RS_3S_DELTA, RS_3S_BETA, RS_3S_ROWS };

/* Creates `stages`, with s + 1 rows and columns. Row i holds the factors of k_0 to k_(s-1) in Y_i,
 * which are A and then b, and last the factor of Y_0, which is 1 in a consistent method. */
void rs_stored_form_expand(fmpq_mat_t stages, rs_stored_form form, const fmpq_mat_t stored);

/* The same for a table's stored coefficients. False, with nothing created, if they are so long
 * that exact arithmetic would take too much time. */
bool rs_tableau_expand_stored(fmpq_mat_t stages, const rs_tableau *table);

/* Computes A and b from the stored coefficients, and bhat if the file gives error weights. A stage
 * beyond those stored repeats b. False as above. */
bool rs_tableau_update_from_stored(rs_tableau *table);

/* Changes entry `index` of `table->stored`, and then does the same. */
bool rs_tableau_set_stored(rs_tableau *table, int index, const rs_number *value);

/* Gives the table a fault for the first stage that takes more or less than all of the starting
 * value. The Butcher tableau cannot show that. */
void rs_tableau_check_stored(rs_tableau *table);

#endif
