/* Methods for the integrator's tests. */
#ifndef RS_TESTS_METHODS_H
#define RS_TESTS_METHODS_H

#include "rowsmith/integrate.h"
#include "tests/support/support.h"

/* Takes over the table, and fails the test if it gives no method. */
static inline rs_method *method_of(rs_tableau *table) {
    rs_method *method;
    require(rs_method_from_table(&method, table, NULL) == RS_OK);
    rs_tableau_free(table);
    return method;
}

#define load_method(...) method_of(load_table(__VA_ARGS__))

/* The trapezoidal rule as a ROW method whose first stage is explicit, with Euler embedded. */
#define UNEQUAL_DIAGONAL                                                                           \
    "{\"scheme\": \"row\", \"form\": \"classical\", \"alpha\": [[0, 0], [1, 0]], \"gamma\": "      \
    "[[0, 0], [-0.5, 0.5]], \"b\": [0.5, 0.5], \"bhat\": [1, 0]}"

#endif
