/* From a double solution of a system to a table of many digits. */
#ifndef RS_DERIVE_REFINE_UNKNOWNS_H
#define RS_DERIVE_REFINE_UNKNOWNS_H

#include "derive/objective.h"

/* Digits solved for beyond those written, so that rounding is the only error left. */
enum { RS_GUARD_DIGITS = 15 };

/* Digits of the table that the rounding errors in a recipe's ties may cost the residuals. */
enum { RS_TIE_DIGITS_LOST = 5 };

/* Refines `coefficients`, laid out for `design`, whose untuned objective is given. Returns NULL
 * if they do not refine. `reached` gets log10 of the residual either way. */
rs_tableau *rs_refine_unknowns(double *reached, const rs_design *design, rs_objective *objective,
                               const double *coefficients, int digits,
                               const rs_solve_options *options /* NULL, or for its `cancelled` */);

/* An exact value as a fraction if `digits` is 0, or else as a decimal unless it is a short one. */
void rs_set_derived_entry(rs_number *number, const fmpq_t value, int digits);

/* The gamma of such a table, if it has one. */
static inline const rs_number *rs_derived_gamma(const rs_tableau *table) {
    if (rs_tableau_is_pair(table))
        table = table->pair[RS_IMPLICIT];
    const rs_part part = rs_tableau_has(table, RS_PART_COUPLING) ? RS_PART_COUPLING : RS_PART_STAGE;
    return &rs_tableau_entry(table, part, table->stages - 1, table->stages - 1)->number;
}

#endif
