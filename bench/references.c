/* Writes problems/references.c: the solutions of the race's problems that have no formula.
 * Usage: references TABLE, for an L-stable table with at least 30 digits. */
#include <math.h>

#include "base/memory.h"
#include "benchmark/race.h"

enum { DIGITS = 36 };
/* Stiff problems lower the order of the estimate, and with it what is affordable. A second run, at
 * ten times the tolerance, must agree to a fiftieth of the least error that the race compares. */
static const double tolerance = 1e-17, stiff_tolerance = 1e-16, agreement = 2e-14;

static rs_status solve(double *states, const rs_method *method, const rs_test_problem *test,
                       double accuracy, rs_error *error) {
    rs_solver *solver;
    rs_status status = rs_test_solver(&solver, method, test, accuracy, DIGITS, error);
    for (int k = 0; k < RS_CHECKPOINTS && status == RS_OK; k++) {
        status = rs_solver_advance(solver, rs_checkpoint(test, k), error);
        for (int i = 0; i < test->problem.size; i++)
            *states++ = rs_solver_state(solver)[i];
    }
    rs_solver_free(solver);
    return status;
}

static rs_status print_reference(const rs_method *method, const rs_test_problem *test,
                                 rs_error *error) {
    const int size = test->problem.size, count = RS_CHECKPOINTS * size;
    double *states = RS_NEW(double, 2 * count), *check = states + count, difference = 0;
    const double accuracy = test->stiff ? stiff_tolerance : tolerance;
    rs_status status = solve(states, method, test, accuracy, error);
    if (status == RS_OK)
        status = solve(check, method, test, 10 * accuracy, error);
    for (int k = 0; k < count; k += size)
        difference = fmax(difference, sqrt(rs_race_squared_error(test, check + k, states + k)));
    fprintf(stderr, "%s: the two tolerances agree to %.1e\n", test->name, difference);
    if (status == RS_OK && difference > agreement)
        status = rs_fail(error, RS_FAULT, "%s is not resolved", test->name);
    printf("\nstatic const double %s[] = {", test->name);
    for (int k = 0; k < count; k++)
        printf("%s%.16e,", k % 3 ? " " : "\n    ", states[k]);
    printf("\n};\n");
    free(states);
    return status;
}

static rs_status print_file(const rs_method *method, rs_error *error) {
    printf("/* Written by `make references`: %s in MPFR at %d digits, tolerance %g (%g if stiff).\n"
           " * Each array holds the states at a problem's checkpoints, one after another. */\n"
           "#include \"problems/problems.h\"\n\n/* clang-format off */",
           method->table->name, DIGITS, tolerance, stiff_tolerance);
    rs_status status = RS_OK;
    for (int k = 0; k < RS_PROBLEM_COUNT && status == RS_OK; k++)
        if (!rs_test_problems[k].exact)
            status = print_reference(method, &rs_test_problems[k], error);
    printf("\nconst double *const rs_references[RS_PROBLEM_COUNT] = {\n");
    for (int k = 0; k < RS_PROBLEM_COUNT; k++)
        printf("    %s,\n", rs_test_problems[k].exact ? "NULL" : rs_test_problems[k].name);
    printf("};\n/* clang-format on */\n");
    return status;
}

int main(int argc, char **argv) {
    rs_error error;
    rs_tableau *table = NULL;
    rs_method *method = NULL;
    if (argc != 2) {
        fputs("usage: references TABLE\n", stderr);
        return 2;
    }
    rs_status status = rs_tableau_load(&table, argv[1], NULL, &error);
    if (status == RS_OK)
        status = rs_method_from_table(&method, table, &error);
    if (status == RS_OK)
        status = print_file(method, &error);
    if (status != RS_OK)
        fprintf(stderr, "%s\n", error.message);
    rs_method_free(method);
    rs_tableau_free(table);
    return status != RS_OK;
}
