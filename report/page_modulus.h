/* The size of a rational function in the complex plane, for drawing. */
#ifndef RS_REPORT_PAGE_MODULUS_H
#define RS_REPORT_PAGE_MODULUS_H

#include "base/limits.h"
#include "check/rational.h"
#include "report/plot/plot.h"

/* |f(x + iy)|, computed in Arb and rounded. */
double rs_modulus_at(const rs_rational *function, double x, double y);

/* A function with its coefficients rounded for speed. It borrows the function. */
typedef struct {
    const rs_rational *function;
    double coefficients[2][RS_MAX_STAGES + 2]; /* numerator, denominator */
    int lengths[2];
} rs_rounded_function;

rs_rounded_function rs_round_function(const rs_rational *function);

/* The rs_region where |f| <= 1, for an rs_rounded_function. Arb decides where doubles cannot. */
bool rs_is_stable_at(double x, double y, const void *rounded);

/* |f| on the negative real or the imaginary axis, over the panel's logarithmic x axis. Values below
 * `floor` are drawn at it. */
void rs_panel_add_modulus(rs_panel *panel, rs_pen pen, const rs_rational *function, bool imaginary,
                          double floor);

#endif
