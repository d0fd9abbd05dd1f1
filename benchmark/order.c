#include "benchmark/order.h"

#include <math.h>

static const double first_steps[RS_ORDER_PROBLEMS] = {0.125, 0.5};
static const int paper_rows[RS_ORDER_PROBLEMS] = {5, 7};

const char *rs_order_column_name(rs_order_column column) {
    static const char *const names[] = {"main", "embedded", "dense"};
    return names[column];
}

static bool has_column(const rs_method *method, rs_order_column column) {
    return column == RS_ORDER_MAIN ||
           (column == RS_ORDER_EMBEDDED ? method->has_estimate : method->dense_rows > 0);
}

double rs_fixed_step_error(const rs_method *method, rs_problem_id problem, rs_order_column column,
                           double step, bool anywhere, int digits) {
    const rs_test_problem *test = &rs_test_problems[problem];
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

rs_status rs_order_run(rs_order_table *table, const rs_method *method, rs_problem_id problem,
                       int more_rows, int digits, rs_error *error) {
    if (method->table->scheme == RS_SCHEME_RK && rs_test_problems[problem].problem.algebraic)
        return rs_fail(error, RS_UNSUPPORTED, "%s is a DAE, which rk tables cannot solve",
                       rs_test_problems[problem].name);
    *table =
        (rs_order_table){.problem = problem,
                         .digits = digits,
                         .rows = FLINT_MIN(paper_rows[problem] + more_rows, RS_ORDER_MOST_ROWS)};
    for (rs_order_column column = 0; column < RS_ORDER_COLUMNS; column++) {
        table->has[column] = has_column(method, column);
        for (int row = 0; row < table->rows; row++) {
            table->step[row] = ldexp(first_steps[problem], -row);
            table->error[column][row] =
                rs_fixed_step_error(method, problem, column, table->step[row], false, digits);
        }
    }
    return RS_OK;
}

double rs_observed_order(const rs_order_table *table, rs_order_column column, int row) {
    if (row == 0)
        return NAN;
    return log(table->error[column][row - 1] / table->error[column][row]) /
           log(table->step[row - 1] / table->step[row]);
}
