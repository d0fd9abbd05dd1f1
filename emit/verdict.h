/* What an emitted file says of its table, by the check: the orders, the digits and any fault. */
#ifndef RS_EMIT_VERDICT_H
#define RS_EMIT_VERDICT_H

#include "emit/emission.h"
#include "rowsmith/audit.h"

/* The digits that the table states or the check has judged it by; 0 if it is exact. */
int rs_good_digits(const rs_tableau *table, const rs_report *report);

/* Checks the table, and sets `found`, `orders`, `claims`, `digits` and `fault`. RS_UNSUPPORTED if
 * the format is a solver's, which needs the order, and that is beyond the check and not claimed. */
rs_status rs_emission_check(rs_emission *emission, const rs_output_format *format, rs_error *error);

#endif
