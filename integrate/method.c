#include "integrate/method.h"

#include <float.h>
#include <math.h>

#include "base/memory.h"
#include "conditions/evaluate.h"
#include "conditions/reached.h"
#include "tableau/values.h"

enum { DAMPING_BITS = 192, HIGHEST_DAE_ORDER = 8 };

/* Above the rounding of a table of ten digits, and below any method's leading error. */
static const double condition_tolerance = 1e-7;

/* The rows of one table: all of them, or every other column for a table of a pair. */
typedef struct {
    const rs_method *method;
    arb_ptr rows;
    int offset;
} coefficient_rows;

static arb_ptr entry_of(const coefficient_rows *c, slong row, slong stage) {
    return c->rows + row * c->method->width + rs_column(c->method, (int)stage) + c->offset;
}

static void copy_part(const coefficient_rows *c, int first_row, const arb_mat_struct *part) {
    for (slong i = 0; i < arb_mat_nrows(part); i++)
        for (slong j = 0; j < arb_mat_ncols(part); j++)
            arb_set(entry_of(c, first_row + i, j), arb_mat_entry(part, i, j));
}

/* Stored sums win, as in a solver that ships them: a wrong one must show. */
static void set_row_sums(const coefficient_rows *c, int row, const rs_balls *classical,
                         rs_part which, slong precision) {
    const int s = c->method->stages;
    arb_ptr sums = _arb_vec_init(s);
    rs_balls_row_sums(sums, classical, which, precision);
    for (int j = 0; j < s; j++)
        arb_set(entry_of(c, row, j), sums + j);
    _arb_vec_clear(sums, s);
    copy_part(c, row, classical->part + which);
}

static void copy_table(const coefficient_rows *c, const rs_tableau *table, slong precision) {
    const rs_method *method = c->method;
    rs_balls own, classical;
    rs_balls_init(&own, table, precision);
    rs_balls_init_copy(&classical, &own);
    rs_balls_convert(&classical, RS_FORM_CLASSICAL, precision);
    const arb_mat_struct *part = classical.part;
    set_row_sums(c, RS_ROW_ALPHA_SUMS, &classical, RS_PART_ALPHA_SUMS, precision);
    set_row_sums(c, RS_ROW_GAMMA_SUMS, &classical, RS_PART_GAMMA_SUMS, precision);
    const arb_mat_struct *gamma =
        part + (method->kind == RS_STEP_NEWTON ? RS_PART_STAGE : RS_PART_COUPLING);
    for (slong i = 0; i < arb_mat_nrows(gamma); i++)
        arb_set(entry_of(c, RS_ROW_DIAGONAL, i), arb_mat_entry(gamma, i, i));
    if (method->kind == RS_STEP_TRANSFORMED) {
        rs_balls_convert(&own, RS_FORM_TRANSFORMED, precision);
        part = own.part;
    }
    copy_part(c, RS_ROW_WEIGHTS, part + RS_PART_WEIGHTS);
    copy_part(c, rs_stage_row(0), part + RS_PART_STAGE);
    copy_part(c, rs_coupling_row(method, 0), part + RS_PART_COUPLING);
    if (method->has_estimate)
        copy_part(c, RS_ROW_ESTIMATE, part + RS_PART_EMBEDDED);
    if (method->dense_rows)
        copy_part(c, rs_dense_row(method, 0), part + RS_PART_DENSE);
    rs_balls_clear(&own);
    rs_balls_clear(&classical);
}

arb_ptr rs_method_coefficients(const rs_method *method, slong precision) {
    const rs_tableau *table = method->table;
    const int width = method->width;
    precision += 64 + 16 * method->stages;
    arb_ptr rows = _arb_vec_init(rs_coefficient_count(method));
    const bool pair = rs_method_is_pair(method);
    copy_table(&(coefficient_rows){method, rows, 0}, pair ? table->pair[RS_IMPLICIT] : table,
               precision);
    if (pair)
        copy_table(&(coefficient_rows){method, rows, 1}, table->pair[RS_EXPLICIT], precision);
    if (method->kind != RS_STEP_TRANSFORMED) {
        arb_ptr estimate = rows + RS_ROW_ESTIMATE * width;
        arb_ptr dense = rows + rs_dense_row(method, 0) * width;
        if (method->has_estimate)
            _arb_vec_sub(estimate, rows + RS_ROW_WEIGHTS * width, estimate, width, precision);
        _arb_vec_neg(dense, dense, method->dense_rows * width);
    }
    return rows;
}

static bool same_rows(arb_srcptr first, arb_srcptr second, int length) {
    for (int j = 0; j < length; j++)
        if (!arb_overlaps(first + j, second + j))
            return false;
    return true;
}

