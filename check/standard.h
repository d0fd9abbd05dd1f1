/* The standard that a table is held to: how small a residual must be, given the table's digits. */
#ifndef RS_CHECK_STANDARD_H
#define RS_CHECK_STANDARD_H

#include "tableau/tableau.h"

enum { RS_DOUBLE_DIGITS = 16, RS_MOST_STANDARDS = 3 };

typedef struct {
    int digits;   /* of the entries; 0 if they are exact */
    double fixed; /* the user's tolerance, which replaces everything below; or 0 */
} rs_standard;

/* The standard that the table's text asks for, then those to fall back on if the text misleads:
 * short decimals may be rounded, long fractions approximate, long decimals partly noise. Digits
 * that a table states leave no choice. Returns how many there are. */
int rs_standards(rs_standard standards[RS_MOST_STANDARDS], const rs_tableau *table, double fixed);

static inline bool rs_standard_is_exact(rs_standard standard) {
    return standard.digits == 0 && standard.fixed == 0;
}

/* A residual may be this many times what rounding the entries does to it. */
void rs_standard_slack(mag_t slack, rs_standard standard);

/* A residual within `tolerance` always passes, and one above `ceiling` never does. */
void rs_standard_limits(mag_t tolerance, mag_t ceiling, rs_standard standard);

/* The rounding error of an entry near 1. */
void rs_standard_unit(mag_t unit, rs_standard standard);

/* -INFINITY for zero. Unlike a double's logarithm, it reaches 1e-10000. */
double rs_mag_log10(const mag_t size);
double rs_arb_log10(const arb_t value);

#endif
