/* A table as the stepper runs it: in the form that suits its scheme, with a plan of its stages. */
#ifndef RS_INTEGRATE_METHOD_H
#define RS_INTEGRATE_METHOD_H

#include "base/limits.h"
#include "rowsmith/solver.h"
#include "tableau/tableau.h"

typedef enum {
    RS_STEP_TRANSFORMED, /* row: no products with the Jacobian */
    RS_STEP_CLASSICAL,   /* row, where the diagonal of G varies or holds a zero */
    RS_STEP_EXPLICIT,    /* da and explicit rk, in the classical form */
    RS_STEP_NEWTON       /* implicit rk, and pairs */
} rs_step_kind;

/* Coefficients are rows of `width` numbers, one for each stage vector. A stage of a pair has
 * two: that of the implicit table, and then that of the explicit one.
 *
 * The rows from RS_ROW_MATRICES on hold the stage
 * matrix, the coupling matrix and the dense weights. With the stage vectors u of either form,
 *   y1 = y0 + weights . u,   y1 - embedded y1 = estimate . u,
 *   y(tau) = y0 + tau (weights + (1 - tau) (dense_0 + tau (dense_1 + ...))) . u. */
enum {
    RS_ROW_WEIGHTS,
    RS_ROW_ESTIMATE,
    RS_ROW_ALPHA_SUMS,
    RS_ROW_GAMMA_SUMS,
    RS_ROW_DIAGONAL,
    RS_ROW_MATRICES
};

struct rs_method {
    rs_tableau *table;
    rs_step_kind kind;
    int stages, width;
    int step_stages; /* the later ones serve only dense output */
    int dense_rows;
    bool has_estimate;
    int estimate_order;         /* the lower of the two methods' ODE orders */
    int f_stage[RS_MAX_STAGES]; /* the first stage that evaluates f at the same point */
    int step_evaluations;       /* distinct evaluations of f in one step, the first included */
    int end_stage;              /* a stage that evaluates f at (t1, y1), or 0 */
    double *coefficients;

    /* For RS_STEP_NEWTON. The implicit stages are solved for one by one if A is lower triangular,
     * and else all in one block. */
    bool is_implicit[RS_MAX_STAGES];
    int block;         /* the stages in a block; 1 for the other kinds too */
    double *predictor; /* from rs_plan_predictor */
};

/* The first of the stage's vectors. */
static inline int rs_column(const rs_method *method, int stage) {
    return method->width > method->stages ? 2 * stage : stage;
}

static inline bool rs_method_is_pair(const rs_method *method) {
    return rs_tableau_is_pair(method->table);
}

static inline int rs_stage_row(int stage) {
    return RS_ROW_MATRICES + stage;
}

static inline int rs_coupling_row(const rs_method *method, int stage) {
    return RS_ROW_MATRICES + method->stages + stage;
}

static inline int rs_dense_row(const rs_method *method, int power) {
    return RS_ROW_MATRICES + 2 * method->stages + power;
}

static inline int rs_coefficient_count(const rs_method *method) {
    return rs_dense_row(method, method->dense_rows) * method->width;
}

/* All the rows, good to `precision` bits. Release them with _arb_vec_clear. */
arb_ptr rs_method_coefficients(const rs_method *method, slong precision);

/* A row of `width` weights for each stage, which turn the earlier stage vectors into its first
 * guess. The caller frees it. */
double *rs_plan_predictor(const rs_method *method);

/* The table's claims and, where it has none, what its order conditions promise. */
rs_expected_orders rs_method_orders(const rs_method *method);

#endif
