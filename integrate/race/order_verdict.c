/* Whether the errors fall at an expected order.
 *
 * At the paper's step sizes a sound method can show any order, and a wrong late digit none of its
 * harm. So the step is halved until the error nears round-off, and only the last halvings count.
 * The error is the largest over all steps, which unlike the one at the end does not dip to zero. */
#include <math.h>

#include "integrate/race/order.h"

enum { MOST_RUNS = 10, JUDGED_HALVINGS = 3 };
static const double first_step = 0.25, order_slack = 0.4;

typedef struct {
    double order, error, step; /* the error and step of the last run above the noise */
    bool at_round_off;         /* the errors fell to the noise floor */
} observation;

/* Below this, an error may come from rounding: of the arithmetic or of the table's entries. */
static double noise_floor(const rs_tableau *table, int working_digits) {
    const double arithmetic = working_digits ? pow(10, 8 - working_digits) : 2e-12;
    const int digits = table->digits ? table->digits : rs_tableau_written_digits(table);
    return digits > RS_LONGEST_EXACT_DECIMAL ? fmax(arithmetic, pow(10, 3 - digits)) : arithmetic;
}

static observation observe(const rs_method *method, const rs_test_problem *problem,
                           rs_order_column column, int working_digits) {
    const double floor = noise_floor(method->table, working_digits);
    double errors[MOST_RUNS];
    int runs = 0;
    for (; runs < MOST_RUNS; runs++) {
        errors[runs] = rs_fixed_step_error(method, problem, column, ldexp(first_step, -runs), true,
                                           working_digits);
        if (errors[runs] < floor)
            break;
    }
    if (runs < 2)
        return (observation){.order = INFINITY};
    const int last = runs - 1;
    observation seen = {-INFINITY, errors[last], ldexp(first_step, -last), runs < MOST_RUNS};
    for (int halvings = 1; halvings <= JUDGED_HALVINGS && halvings <= last; halvings++)
        seen.order = fmax(seen.order, log2(errors[last - halvings] / errors[last]) / halvings);
    /* Round-off only adds to the error below the floor, so that halving cannot flatter. */
    if (seen.at_round_off)
        seen.order = fmax(seen.order, log2(errors[last] / errors[runs]));
    return seen;
}

static rs_status judge(const rs_method *method, const rs_test_problem *problem,
                       rs_order_column column, int expected, rs_error *error) {
    enum { DEEPER_DIGITS = 30 };
    if (expected <= 0)
        return RS_OK;
    const char *name = rs_order_column_name(column), *where = problem->name;
    observation seen = observe(method, problem, column, 0);
    /* An accurate method can reach a double's round-off before its order shows. */
    if (seen.at_round_off && seen.order < expected - order_slack)
        seen = observe(method, problem, column, DEEPER_DIGITS);
    if (seen.order >= expected - order_slack)
        return RS_OK;
    if (!isfinite(seen.order))
        return rs_fail(error, RS_FAULT, "%s weights on %s: no result, where order %d is expected",
                       name, where, expected);
    return rs_fail(error, RS_FAULT,
                   "%s weights on %s: order %.2f, where %d is expected (error %.2e at step %.2e)",
                   name, where, seen.order, expected, seen.error, seen.step);
}

rs_status rs_order_test(const rs_method *method, const rs_expected_orders *expected,
                        rs_error *error) {
    const rs_expected_orders orders = expected ? *expected : rs_method_orders(method);
    if (!expected && orders.ode == 0)
        return rs_fail(error, RS_FAULT, "the weights do not sum to 1, so the method has no order");
    const int on_dae[RS_ORDER_COLUMNS] = {orders.dae, orders.embedded_dae,
                                          FLINT_MIN(orders.dense, orders.dae)};
    const int on_ode[RS_ORDER_COLUMNS] = {orders.ode, orders.embedded_ode, orders.dense};
    rs_status status = RS_OK;
    for (rs_order_column column = 0; column < RS_ORDER_COLUMNS; column++)
        for (int k = 0; k < RS_ORDER_TESTS && status == RS_OK; k++) {
            const rs_test_problem *test = rs_order_tests[k];
            if (rs_is_usual_order_test(method, test))
                status = judge(method, test, column,
                               (test->problem.algebraic ? on_dae : on_ode)[column], error);
        }
    return status;
}
