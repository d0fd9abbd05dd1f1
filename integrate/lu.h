/* LU factors with partial pivoting in double, in a layout made by rs_factor_layout. */
#ifndef RS_INTEGRATE_LU_H
#define RS_INTEGRATE_LU_H

#include "integrate/layout.h"

/* The caller sets the first three members and owns the arrays. */
typedef struct {
    rs_matrix_layout layout;
    double *entries;
    int *pivots;
    int upper; /* the diagonals of U that pivoting has filled */
} rs_lu;

/* Replaces the matrix in `entries` by its factors. False if it is singular. */
bool rs_lu_factor(rs_lu *lu);

/* Replaces the right-hand side by the solution. */
void rs_lu_solve(double *x, const rs_lu *lu);

#endif
