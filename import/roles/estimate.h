/* Quick estimates in double of the order that a reading reaches. They rank the readings of a file;
 * the verdict on the chosen one comes from check/. */
#ifndef RS_IMPORT_ROLES_ESTIMATE_H
#define RS_IMPORT_ROLES_ESTIMATE_H

#include "tableau/tableau.h"
#include "trees/forest.h"

/* What all the estimates for one file share. */
typedef struct {
    rs_forest forests[3]; /* by rs_tree_family */
    double work;          /* multiplications so far */
} rs_estimator;

void rs_estimator_init(rs_estimator *estimator);
void rs_estimator_clear(rs_estimator *estimator);

/* A table without its weights. Fill in the arrays, by rows, and call rs_trial_update. */
typedef struct {
    rs_estimator *estimator;
    int stages;
    int used;         /* the stages after these are padding, in which nothing is repaired */
    rs_scheme scheme; /* rk, row or da */
    rs_form form;
    double *stage, *coupling, diagonal;
    /* Classical form: the entries that all hold `diagonal`, as indices into A and then Gamma. */
    int tied[RS_MAX_STAGES + 8], tied_count;
    int weights_row; /* classical form: the row of A that the weights are, or -1 */
    double tolerance;
    bool dae; /* whether the conditions for DAEs count as well */

    double *alpha, *gamma; /* the classical form */
    double *phi;           /* of the trees so far */
    int tree_count;
} rs_trial;

void rs_trial_init(rs_trial *trial, rs_estimator *estimator, int stages, rs_scheme scheme,
                   rs_form form);
void rs_trial_clear(rs_trial *trial);
void rs_trial_update(rs_trial *trial);

/* Weights of the trial's form in the classical form. */
void rs_trial_classical(const rs_trial *trial, double *result, const double *weights);

/* The sum of a row of A, or of Gamma. */
double rs_trial_row_sum(const rs_trial *trial, rs_part sums, int row);

bool rs_trial_agrees(const rs_trial *trial, double x, double y);

/* The order, up to `most`, of weights in the trial's form. With `difference` it is the order of
 * the conditions that they leave unchanged. */
int rs_trial_order(rs_trial *trial, const double *weights, bool difference, int most);

typedef struct {
    int order;    /* as written, up to RS_FIT_ORDER */
    int repaired; /* after the best change of one entry; never less */
} rs_weights_fit;

enum { RS_FIT_ORDER = 4 };

/* `thorough` tries the entries of the matrices as well as the weights. */
rs_weights_fit rs_trial_fit(rs_trial *trial, const double *weights, bool difference, bool thorough);

/* How many conditions hold that were not made to. */
double rs_fit_evidence(rs_weights_fit fit);

/* More than chance explains. */
static inline bool rs_fit_is_method(rs_weights_fit fit) {
    return fit.order >= 2 || fit.repaired >= 3;
}

static inline bool rs_fit_is_damaged(rs_weights_fit fit) {
    return fit.repaired >= 3 && fit.repaired > fit.order;
}

/* Finds a tolerance from the digits of a table's numbers. Zero it to start. */
typedef struct {
    int fewest_long, most;
} rs_digit_range;

void rs_digit_range_add(rs_digit_range *range, const rs_number *number);
double rs_digit_range_tolerance(rs_digit_range range);

#endif