/* Two stages are at one time if their rows agree, unless a stored sum is wrong. An implicit table
 * of few digits must still be seen to end on its last stage. */
static bool same_time(const rs_method *method, int stage, double time) {
    const double *times = method->coefficients + RS_ROW_ALPHA_SUMS * method->width;
    return fabs(times[rs_column(method, stage)] - time) <=
           (method->kind == RS_STEP_NEWTON ? condition_tolerance : 16 * DBL_EPSILON);
}

static int first_at_same_point(const rs_method *method, arb_srcptr rows, int stage) {
    const int s = method->width;
    if (method->kind == RS_STEP_NEWTON)
        return stage;
    int first = 0;
    while (first < stage &&
           !(same_time(method, first, method->coefficients[RS_ROW_ALPHA_SUMS * s + stage]) &&
             same_rows(rows + rs_stage_row(first) * s, rows + rs_stage_row(stage) * s, s)))
        first++;
    return first;
}

static void plan_stages(rs_method *method, arb_srcptr rows) {
    const int width = method->width;
    method->step_stages = 1;
    for (int i = 0; i < method->stages; i++) {
        for (int j = rs_column(method, i); j < rs_column(method, i + 1); j++)
            if (!arb_contains_zero(rows + RS_ROW_WEIGHTS * width + j) ||
                !arb_contains_zero(rows + RS_ROW_ESTIMATE * width + j) ||
                (method->block > 1 && method->is_implicit[i]))
                method->step_stages = i + 1;
        method->f_stage[i] = first_at_same_point(method, rows, i);
    }
    for (int i = 0; i < method->step_stages; i++)
        method->step_evaluations += method->f_stage[i] == i;
    for (int i = 1; i < method->step_stages; i++)
        if (same_time(method, i, 1) &&
            same_rows(rows + rs_stage_row(i) * width, rows + RS_ROW_WEIGHTS * width, width))
            method->end_stage = method->f_stage[i];
}

static bool is_zero(const rs_tableau *table, rs_part part, int row, int column) {
    return fmpq_is_zero(rs_tableau_entry(table, part, row, column)->number.value);
}

/* Returns the stages in a block, and marks the implicit ones. */
static int find_implicit_stages(bool *is_implicit, const rs_tableau *table) {
    const rs_tableau *own = rs_tableau_is_pair(table) ? table->pair[RS_IMPLICIT] : table;
    int first = table->stages, last = 0;
    bool triangular = true;
    for (int i = 0; i < table->stages; i++)
        for (int j = i; j < table->stages; j++)
            if (!is_zero(own, RS_PART_STAGE, i, j)) {
                is_implicit[i] = true;
                triangular &= j == i;
                first = FLINT_MIN(first, i);
                last = FLINT_MAX(last, j);
            }
    for (int i = first; !triangular && i <= last; i++)
        is_implicit[i] = true;
    return triangular ? 1 : last - first + 1;
}

static rs_status check_steppable(const rs_tableau *table, int block, rs_error *error) {
    if (rs_tableau_is_pair(table) && block > 1)
        return rs_fail(
            error, RS_UNSUPPORTED,
            "our integrator takes a pair only if its implicit table is lower triangular");
    if (table->form == RS_FORM_TRANSFORMED && is_zero(table, RS_PART_DIAGONAL, 0, 0))
        return rs_fail(error, RS_BAD_INPUT, "gamma is 0, which the transformed form cannot have");
    const bool divides = rs_descriptor(table)->linearises == RS_LINEARISES_ALGEBRAIC &&
                         table->form == RS_FORM_CLASSICAL;
    for (int i = 0; divides && i < table->stages; i++)
        if (is_zero(table, RS_PART_COUPLING, i, i))
            return rs_fail(error, RS_UNSUPPORTED, "a da step divides by gamma[%d,%d], which is 0",
                           i + 1, i + 1);
    return RS_OK;
}

static rs_step_kind step_kind(const rs_tableau *table) {
    if (rs_tableau_is_pair(table) || !rs_tableau_is_explicit(table))
        return RS_STEP_NEWTON;
    if (rs_descriptor(table)->linearises != RS_LINEARISES_ALL)
        return RS_STEP_EXPLICIT;
    return rs_tableau_can_transform(table, NULL) == RS_OK ? RS_STEP_TRANSFORMED : RS_STEP_CLASSICAL;
}

