/* Runs every bundled ROW method on a problem at many tolerances, with the problem's derivatives
 * and with differences. The test and the benchmark differ in how many they try. */
#ifndef RS_TESTS_SWEEP_H
#define RS_TESTS_SWEEP_H

#include <math.h>
#include <stdio.h>

#include "base/bundle.h"
#include "integrate/problems/solve.h"

enum { MOST_METHODS = 64 };

typedef struct {
    rs_method *methods[MOST_METHODS];
    int method_count;
    long runs, failures;
} sweep;

static inline void sweep_init(sweep *s) {
    *s = (sweep){0};
    for (const rs_bundled *file = rs_bundle; file->name && s->method_count < MOST_METHODS; file++) {
        rs_tableau *table = NULL;
        if (file->kind != RS_BUNDLED_TABLE)
            continue;
        if (rs_tableau_load(&table, file->name, NULL, NULL) != RS_OK)
            s->failures++;
        else if (table->scheme == RS_SCHEME_ROW && rs_tableau_has(table, RS_PART_EMBEDDED))
            s->failures +=
                rs_method_from_table(s->methods + s->method_count++, table, NULL) != RS_OK;
        rs_tableau_free(table);
    }
}

static inline void sweep_clear(sweep *s) {
    for (int k = 0; k < s->method_count; k++)
        rs_method_free(s->methods[k]);
}

static inline void sweep_run(sweep *s, const rs_method *method, const rs_test_problem *test,
                             double tolerance) {
    rs_solver *solver;
    rs_error error;
    rs_status status = rs_test_solver(&solver, method, test, tolerance, 0, &error);
    for (int k = 0; k < rs_interval_count(test) && status == RS_OK; k++) {
        status = rs_enter_interval(solver, test, 0, k, &error);
        if (status == RS_OK)
            status = rs_solver_advance(solver, rs_interval_end(test, k), &error);
    }
    rs_solver_free(solver);
    s->runs++;
    s->failures += status != RS_OK;
    if (status != RS_OK)
        printf("%s fails on %s at %.17g%s: %s\n", method->table->name, test->name, tolerance,
               test->problem.jacobian ? "" : " with differences", error.message);
}

/* Whether one run takes a large share of a second. */
static inline bool is_slow(const rs_test_problem *test) {
    return test->stage_limit > 0 || test->problem.size > 250;
}

/* `count` tolerances, spaced geometrically from 1e-2 to `tightest`. */
static inline void sweep_problem(sweep *s, const rs_test_problem *test, double tightest,
                                 int count) {
    rs_test_problem differenced = *test;
    differenced.problem.jacobian = differenced.problem.time_derivative = NULL;
    for (int m = 0; m < s->method_count; m++)
        for (int k = 0; k < count; k++) {
            const double tolerance = 1e-2 * pow(tightest / 1e-2, k ? (double)k / (count - 1) : 0);
            sweep_run(s, s->methods[m], &differenced, tolerance);
            if (test->problem.jacobian)
                sweep_run(s, s->methods[m], test, tolerance);
        }
}

#endif
