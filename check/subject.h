/* A table under examination, and the judging of conditions on it.
 *
 * Some conditions amplify the rounding of the entries a thousandfold, so each has an allowance of
 * its own: the tolerance, or if larger a multiple of what it moves by when every entry is shaken
 * by a rounding error. The allowance is an estimate; that a residual lies within it is proved. */
#ifndef RS_CHECK_SUBJECT_H
#define RS_CHECK_SUBJECT_H

#include "check/standard.h"
#include "conditions/evaluate.h"
#include "rowsmith/summary.h"

enum { RS_VARIANTS = 4 }; /* the table, then its shaken copies */

typedef struct {
    const rs_tableau *table; /* borrowed */
    rs_standard standard;
    slong precision;
    mag_t tolerance, ceiling, slack;
    mag_t least_allowance; /* the tolerance, unless rs_subject_allow raised it */
    bool has_dae;          /* the scheme is row or da, and B is regular */
    rs_balls variants[RS_VARIANTS];
    int variant_count; /* variants and fractions are made on first use */
    rs_fractions fractions;
    bool has_fractions;
} rs_subject;

/* A transformed table must have a non-zero gamma. */
void rs_subject_init(rs_subject *subject, const rs_tableau *table, rs_standard standard);
void rs_subject_clear(rs_subject *subject);

/* From now on a residual of this size passes, if it is below the ceiling. */
void rs_subject_allow(rs_subject *subject, double log10_residual);

/* The classical form. Fractions are exact only if the table is rational. */
const rs_balls *rs_subject_balls(rs_subject *subject, int variant);
const rs_fractions *rs_subject_fractions(rs_subject *subject);

typedef struct {
    int count, failed;
    arb_ptr residuals;
    mag_ptr allowances;
    bool *met;
} rs_verdicts;

/* A program that needs W fails throughout unless `has_dae`. */
void rs_verdicts_init(rs_verdicts *verdicts, rs_subject *subject, const rs_program *program);
void rs_verdicts_clear(rs_verdicts *verdicts);

/* Whether every condition is met. Clears the program. */
bool rs_subject_meets(rs_subject *subject, rs_program *program);

/* A quantity that should vanish, on one variant; `which` is the caller's own index. */
typedef void rs_quantity(arb_t value, rs_subject *subject, int variant, int which);

/* Sets the quantity's value, and says whether it is within its allowance. */
rs_answer rs_subject_vanishes(arb_t value, rs_subject *subject, rs_quantity *quantity, int which);

#endif
