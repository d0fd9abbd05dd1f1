/* Proved bounds on polynomials and their ratios over the whole half-line 0 <= x <= infinity.
 *
 * With x = u / (1 - u), the coefficients of a polynomial become Bernstein coefficients on
 * 0 <= u <= 1. A ratio lies between the least and greatest ratio of its coefficients wherever
 * those of the denominator are positive, and halving the interval closes the gap quadratically. */
#ifndef RS_CHECK_BOUNDS_H
#define RS_CHECK_BOUNDS_H

#include <stdbool.h>

#include "base/flint.h"

/* |p(iy)|^2 as a polynomial in x = y^2. */
void rs_modulus_on_axis(arb_poly_t result, const arb_poly_t p, slong precision);

/* |p(z)|^2 as a polynomial in x = |z|, on the ray at `angle` to the negative real axis. */
enum { RS_PER_DEGREE = 100 }; /* the unit of `angle` */
void rs_modulus_on_ray(arb_poly_t result, const arb_poly_t p, int angle, slong precision);

/* Encloses max(0, sup top / bottom), to four digits or until it is known to be below `enough`.
 * `bottom` must be positive and of no lower degree; if not, the enclosure is unbounded. */
void rs_bound_ratio(arb_t sup, const arb_poly_t top, const arb_poly_t bottom, const mag_t enough,
                    slong precision);

/* The end, rounded down, of the interval from 0 on which p <= 0 is proved; may be INFINITY. */
double rs_nonpositive_until(const arb_poly_t p, slong precision);

#endif