static int ode_order(const rs_tableau *table, int weight, int highest) {
    const int claim = weight == RS_WEIGHT_MAIN ? table->claims.ode : table->claims.embedded_ode;
    return claim && rs_tableau_has_weights(table, weight)
               ? claim
               : rs_order_reached(table, weight, RS_ON_ODES, highest, condition_tolerance);
}

/* |R(infinity)| = |1 - b W 1| */
static double stiff_damping(const rs_tableau *table, int weight) {
    rs_balls values;
    rs_program program;
    arb_t sum;
    rs_balls_init(&values, table, DAMPING_BITS);
    rs_balls_convert(&values, RS_FORM_CLASSICAL, DAMPING_BITS);
    rs_program_init(&program, 0);
    arb_init(sum);
    const int node = rs_node_apply(&program, RS_MATRIX_W, rs_node_ones(&program));
    rs_program_require(&program, rs_node_weight(&program, weight), node, NULL);
    const double damping = rs_evaluate_balls(sum, &program, &values, DAMPING_BITS)
                               ? fabs(1 - rs_arb_midpoint(sum))
                               : INFINITY;
    arb_clear(sum);
    rs_program_clear(&program);
    rs_balls_clear(&values);
    return damping;
}

/* The DAE conditions mean convergence only if |R(infinity)| < 1, and close to 1 it takes more steps
 * to show than a test has. */
static int dae_order(const rs_tableau *table, int weight, int highest) {
    if (!rs_descriptor(table)->coupled || !highest || stiff_damping(table, weight) > 0.9)
        return 0;
    return rs_order_reached(table, weight, RS_ON_DAES, FLINT_MIN(highest, HIGHEST_DAE_ORDER),
                            condition_tolerance);
}

rs_expected_orders rs_method_orders(const rs_method *method) {
    const rs_tableau *table = method->table;
    const bool rk = !rs_descriptor(table)->coupled;
    rs_expected_orders orders = {.ode = ode_order(table, RS_WEIGHT_MAIN, RS_MAX_ORDER),
                                 .embedded_ode =
                                     ode_order(table, RS_WEIGHT_EMBEDDED, RS_MAX_ORDER)};
    orders.dae =
        table->claims.dae && !rk ? table->claims.dae : dae_order(table, RS_WEIGHT_MAIN, orders.ode);
    orders.embedded_dae = dae_order(table, RS_WEIGHT_EMBEDDED, orders.embedded_ode);
    orders.dense =
        table->claims.dense && method->dense_rows
            ? table->claims.dense
            : rs_order_reached(table, RS_WEIGHT_DENSE, rk ? RS_ON_ODES : RS_ON_DAES,
                               FLINT_MIN(orders.ode, HIGHEST_DAE_ORDER), condition_tolerance);
    return orders;
}

rs_status rs_method_from_table(rs_method **result, const rs_tableau *table, rs_error *error) {
    *result = NULL;
    rs_method plan = {.kind = step_kind(table),
                      .stages = table->stages,
                      .width = table->stages * (rs_tableau_is_pair(table) ? 2 : 1),
                      .dense_rows = rs_dense_samples(table, 1),
                      .has_estimate = rs_tableau_has_weights(table, RS_WEIGHT_EMBEDDED)};
    plan.block = find_implicit_stages(plan.is_implicit, table);
    const rs_status status = check_steppable(table, plan.block, error);
    if (status != RS_OK)
        return status;
    rs_method *method = RS_NEW(rs_method, 1);
    *method = plan;
    method->table = rs_tableau_copy(table);

    /* Precise enough to tell rows apart that differ only in the table's last digit. */
    const int count = rs_coefficient_count(method);
    arb_ptr rows =
        rs_method_coefficients(method, 64 + rs_bits_for_digits(rs_tableau_written_digits(table)));
    method->coefficients = RS_NEW(double, count);
    for (int k = 0; k < count; k++)
        method->coefficients[k] = arb_contains_zero(rows + k) ? 0 : rs_arb_midpoint(rows + k);
    plan_stages(method, rows);
    _arb_vec_clear(rows, count);
    if (method->kind == RS_STEP_NEWTON)
        method->predictor = rs_plan_predictor(method);

    /* The embedded order comes first, as it bounds how far the other is looked for. */
    const int embedded = ode_order(table, RS_WEIGHT_EMBEDDED, RS_MAX_ORDER);
    method->estimate_order =
        FLINT_MAX(1, FLINT_MIN(embedded, ode_order(table, RS_WEIGHT_MAIN, embedded)));
    *result = method;
    return RS_OK;
}

void rs_method_free(rs_method *method) {
    if (!method)
        return;
    rs_tableau_free(method->table);
    free(method->coefficients);
    free(method->predictor);
    free(method);
}
