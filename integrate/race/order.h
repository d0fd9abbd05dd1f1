/* Errors and observed orders with fixed steps, on the paper's two test problems or any other. */
#ifndef RS_INTEGRATE_RACE_ORDER_H
#define RS_INTEGRATE_RACE_ORDER_H

#include "base/text.h"
#include "integrate/problems/problems.h"
#include "rowsmith/order_test.h"

typedef enum {
    RS_ORDER_MAIN,
    RS_ORDER_EMBEDDED, /* advancing with the embedded weights */
    RS_ORDER_DENSE,    /* at a quarter, a half and three quarters of each main step */
    RS_ORDER_COLUMNS
} rs_order_column;

enum { RS_ORDER_MOST_ROWS = 24, RS_ORDER_TESTS = RS_ORDER_PROBLEMS + 1 };

/* The problems with an exact solution in MPFR: the paper's two, and a nonlinear ODE. */
extern const rs_test_problem *const rs_order_tests[RS_ORDER_TESTS];

/* Whether `order` and `report` run the method on it unasked. The DAE is the nonlinear test of a
 * table with DAE conditions, and the nonlinear ODE that of any other. */
bool rs_is_usual_order_test(const rs_method *method, const rs_test_problem *test);

typedef struct {
    const rs_test_problem *test;
    int digits; /* 0: double */
    int rows;
    bool has[RS_ORDER_COLUMNS];
    double step[RS_ORDER_MOST_ROWS];
    double error[RS_ORDER_COLUMNS][RS_ORDER_MOST_ROWS]; /* NaN where a step failed */
} rs_order_table;

/* "main", "embedded" or "dense". */
const char *rs_order_column_name(rs_order_column column);

/* The largest error of a component: at the end, or anywhere if `anywhere` or the column is the
 * dense one. NaN if a step fails, or the method cannot take the problem or column. */
double rs_fixed_step_error(const rs_method *method, const rs_test_problem *test,
                           rs_order_column column, double step, bool anywhere, int digits);

/* Errors at the paper's step sizes and `more_rows` further halvings. `test` is one of
 * rs_order_tests. RS_UNSUPPORTED if the method cannot take it. */
rs_status rs_order_run(rs_order_table *table, const rs_method *method, const rs_test_problem *test,
                       int more_rows, int digits, rs_error *error);

/* The same on any problem, in double, without dense output. Steps end on the checkpoints, where the
 * error is taken in the problem's own measure. The table starts at the longest step with an error
 * below 1, if there is one within the limit on work. */
rs_status rs_order_run_problem(rs_order_table *table, const rs_method *method,
                               const rs_test_problem *test, int more_rows, rs_error *error);

/* Between a row and the one before it; not finite if either error is 0 or NaN, or below that of the
 * reference. */
double rs_observed_order(const rs_order_table *table, rs_order_column column, int row);

#endif
