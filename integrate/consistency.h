/* Moving a state onto the algebraic equations of a DAE of index 1. M y stays as it is, so for a
 * diagonal M only the algebraic variables change. */
#ifndef RS_INTEGRATE_CONSISTENCY_H
#define RS_INTEGRATE_CONSISTENCY_H

#include "integrate/system.h"

/* Runs a damped Newton iteration from `y`, and leaves its last iterate in `result`.
 *   RS_OK            it converged
 *   RS_NOT_FOUND     it did not
 *   RS_SINGULAR      the equations do not determine the algebraic variables at y
 *   RS_INCONSISTENT  the same, and an equation is missed by more than RS_CONSISTENT tolerances
 * It may also end with RS_NOT_FINITE, RS_INTERRUPTED or RS_NO_MEMORY.
 *
 * Given a step `h` other than 0 and a diagonal M, it serves at index 2 as well, where it moves the
 * differential variables instead. */
rs_status rs_project_onto_constraints(double *result, const rs_system *system, double t,
                                      const double *y, double h, rs_counters *counters);

/* A start within this many tolerances of a consistent one is accepted: the solver's own states,
 * from which a user may restart, can be a few away. */
enum { RS_CONSISTENT = 10 };

#endif
