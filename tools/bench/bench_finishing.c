/* Whether every bundled ROW method finishes every built-in problem, from a tolerance of 1e-2 down.
 */
#include "integrate/problems/catalogue.h"
#include "tests/integrate/sweep.h"

/* Failures come from rare steps at loose tolerances, so most runs are there. */
static const double loose = 1e-4, tight = 1e-8;

int main(void) {
    sweep s;
    sweep_init(&s);
    printf("%d ROW methods, with the problem's derivatives and with differences\n%-16s %8s %8s\n",
           s.method_count, "problem", "runs", "failures");
    for (const rs_problem_set *set = rs_problem_sets; set->name; set++)
        for (const rs_test_problem *test = set->problems; test < set->problems + set->count;
             test++) {
            const long runs = s.runs, failures = s.failures;
            sweep_problem(&s, test, loose, is_slow(test) ? 9 : test->problem.size > 20 ? 41 : 401);
            sweep_problem(&s, test, is_slow(test) ? 1e-6 : fmax(tight, test->tightest),
                          is_slow(test) ? 2 : 8);
            printf("%-16s %8ld %8ld\n", test->name, s.runs - runs, s.failures - failures);
            fflush(stdout);
        }
    printf("Target, no failure in %ld runs: %s\n", s.runs, s.failures ? "MISSED" : "met");
    sweep_clear(&s);
    return s.failures > 0;
}
