/* Writes integrate/problems/stored_references.c. Each solution is kept only if a second run agrees
 * with it.
 */
#include "base/memory.h"
#include "integrate/problems/open.h"
#include "integrate/problems/reference.h"
#include "integrate/problems/solve.h"

typedef struct {
    const char *table;
    double tolerance, largest_step; /* 0: no bound */
} setting;

typedef struct {
    const char *problem, *symbol;
    int digits; /* of MPFR; 0: double */
    setting kept, check;
} job;

/* Stiff problems lower the order of the estimate, and with it what is affordable. The beam's fast
 * modes have to be resolved for this accuracy, so explicit methods do it best. */
/* clang-format off */
#define IN_MPFR(name, tolerance) \
    {#name, #name, 36, {"smith6p19", tolerance, 0}, {"smith6p19", 10 * (tolerance), 0}}
static const job jobs[] = {
    IN_MPFR(pendulum5, 1e-17), IN_MPFR(pendulum, 1e-17), IN_MPFR(hires, 1e-16),
    IN_MPFR(robertson, 1e-16), IN_MPFR(vanderpol, 1e-16), IN_MPFR(oregonator, 1e-16),
    {"beam", "beam", 0, {"smith6da", 1e-14, 1e-5}, {"tsit5da-100", 1e-14, 6e-6}},
    {"ring-modulator", "ring_modulator", 0, {"smith6p", 2e-14, 0}, {"smith6p19", 1e-13, 0}}};
/* clang-format on */

/* For a problem that states no error of its reference: a fiftieth of the least that races compare.
 */
static const double usual_agreement = 2e-14;

static rs_status solve(double *states, const rs_test_problem *test, const setting *how, int digits,
                       rs_error *error) {
    rs_tableau *table = NULL;
    rs_method *method = NULL;
    rs_solver *solver = NULL;
    rs_status status = rs_tableau_load(&table, how->table, NULL, error);
    if (status == RS_OK)
        status = rs_method_from_table(&method, table, error);
    if (status == RS_OK)
        status = rs_test_solver(&solver, method, test, how->tolerance, digits, error);
    if (status == RS_OK && how->largest_step > 0)
        solver->largest_step = how->largest_step;
    if (status == RS_OK && rs_solve_to_checkpoints(states, solver, test, 0, error) < RS_CHECKPOINTS)
        status = error->status;
    rs_solver_free(solver);
    rs_method_free(method);
    rs_tableau_free(table);
    return status;
}

static rs_status print_reference(const job *j, const rs_test_problem *test, rs_error *error) {
    const int count = RS_CHECKPOINTS * test->problem.size;
    double *states = RS_NEW(double, 2 * count), *check = states + count;
    rs_status status = solve(states, test, &j->kept, j->digits, error);
    if (status == RS_OK)
        status = solve(check, test, &j->check, j->digits, error);
    const double distance = rs_solution_distance(test, check, states);
    fprintf(stderr, "%s: the two runs agree to %.1e\n", test->name, distance);
    if (status == RS_OK &&
        !(distance <= (test->reference_error > 0 ? test->reference_error : usual_agreement)))
        status = rs_fail(error, RS_FAULT, "%s is not resolved", test->name);
    printf("\n/* %s at tolerance %g, in %s. */\nconst double rs_%s_reference[] = {", j->kept.table,
           j->kept.tolerance, j->digits ? "MPFR" : "double", j->symbol);
    for (int k = 0; k < count; k++)
        printf("%s%.16e,", k % 3 ? " " : "\n    ", states[k]);
    printf("\n};\n");
    free(states);
    return status;
}

int main(void) {
    printf(
        "/* Written by `make references`. Each array holds the states at a problem's checkpoints. "
        "*/\n#include \"integrate/problems/stored_references.h\"\n\n/* clang-format off */");
    rs_error error;
    rs_status status = RS_OK;
    for (int k = 0; k < RS_COUNT(jobs) && status == RS_OK; k++) {
        rs_problem_list list = {0};
        status = rs_open_problems(&list, jobs[k].problem, NULL, &error);
        if (status == RS_OK)
            status = print_reference(&jobs[k], list.items[0], &error);
        rs_problem_list_clear(&list);
    }
    printf("/* clang-format on */\n");
    if (status != RS_OK)
        fprintf(stderr, "%s\n", error.message);
    return status != RS_OK;
}
