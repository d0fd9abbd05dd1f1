/* The solutions of underdetermined equations near one solution, in tangent coordinates. */
#ifndef RS_SOLVERS_TANGENT_H
#define RS_SOLVERS_TANGENT_H

#include "solvers/least_squares.h"

typedef struct {
    int unknowns, dimension;
    int nullity;          /* of the Jacobian: the dimension of the whole solution set */
    const bool *relevant; /* borrowed: for each unknown, whether the caller cares to move it */
    double *point;        /* the solution, followed in memory by the basis */
    double *basis;        /* `dimension` orthonormal rows */
} rs_tangent;

/* Moves x to a solution nearby, by minimum-norm steps. False if there is none to rounding error. */
bool rs_project_to_solution(double *x, const rs_least_squares *equations);

/* The tangent space at the solution x, without the directions that move no relevant unknown.
 * Its dimension is too large if x is a point where the Jacobian loses rank. */
void rs_tangent_init(rs_tangent *tangent, const rs_least_squares *equations, const double *x,
                     const bool *relevant);
void rs_tangent_clear(rs_tangent *tangent);

/* Sets x to the solution that a step in tangent coordinates projects to. False if there is none. */
bool rs_tangent_step(double *x, const rs_tangent *tangent, const rs_least_squares *equations,
                     const double *step);

/* Moves to the solution x, and turns the basis no more than it must, so that directions that were
 * learnt in the old coordinates keep their meaning. */
void rs_tangent_move(rs_tangent *tangent, const rs_least_squares *equations, const double *x);

#endif
