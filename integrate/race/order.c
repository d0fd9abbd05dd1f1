#include "integrate/race/order.h"

#include <math.h>

#include "base/memory.h"
#include "integrate/problems/split.h"
#include "integrate/race/run.h"

const rs_test_problem *const rs_order_tests[RS_ORDER_TESTS] = {
    &rs_test_problems[RS_PROBLEM_INDEX1], &rs_test_problems[RS_PROBLEM_PROTHERO],
    &rs_nonlinear_problem};

bool rs_is_usual_order_test(const rs_method *method, const rs_test_problem *test) {
    return test != &rs_nonlinear_problem || !rs_descriptor(method->table)->coupled;
}

const char *rs_order_column_name(rs_order_column column) {
    static const char *const names[] = {"main", "embedded", "dense"};
    return names[column];
}

static bool has_column(const rs_method *method, rs_order_column column) {
    return column == RS_ORDER_MAIN ||
           (column == RS_ORDER_EMBEDDED ? method->has_estimate : method->dense_rows > 0);
}

double rs_fixed_step_error(const rs_method *method, const rs_test_problem *test,
                           rs_order_column column, double step, bool anywhere, int digits) {
    rs_solver *solver;
    if (!has_column(method, column) ||
        rs_test_solver(&solver, method, test, 0, digits, NULL) != RS_OK)
        return NAN;
    solver->stepper->embedded = column == RS_ORDER_EMBEDDED;
    const bool dense = column == RS_ORDER_DENSE;
    const long steps = lround((test->t_end - test->t_start) / step);
    const long stride = anywhere || dense ? 1 : steps;
    rs_status status = RS_OK;
    double largest = 0;
    for (long k = stride; k <= steps && status == RS_OK; k += stride) {
        const double t = test->t_start + (double)k * step;
        status = rs_solver_advance_fixed(solver, t, stride, NULL);
        for (int back = dense; back <= 3 * dense && status == RS_OK; back++) {
            double error;
            status = rs_exact_error(&error, solver, test, t - back * step / 4, digits, NULL);
            largest = fmax(largest, error);
        }
    }
    rs_solver_free(solver);
    return status == RS_OK ? largest : NAN;
}

rs_status rs_order_run(rs_order_table *table, const rs_method *method, const rs_test_problem *test,
                       int more_rows, int digits, rs_error *error) {
    rs_solver *solver;
    const rs_status status = rs_test_solver(&solver, method, test, 0, 0, error);
    rs_solver_free(solver);
    if (status != RS_OK) {
        rs_error_prefix(error, "%s is a DAE", test->name);
        return status;
    }
    const bool dae = test->problem.algebraic;
    *table = (rs_order_table){.test = test,
                              .digits = digits,
                              .rows = FLINT_MIN((dae ? 5 : 7) + more_rows, RS_ORDER_MOST_ROWS)};
    for (rs_order_column column = 0; column < RS_ORDER_COLUMNS; column++) {
        table->has[column] = has_column(method, column);
        for (int row = 0; row < table->rows; row++) {
            table->step[row] = ldexp(dae ? 0.125 : 0.5, -row);
            table->error[column][row] =
                rs_fixed_step_error(method, test, column, table->step[row], false, digits);
        }
    }
    return RS_OK;
}

/* With `steps` equal steps from each checkpoint to the next. */
static double checkpoint_error(rs_solver *solver, const rs_test_problem *test, long steps) {
    const int count = rs_checkpoint_count(test), each = count / rs_interval_count(test);
    double *exact = RS_NEW(double, test->problem.size), squares = 0;
    rs_problem_lock(test);
    for (int c = 0; c < rs_case_count(test); c++)
        for (int k = 0; k < count && isfinite(squares); k++) {
            const double t = rs_checkpoint(test, k);
            if (test->exact)
                test->exact(t, NULL, exact, test->problem.data);
            if ((k % each == 0 && rs_enter_interval(solver, test, c, k / each, NULL)) ||
                rs_solver_advance_fixed(solver, t, steps, NULL))
                squares = NAN;
            squares += rs_squared_error(test, rs_solver_state(solver),
                                        test->exact ? exact : rs_reference_state(test, c, k));
        }
    rs_problem_unlock(test);
    free(exact);
    return sqrt(squares / (count * rs_case_count(test)));
}

rs_status rs_order_run_problem(rs_order_table *table, const rs_method *method,
                               const rs_test_problem *test, int more_rows, rs_error *error) {
    enum { ROWS = 7, OVER_STAGE_LIMIT = 20 };
    rs_solver *solver;
    const rs_status status = rs_test_solver(&solver, method, test, 0, 0, error);
    if (status != RS_OK) {
        rs_error_prefix(error, "%s", test->name);
        return status;
    }
    const int count = rs_checkpoint_count(test);
    const long most_steps =
        (OVER_STAGE_LIMIT * rs_stage_limit(test) / count / method->step_stages) >> ROWS;
    long steps = 1;
    while (steps < most_steps && !(checkpoint_error(solver, test, steps) < 1))
        steps *= 2;
    double gap = rs_checkpoint(test, 0) - test->t_start;
    for (int k = 1; k < count; k++)
        gap = fmax(gap, rs_checkpoint(test, k) - rs_checkpoint(test, k - 1));
    *table = (rs_order_table){.test = test,
                              .rows = FLINT_MIN(ROWS + more_rows, RS_ORDER_MOST_ROWS),
                              .has = {true, method->has_estimate}};
    for (rs_order_column column = 0; column < RS_ORDER_COLUMNS; column++)
        for (int row = 0; table->has[column] && row < table->rows; row++) {
            solver->stepper->embedded = column == RS_ORDER_EMBEDDED;
            table->step[row] = gap / (double)(steps << row);
            table->error[column][row] = checkpoint_error(solver, test, steps << row);
        }
    rs_solver_free(solver);
    return RS_OK;
}

double rs_observed_order(const rs_order_table *table, rs_order_column column, int row) {
    if (row == 0 || table->error[column][row] < table->test->reference_error)
        return NAN;
    return log(table->error[column][row - 1] / table->error[column][row]) /
           log(table->step[row - 1] / table->step[row]);
}
