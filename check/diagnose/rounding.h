/* A table's entries, in either form, with how far its rounding leaves each one uncertain. */
#ifndef RS_CHECK_DIAGNOSE_ROUNDING_H
#define RS_CHECK_DIAGNOSE_ROUNDING_H

#include "tableau/values.h"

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
