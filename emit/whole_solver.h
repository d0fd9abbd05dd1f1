/* What the formats that write a whole solver have in common. */
#ifndef RS_EMIT_WHOLE_SOLVER_H
#define RS_EMIT_WHOLE_SOLVER_H

#include "emit/emission.h"

/* Any table of scheme row fits, and any of scheme da that has no zero on its diagonal. */
rs_fit rs_whole_solver_fit(const rs_tableau *table, int digits);

/* The table has no error estimate to rely on, so the solver compares with two half steps. */
static inline bool rs_whole_solver_halves_steps(const rs_emission *emission) {
    return !rs_emission_rows(emission, RS_PART_EMBEDDED) || emission->found.blind;
}

/* Limits the digits to those of a double, and notes if steps are halved. */
void rs_whole_solver_prepare(rs_emission *emission);

#endif
