/* Expressions in double, under the names that formula_mpfr.h gives to MPFR, so that a test
 * problem is written once. A formula has the type rs_function. */
#ifndef RS_INTEGRATE_PROBLEMS_FORMULA_DOUBLE_H
#define RS_INTEGRATE_PROBLEMS_FORMULA_DOUBLE_H

#include <math.h>

#include "integrate/problems/equations.h"

typedef double value;

#define FORMULA RS_DEFINE
#define FORMULA_ARGUMENTS const double *y, double *out
#define PASS_ARGUMENTS y, out
#define IN(i) y[i]
#define OUT(i, a) (out[i] = (a))
#define NUMBER(d) ((double)(d))
#define ADD(a, b) ((a) + (b))
#define SUB(a, b) ((a) - (b))
#define MUL(a, b) ((a) * (b))
#define DIV(a, b) ((a) / (b))
#define SCALE(d, a) ((d) * (a))
#define EXP(a) exp(a)
#define LOG(a) log(a)

#endif
