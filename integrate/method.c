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

static void copy_part(arb_ptr rows, const arb_mat_struct *part) {
    for (slong i = 0; i < arb_mat_nrows(part); i++)
        for (slong j = 0; j < arb_mat_ncols(part); j++)
            arb_set(rows + i * arb_mat_ncols(part) + j, arb_mat_entry(part, i, j));
}

/* Stored sums win, as in a solver that ships them: a wrong one must show. */
static void set_row_sums(arb_ptr sums, const rs_balls *classical, rs_part which, slong precision) {
    rs_balls_row_sums(sums, classical, which, precision);
    copy_part(sums, classical->part + which);
}

arb_ptr rs_method_coefficients(const rs_method *method, slong precision) {
    const int s = method->stages;
    precision += 64 + 16 * s;
    arb_ptr rows = _arb_vec_init(rs_coefficient_count(method));
    rs_balls own, classical;
    rs_balls_init(&own, method->table, precision);
    rs_balls_init_copy(&classical, &own);
    rs_balls_convert(&classical, RS_FORM_CLASSICAL, precision);
    const arb_mat_struct *part = classical.part;
    set_row_sums(rows + RS_ROW_ALPHA_SUMS * s, &classical, RS_PART_ALPHA_SUMS, precision);
    set_row_sums(rows + RS_ROW_GAMMA_SUMS * s, &classical, RS_PART_GAMMA_SUMS, precision);
    for (slong i = 0; i < arb_mat_nrows(part + RS_PART_COUPLING); i++)
        arb_set(rows + RS_ROW_DIAGONAL * s + i, arb_mat_entry(part + RS_PART_COUPLING, i, i));
    if (method->kind == RS_STEP_TRANSFORMED) {
        rs_balls_convert(&own, RS_FORM_TRANSFORMED, precision);
        part = own.part;
    }
    arb_ptr estimate = rows + RS_ROW_ESTIMATE * s, dense = rows + rs_dense_row(method, 0) * s;
    copy_part(rows + RS_ROW_WEIGHTS * s, part + RS_PART_WEIGHTS);
    copy_part(estimate, part + RS_PART_EMBEDDED);
    copy_part(rows + rs_stage_row(0) * s, part + RS_PART_STAGE);
    copy_part(rows + rs_coupling_row(method, 0) * s, part + RS_PART_COUPLING);
    copy_part(dense, part + RS_PART_DENSE);
    if (method->kind != RS_STEP_TRANSFORMED) {
        if (method->has_estimate)
            _arb_vec_sub(estimate, rows + RS_ROW_WEIGHTS * s, estimate, s, precision);
        _arb_vec_neg(dense, dense, method->dense_rows * s);
    }
    rs_balls_clear(&own);
    rs_balls_clear(&classical);
    return rows;
}

static bool same_rows(arb_srcptr first, arb_srcptr second, int length) {
    for (int j = 0; j < length; j++)
        if (!arb_overlaps(first + j, second + j))
            return false;
    return true;
}

/* Two stages are at one time if their rows agree, unless a stored sum is wrong. */
static bool same_time(double first, double second) {
    return fabs(first - second) <= 16 * DBL_EPSILON;
}

static void plan_stages(rs_method *method, arb_srcptr rows) {
    const int s = method->stages;
    const double *times = method->coefficients + RS_ROW_ALPHA_SUMS * s;
    method->step_stages = 1;
    for (int i = 0; i < s; i++) {
        if (!arb_contains_zero(rows + RS_ROW_WEIGHTS * s + i) ||
            !arb_contains_zero(rows + RS_ROW_ESTIMATE * s + i))
            method->step_stages = i + 1;
        int first = 0;
        while (first < i &&
               !(same_time(times[first], times[i]) &&
                 same_rows(rows + rs_stage_row(first) * s, rows + rs_stage_row(i) * s, s)))
            first++;
        method->f_stage[i] = first;
    }
    for (int i = 0; i < method->step_stages; i++)
        method->step_evaluations += method->f_stage[i] == i;
    for (int i = 1; i < method->step_stages; i++)
        if (same_time(times[i], 1) &&
            same_rows(rows + rs_stage_row(i) * s, rows + RS_ROW_WEIGHTS * s, s))
            method->end_stage = method->f_stage[i];
}

static bool is_zero(const rs_tableau *table, rs_part part, int row, int column) {
    return fmpq_is_zero(rs_tableau_entry(table, part, row, column)->number.value);
}

static rs_status check_steppable(const rs_tableau *table, rs_error *error) {
    const rs_status status = rs_tableau_refuse_pair(table, "the integrator", error);
    if (status != RS_OK)
        return status;
    if (table->form == RS_FORM_TRANSFORMED && is_zero(table, RS_PART_DIAGONAL, 0, 0))
        return rs_fail(error, RS_BAD_INPUT, "gamma is 0, which the transformed form cannot have");
    for (int i = 0; i < table->stages; i++) {
        for (int j = i; j < table->stages; j++)
            if (!is_zero(table, RS_PART_STAGE, i, j))
                return rs_fail(error, RS_UNSUPPORTED,
                               "the integrator takes no implicit Runge-Kutta table, and "
                               "alpha[%d,%d] is not 0",
                               i + 1, j + 1);
        if (table->scheme == RS_SCHEME_DA && table->form == RS_FORM_CLASSICAL &&
            is_zero(table, RS_PART_COUPLING, i, i))
            return rs_fail(error, RS_UNSUPPORTED, "a da step divides by gamma[%d,%d], which is 0",
                           i + 1, i + 1);
    }
    return RS_OK;
}

static rs_step_kind step_kind(const rs_tableau *table) {
    if (table->scheme != RS_SCHEME_ROW)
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
    if (table->scheme == RS_SCHEME_RK || !highest || stiff_damping(table, weight) > 0.9)
        return 0;
    return rs_order_reached(table, weight, RS_ON_DAES, FLINT_MIN(highest, HIGHEST_DAE_ORDER),
                            condition_tolerance);
}

rs_expected_orders rs_method_orders(const rs_method *method) {
    const rs_tableau *table = method->table;
    const bool rk = table->scheme == RS_SCHEME_RK;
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
    const rs_status status = check_steppable(table, error);
    if (status != RS_OK)
        return status;
    rs_method *method = RS_NEW(rs_method, 1);
    method->table = rs_tableau_copy(table);
    method->kind = step_kind(table);
    method->stages = table->stages;
    method->dense_rows = table->parts[RS_PART_DENSE].rows;
    method->has_estimate = rs_tableau_has(table, RS_PART_EMBEDDED);

    /* Precise enough to tell rows apart that differ only in the table's last digit. */
    const int count = rs_coefficient_count(method);
    arb_ptr rows =
        rs_method_coefficients(method, 64 + rs_bits_for_digits(rs_tableau_written_digits(table)));
    method->coefficients = RS_NEW(double, count);
    for (int k = 0; k < count; k++)
        method->coefficients[k] = arb_contains_zero(rows + k) ? 0 : rs_arb_midpoint(rows + k);
    plan_stages(method, rows);
    _arb_vec_clear(rows, count);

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
    free(method);
}
