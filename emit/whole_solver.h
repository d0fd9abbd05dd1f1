/* What the formats that write a whole solver have in common. */
#ifndef RS_EMIT_WHOLE_SOLVER_H
#define RS_EMIT_WHOLE_SOLVER_H

#include "emit/emission.h"

/* Any ROW table fits, any explicit Runge-Kutta table, and any DA table without a zero in gamma's
 * diagonal. */
rs_fit rs_whole_solver_fit(const rs_tableau *table, int digits);

/* A step on an ODE needs no Jacobian. */
static inline bool rs_whole_solver_is_explicit(const rs_emission *emission) {
    return rs_descriptor(emission->table)->linearises != RS_LINEARISES_ALL;
}

/* The table has no error estimate to rely on, so the solver compares with two half steps. */
static inline bool rs_whole_solver_halves_steps(const rs_emission *emission) {
    return !rs_emission_rows(emission, RS_PART_EMBEDDED) || emission->found.blind;
}

/* Limits the digits to those of a double, and notes if steps are halved. */
void rs_whole_solver_prepare(rs_emission *emission);

#endif
