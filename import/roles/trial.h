/* The order conditions on the matrices of a reading, run by the evaluator of conditions/ at low
 * precision and with a generous tolerance. This recognises a table; check/ gives the verdict. */
#ifndef RS_IMPORT_ROLES_TRIAL_H
#define RS_IMPORT_ROLES_TRIAL_H

#include "base/limits.h"
#include "conditions/program.h"
#include "tableau/values.h"

enum {
    RS_COUNTED_ORDER = 4, /* no wrong reading reaches it, so higher orders are not counted */
    RS_HIGHEST_ORDER = 10 /* enough to tell apart the two methods of all but the longest pairs */
};

/* The compiled conditions of each order, which all the trials of one file share. Zero it to start.
 */
typedef struct {
    rs_program of[RS_SCHEME_RK + 1][2][RS_HIGHEST_ORDER + 1]; /* by scheme, ODE or DAE, order */
    slong work;                                               /* multiplications so far */
} rs_programs;

void rs_programs_clear(rs_programs *programs);

/* Trials have taken many seconds. From then on every condition fails. */
bool rs_programs_exhausted(const rs_programs *programs);

typedef struct {
    rs_programs *programs;
    int stages;
    rs_scheme scheme; /* rk, row or da */
    rs_form form;     /* in which weights are given */
    bool dae;         /* whether the conditions for DAEs count as well */
    double tolerance;
    rs_balls values;
} rs_trial;

/* Fill the matrices of `values` in the given form, and then call rs_trial_convert. */
void rs_trial_init(rs_trial *trial, rs_programs *programs, int stages, rs_scheme scheme,
                   rs_form form);
void rs_trial_convert(rs_trial *trial);
void rs_trial_clear(rs_trial *trial);

/* Weights of the trial's form in the classical form. */
void rs_trial_classical(arb_ptr result, const rs_trial *trial, const double *weights);

/* The sum of a row of A, or of Gamma. */
double rs_trial_row_sum(const rs_trial *trial, rs_part sums, int row);
bool rs_trial_agrees(const rs_trial *trial, double x, double y);

/* The residual of largest size among the conditions of one order. With `difference` the weights
 * are b - bhat, and the right-hand sides are 0. */
double rs_trial_residual(rs_trial *trial, const double *weights, bool difference, int order);

/* The last order, up to `most`, whose conditions all hold. */
int rs_trial_order(rs_trial *trial, const double *weights, bool difference, int most);

typedef struct {
    int order;       /* up to RS_COUNTED_ORDER */
    int but_for_one; /* the order that all its entries but one allow, if 2 or more; else `order` */
} rs_weights_fit;

/* Entries from `stages` on are padding. */
rs_weights_fit rs_trial_fit(rs_trial *trial, const double *weights, bool difference, int stages);

/* How many order conditions hold. With one entry left free, the first does not count, and the
 * second alone may be chance. */
int rs_fit_equations(rs_weights_fit fit);

/* Finds a tolerance from the digits of a table's numbers. Zero it to start. */
typedef struct {
    int fewest_long, most;
} rs_digit_range;

void rs_digit_range_add(rs_digit_range *range, const rs_number *number);
double rs_digit_range_tolerance(rs_digit_range range);

#endif
