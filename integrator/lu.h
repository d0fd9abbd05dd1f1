/* LU factors in double, from LAPACK, in a layout made by rs_factor_layout. */
#ifndef RS_INTEGRATOR_LU_H
#define RS_INTEGRATOR_LU_H

#include "integrator/layout.h"

/* In place. False if the matrix is singular. */
bool rs_lu_factor(double *matrix, int *pivots, const rs_matrix_layout *layout);

/* Replaces the right-hand side by the solution. */
void rs_lu_solve(double *x, const double *factors, const int *pivots,
                 const rs_matrix_layout *layout);

#endif
