/* A table's entries, in either form, with how far its rounding leaves each one uncertain. */
#ifndef RS_CHECK_DIAGNOSE_ROUNDING_H
#define RS_CHECK_DIAGNOSE_ROUNDING_H

#include "tableau/values.h"

/* The digits that the entries are written to, or 0 if they are exact. The order conditions tell
 * whether short decimals and long fractions are exact. */
int rs_rounding_digits(const rs_tableau *table);

/* log10 of a bound on the residuals of the conditions that the table meets: -INFINITY if they
 * vanish, and NAN if the table has a fault. */
double rs_log10_residual(const rs_tableau *table);

/* Each radius is an estimate, not a bound. Row sums that the file leaves out are computed. False,
 * with nothing to clear, if the table has no such form. */
bool rs_rounded_values_init(rs_balls *values, const rs_tableau *table, rs_form form, int digits,
                            slong precision);

/* The entry as the file gives it, or NULL if in this form it is computed or absent. */
const rs_entry *rs_written_entry(const rs_tableau *table, rs_form form, rs_position at);

static inline bool rs_part_is_row_sums(rs_part part) {
    return rs_part_within(part) == RS_PART_ALPHA_SUMS || rs_part_within(part) == RS_PART_GAMMA_SUMS;
}

#endif
