/* LU factors of D + scale J for a diagonal D and a J that is mostly zeros, as in chemistry. Pivots
 * are taken on the diagonal, in Markowitz's order, so each factorisation is tested by the residual
 * of one solution. */
#ifndef RS_INTEGRATE_SPARSE_LU_H
#define RS_INTEGRATE_SPARSE_LU_H

#include "integrate/sparsity.h"

typedef struct rs_sparse_lu rs_sparse_lu;

/* For a J that is stored densely, whose pattern is learnt from the Jacobians given. NULL if the
 * size is too small to gain from it, or memory runs out. */
rs_sparse_lu *rs_sparse_lu_new(int size);

/* For a J that is a list at the places of a planned sparsity. NULL if memory runs out. */
rs_sparse_lu *rs_sparse_lu_for_list(const rs_sparsity *sparsity);

/* Safe on NULL. */
void rs_sparse_lu_free(rs_sparse_lu *lu);

/* False if the caller must factorise with pivoting instead: there is too much fill, or the system
 * with the right-hand side `probe` is not solved to a small componentwise backward error. */
bool rs_sparse_lu_factor(rs_sparse_lu *lu, const double *diagonal, double scale,
                         const double *jacobian, const double *probe);

/* Replaces the right-hand side by the solution. */
void rs_sparse_lu_solve(double *x, const rs_sparse_lu *lu);

#endif
