/* The accuracy that a table's entries are taken to have, and the tolerances that follow from it. */
#ifndef RS_CHECK_ACCURACY_H
#define RS_CHECK_ACCURACY_H

#include "tableau/tableau.h"

enum { RS_DOUBLE_DIGITS = 16, RS_MOST_ACCURACIES = 6 };

typedef struct {
    int digits;   /* of the entries; 0 if they are exact */
    double fixed; /* the user's tolerance, which replaces everything below; or 0 */
} rs_accuracy;

/* The accuracy that the table's text suggests, then those to fall back on if the text misleads:
 * short decimals may be rounded, long fractions approximate, long decimals partly noise or mixed
 * with shorter ones. Digits that a table states leave no choice. Returns how many there are. */
int rs_accuracies(rs_accuracy accuracies[RS_MOST_ACCURACIES], const rs_tableau *table,
                  double fixed);

static inline bool rs_accuracy_is_exact(rs_accuracy accuracy) {
    return accuracy.digits == 0 && accuracy.fixed == 0;
}

/* A residual may be this many times what rounding the entries does to it. */
void rs_accuracy_slack(mag_t slack, rs_accuracy accuracy);

/* A residual within `tolerance` always passes, and one above `ceiling` never does. */
void rs_accuracy_limits(mag_t tolerance, mag_t ceiling, rs_accuracy accuracy);

/* The rounding error of an entry near 1. */
void rs_accuracy_unit(mag_t unit, rs_accuracy accuracy);

/* -INFINITY for zero. Unlike a double's logarithm, it reaches 1e-10000. */
double rs_mag_log10(const mag_t size);
double rs_arb_log10(const arb_t value);

#endif
