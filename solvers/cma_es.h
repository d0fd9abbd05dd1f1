/* CMA-ES, a derivative-free minimiser that uses only the ranking of costs and so tolerates noise:
 * N. Hansen, The CMA Evolution Strategy: A Tutorial, arXiv:1604.00772.
 *
 * The caller keeps the mean and evaluates the candidates. This module draws steps from the mean
 * and says how far the mean moves, so the caller may follow a curved set. */
#ifndef RS_SOLVERS_CMA_ES_H
#define RS_SOLVERS_CMA_ES_H

#include <stdbool.h>

#include "base/random.h"

typedef struct rs_cma rs_cma;

/* The usual number of candidates in a generation. */
int rs_cma_default_population(int dimension);

/* `population` is at least 4, and `step_size` is the first standard deviation of each unknown. */
rs_cma *rs_cma_new(int dimension, int population, double step_size);
void rs_cma_free(rs_cma *cma);

/* Draws the step from the mean to one candidate. */
void rs_cma_sample(const rs_cma *cma, double *step, rs_random *random);

/* Ends a generation. `steps` has a row for each candidate, and an infeasible one costs INFINITY.
 * `shift` gets the step from the old mean to the new. */
void rs_cma_update(rs_cma *cma, double *shift, const double *steps, const double *costs);

/* The standard deviation of the steps in the direction where it is largest. */
double rs_cma_spread(const rs_cma *cma);

/* Scales the steps up to this spread if it is smaller. Noise in the costs can shrink the steps long
 * before the minimum, to where only the noise is left to rank. */
void rs_cma_keep_spread(rs_cma *cma, double least);

/* All that the strategy has learnt, as `length` numbers. Good until the next update. */
const double *rs_cma_state(const rs_cma *cma, int *length);

/* Continues from such numbers. False, leaving `cma` unfit for use, if they are no valid state. */
bool rs_cma_restore(rs_cma *cma, const double *state);

#endif
