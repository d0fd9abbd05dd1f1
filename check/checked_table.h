/* A table under examination, and the judging of conditions on it.
 *
 * Some conditions amplify the rounding of the entries a thousandfold, so each has an allowance of
 * its own: the tolerance, or if larger a multiple of what it moves by when every entry is moved
 * by a rounding error. The allowance is an estimate; that a residual lies within it is proved. */
#ifndef RS_CHECK_CHECKED_TABLE_H
#define RS_CHECK_CHECKED_TABLE_H

#include "check/accuracy.h"
#include "conditions/evaluate.h"
#include "rowsmith/summary.h"

/* The variants of a table: itself, then three perturbed copies, then itself at a precision that is
 * enough to see that a condition fails. A table of thousands of digits is tried that way first. */
enum { RS_AS_GIVEN, RS_PERTURBED, RS_COARSE = RS_PERTURBED + 3, RS_VARIANTS };

typedef struct {
    const rs_tableau *table; /* borrowed */
    rs_accuracy accuracy;
    slong precision, coarse_precision;
    mag_t tolerance, ceiling, slack;
    mag_t least_allowance; /* the tolerance, unless rs_checked_allow raised it */
    bool has_dae;          /* the scheme is row or da, and B is regular */
    rs_balls variants[RS_VARIANTS];
    rs_fractions fractions;
    bool has_variant[RS_VARIANTS], has_fractions; /* they are made on first use */
} rs_checked_table;

/* A transformed table must have a non-zero gamma. */
void rs_checked_table_init(rs_checked_table *checked, const rs_tableau *table,
                           rs_accuracy accuracy);
void rs_checked_table_clear(rs_checked_table *checked);

/* From now on a residual of this size passes, if it is below the ceiling. */
void rs_checked_allow(rs_checked_table *checked, double log10_residual);

static inline slong rs_checked_precision(const rs_checked_table *checked, int variant) {
    return variant == RS_COARSE ? checked->coarse_precision : checked->precision;
}

/* RS_COARSE, or RS_AS_GIVEN if that costs no more. */
static inline int rs_first_variant(const rs_checked_table *checked) {
    return checked->coarse_precision < checked->precision ? RS_COARSE : RS_AS_GIVEN;
}

/* The classical form. Fractions are exact only if the table is rational. */
const rs_balls *rs_checked_balls(rs_checked_table *checked, int variant);
const rs_fractions *rs_checked_fractions(rs_checked_table *checked);

typedef struct {
    int count, failed;
    arb_ptr residuals;
    mag_ptr allowances;
    bool *met;
} rs_verdicts;

/* A program that needs W fails throughout unless `has_dae`. */
void rs_verdicts_init(rs_verdicts *verdicts, rs_checked_table *checked, const rs_program *program);
void rs_verdicts_clear(rs_verdicts *verdicts);

/* Whether every condition is met. Clears the program. */
bool rs_checked_meets(rs_checked_table *checked, rs_program *program);

/* A quantity that should vanish, on one variant; `context` is the caller's own. */
typedef void rs_quantity(arb_t value, rs_checked_table *checked, int variant, void *context);

/* Sets the quantity's value, and says whether it is within its allowance. */
rs_answer rs_checked_vanishes(arb_t value, rs_checked_table *checked, rs_quantity *quantity,
                              void *context);

#endif
