/* Writing enclosures and bounds, whose exponents may be beyond a double's. */
#ifndef RS_CHECK_BALL_TEXT_H
#define RS_CHECK_BALL_TEXT_H

#include "base/flint.h"
#include "base/text.h"

/* A ball as "[1.2e-15 +/- 4e-17]", or plainly if it is exact. */
void rs_text_add_ball(rs_text *text, const arb_t ball, int digits);

/* 10^exponent rounded up to two digits, such as "3.1e-104"; "0" for -INFINITY. */
void rs_text_add_bound(rs_text *text, double exponent);

/* The same for a tolerance, which is a round number that a magnitude has rounded up. */
void rs_text_add_tolerance(rs_text *text, double exponent);

/* The end of an interval, rounded down to `places` decimal places. */
void rs_text_add_floor(rs_text *text, double value, int places);

/* The midpoint alone, to `digits` digits and without trailing zeros. */
void rs_text_add_midpoint(rs_text *text, const arb_t ball, int digits);

#endif
