/* A starting point for a Runge-Kutta method, built the way that such methods are built by hand.
 *
 * The most accurate methods have large entries of alternating sign. Poles of the solution set
 * separate them from small random entries, and a descent does not cross a pole. But once the
 * abscissae are chosen, the conditions without A are linear in the weights, and those with one A
 * are then linear in A. So this draws the abscissae, and adds the conditions by their degree in A.
 * It holds workspace, so each thread needs its own. */
#ifndef RS_DERIVE_GRADED_GUESS_H
#define RS_DERIVE_GRADED_GUESS_H

#include "base/random.h"
#include "derive/design.h"

typedef struct rs_graded_guess rs_graded_guess;

/* The design must outlive it. */
rs_graded_guess *rs_graded_guess_new(const rs_design *design);
void rs_graded_guess_free(rs_graded_guess *guess);

/* Moves random unknowns x toward a solution with random abscissae, some of which are those of the
 * point `like` unless that is NULL. False if they end far from a solution. */
bool rs_guess_graded(double *x, rs_graded_guess *guess, const double *like, rs_random *random);

#endif
