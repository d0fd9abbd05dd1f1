/* What the formats that write a whole solver have in common. */
#ifndef RS_EMIT_WHOLE_SOLVER_H
#define RS_EMIT_WHOLE_SOLVER_H

#include "emit/emission.h"

/* Any table of scheme row fits, and any of scheme da that has no zero on its diagonal. */
rs_fit rs_whole_solver_fit(const rs_tableau *table, int digits);

/* Limits the digits to those of a double, and notes what is amiss with the error estimate. */
void rs_whole_solver_prepare(rs_emission *emission);

#endif
