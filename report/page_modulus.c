#include "report/page_modulus.h"

#include <float.h>
#include <math.h>

/* Enough for the cancellation in any table within the limits to leave digits to draw. */
enum { DRAWING_BITS = 256 };

double rs_modulus_at(const rs_rational *function, double x, double y) {
    acb_t z, top, bottom;
    acb_init(z);
    acb_init(top);
    acb_init(bottom);
    acb_set_d_d(z, x, y);
    arb_poly_evaluate_acb(top, function->numerator, z, DRAWING_BITS);
    arb_poly_evaluate_acb(bottom, function->denominator, z, DRAWING_BITS);
    acb_div(top, top, bottom, DRAWING_BITS);
    acb_get_mid(top, top);
    acb_abs(acb_realref(z), top, DBL_MANT_DIG);
    const double modulus = rs_arb_midpoint(acb_realref(z));
    acb_clear(z);
    acb_clear(top);
    acb_clear(bottom);
    return modulus;
}

rs_rounded_function rs_round_function(const rs_rational *function) {
    rs_rounded_function rounded = {.function = function};
    for (int part = 0; part < 2; part++) {
        const arb_poly_struct *poly = part ? function->denominator : function->numerator;
        rounded.lengths[part] = (int)poly->length;
        for (int k = 0; k < rounded.lengths[part]; k++)
            rounded.coefficients[part][k] = rs_arb_midpoint(poly->coeffs + k);
    }
    return rounded;
}

/* Horner's rule, whose error is a few units of rounding for each term of sum |a_k| |z|^k. */
static double rounded_modulus(double *error, const double *coefficients, int length, double x,
                              double y) {
    const double radius = hypot(x, y);
    double real = 0, imaginary = 0, sum = 0;
    for (int k = length; k-- > 0;) {
        const double next = real * x - imaginary * y + coefficients[k];
        imaginary = real * y + imaginary * x;
        real = next;
        sum = sum * radius + fabs(coefficients[k]);
    }
    *error += 4 * length * DBL_EPSILON * sum;
    return hypot(real, imaginary);
}

/* The margin keeps rounding from fraying an edge on which |f| = 1, as for Gauss methods. */
bool rs_is_stable_at(double x, double y, const void *rounded) {
    const double bound = 1 + 1e-10;
    const rs_rounded_function *f = rounded;
    double error = 0;
    const double top = rounded_modulus(&error, f->coefficients[0], f->lengths[0], x, y);
    const double bottom = rounded_modulus(&error, f->coefficients[1], f->lengths[1], x, y);
    if (fabs(top - bound * bottom) > error)
        return top < bound * bottom;
    return rs_modulus_at(f->function, x, y) <= bound;
}

void rs_panel_add_modulus(rs_panel *panel, rs_pen pen, const rs_rational *function, bool imaginary,
                          double floor) {
    enum { POINTS = 241 };
    double at[POINTS], modulus[POINTS];
    for (int k = 0; k < POINTS; k++) {
        at[k] = panel->x.low * pow(panel->x.high / panel->x.low, k / (POINTS - 1.0));
        modulus[k] = rs_modulus_at(function, imaginary ? 0 : -at[k], imaginary ? at[k] : 0);
        if (modulus[k] < floor)
            modulus[k] = floor;
    }
    rs_panel_add(panel, pen, at, modulus, POINTS);
}
