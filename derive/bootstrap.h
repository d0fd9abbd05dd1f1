/* A starting point for the dense output of a given Runge-Kutta method.
 *
 * This is the bootstrapping of Enright, Jackson, Norsett and Thomsen (1986). Each extra stage
 * approximates the solution at its abscissa to the highest order that the stages before it allow,
 * and so raises the order that the next can have. Every step of that is a linear problem. */
#ifndef RS_DERIVE_BOOTSTRAP_H
#define RS_DERIVE_BOOTSTRAP_H

#include "base/random.h"
#include "derive/design.h"

/* Replaces the extra stages and the dense weights among the design's unknowns x. */
void rs_bootstrap_dense_output(double *x, const rs_design *design, rs_random *random);

#endif
