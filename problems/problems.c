#include "problems/problems.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#include "base/suggest.h"
#include "base/text.h"
#include "integrator/field_mpfr.h"
#include "problems/equations.h"

#define WITH_TIME(name)                                                                            \
    .f = rs_##name, .jacobian = rs_##name##_jacobian, .time_derivative = rs_##name##_rate
#define AUTONOMOUS(name) .f = rs_##name, .jacobian = rs_##name##_jacobian, .autonomous = 1

/* Stretched out horizontally, at rest. */
static const double pendulum5_start[5 * RS_CHAIN_MASSES] = {1, 0, 2, 0, 3, 0, 4, 0, 5, 0};
static const double pendulum_start[5] = {1};
static const double hires_start[] = {1, 0, 0, 0, 0, 0, 0, 0.0057};
static const double robertson_start[] = {1, 0, 0};
static const double vanderpol_start[] = {2, 0};
static const double oregonator_start[] = {1, 2, 3};

/* clang-format off */
const rs_test_problem rs_test_problems[RS_PROBLEM_COUNT] = {
    {"index1", "Index-1 DAE", {.size = 2, .algebraic = 1, WITH_TIME(index1)},
     .t_start = 2, .t_end = 4, .scale = 1, .exact = rs_index1_exact,
     .precise_f = rs_precise_index1, .precise_exact = rs_precise_index1_exact},
    {"prothero", "Prothero-Robinson, lambda = 10", {.size = 1, WITH_TIME(prothero)},
     .t_end = 2, .scale = 1, .exact = rs_prothero_exact,
     .precise_f = rs_precise_prothero, .precise_exact = rs_precise_prothero_exact},
    {"parabolic", "Parabolic PDE",
     {.size = RS_GRID_POINTS, .banded = 1, .lower = 1, .upper = 1, WITH_TIME(parabolic)},
     .stiff = true, .t_end = 1, .scale = 1, .exact = rs_parabolic_exact},
    {"hyperbolic", "Hyperbolic PDE",
     {.size = RS_GRID_POINTS, .banded = 1, .lower = 1, WITH_TIME(hyperbolic)},
     .stiff = true, .t_end = 1, .scale = 1, .exact = rs_hyperbolic_exact},
    {"pendulum5", "Five-mass pendulum",
     {.size = 5 * RS_CHAIN_MASSES, .algebraic = RS_CHAIN_MASSES, AUTONOMOUS(pendulum5)},
     .ode = rs_pendulum5_ode, .t_end = 3, .scale = 1, .initial = pendulum5_start,
     .precise_f = rs_precise_pendulum5},
    {"pendulum", "Simple pendulum", {.size = 5, .algebraic = 1, AUTONOMOUS(pendulum)},
     .ode = rs_pendulum_ode, .t_end = 10, .scale = 1, .initial = pendulum_start,
     .precise_f = rs_precise_pendulum},
    {"hires", "HIRES", {.size = 8, AUTONOMOUS(hires)},
     .stiff = true, .t_end = 321.8122, .scale = 1e-4, .initial = hires_start,
     .precise_f = rs_precise_hires},
    {"robertson", "Robertson as a DAE", {.size = 3, .algebraic = 1, AUTONOMOUS(robertson)},
     .stiff = true, .t_end = 1e5, .scale = 1e-3, .initial = robertson_start,
     .first_checkpoint = 1e-3, .precise_f = rs_precise_robertson},
    {"vanderpol", "Van der Pol, 1e6", {.size = 2, AUTONOMOUS(vanderpol)},
     .stiff = true, .t_end = 2, .scale = 1, .initial = vanderpol_start,
     .precise_f = rs_precise_vanderpol},
    {"oregonator", "Oregonator", {.size = 3, AUTONOMOUS(oregonator)},
     .stiff = true, .t_end = 360, .scale = 1e-6, .initial = oregonator_start,
     .precise_f = rs_precise_oregonator},
    {"prothero-stiff", "Prothero-Robinson, lambda = 1e6", {.size = 1, WITH_TIME(stiff_prothero)},
     .stiff = true, .t_end = 20, .scale = 1, .exact = rs_stiff_prothero_exact},
    {"index2", "Index-2 DAE", {.size = 2, .algebraic = 1, WITH_TIME(index2)},
     .stiff = true, .t_start = 1, .t_end = 2, .scale = 1, .exact = rs_index2_exact,
     .least_tolerance = 1e-8}};
/* clang-format on */

double rs_checkpoint(const rs_test_problem *test, int index) {
    const int last = RS_CHECKPOINTS - 1;
    if (index == last)
        return test->t_end;
    if (test->first_checkpoint > 0)
        return test->first_checkpoint *
               pow(test->t_end / test->first_checkpoint, (double)index / last);
    return test->t_start + (test->t_end - test->t_start) * (index + 1) / RS_CHECKPOINTS;
}

rs_status rs_find_problem(rs_problem_id *id, const char *name, int count, rs_error *error) {
    for (int k = 0; k < count; k++)
        if (strcasecmp(name, rs_test_problems[k].name) == 0) {
            *id = (rs_problem_id)k;
            return RS_OK;
        }
    rs_suggestion suggestion = {.typed = name};
    rs_text names = {0};
    for (int k = 0; k < count; k++) {
        rs_suggest(&suggestion, rs_test_problems[k].name);
        rs_text_printf(&names, "%s%s", k ? ", " : "", rs_test_problems[k].name);
    }
    rs_error_set(error, RS_BAD_INPUT, "no problem '%s' among %s%s", name, rs_text_string(&names),
                 suggestion.hint);
    rs_text_clear(&names);
    return RS_BAD_INPUT;
}

rs_status rs_find_problems(unsigned *chosen, const char *list, rs_error *error) {
    char *names = rs_copy_string(list), *rest = names;
    rs_status status = RS_OK;
    for (const char *name; status == RS_OK && (name = strsep(&rest, ","));) {
        rs_problem_id problem = 0;
        status = rs_find_problem(&problem, name, RS_PROBLEM_COUNT, error);
        *chosen |= 1U << problem;
    }
    free(names);
    return status;
}

void rs_initial_state(double *y, const rs_test_problem *test) {
    if (test->exact)
        test->exact(test->t_start, NULL, y, test->problem.data);
    for (int i = 0; !test->exact && i < test->problem.size; i++)
        y[i] = test->initial[i];
}

static void set_precise_exact(mpfr_ptr y, const rs_test_problem *test, double t, int digits) {
    rs_pool pool = {.precision = rs_bits_for_digits(digits)};
    mpfr_ptr time = rs_pool_take(&pool);
    scalar_set_d(time, t);
    test->precise_exact(time, NULL, y, &pool);
    rs_pool_clear(&pool);
}

rs_status rs_test_solver(rs_solver **solver, const rs_method *method, const rs_test_problem *test,
                         double tolerance, int digits, rs_error *error) {
    *solver = NULL;
    const bool as_ode = method->table->scheme == RS_SCHEME_RK && test->ode;
    if (digits && (as_ode || !test->precise_f))
        return rs_fail(error, RS_UNSUPPORTED, "%s runs only in double", test->name);
    const rs_problem ode = {
        .size = test->problem.size - test->problem.algebraic, .f = test->ode, .autonomous = 1};
    const rs_problem *problem = as_ode ? &ode : &test->problem;
    const rs_solver_options options = {.relative_tolerance = tolerance,
                                       .absolute_tolerance = tolerance * test->scale};
    double *y = RS_NEW(double, test->problem.size);
    rs_initial_state(y, test);
    const rs_status status =
        digits
            ? rs_solver_new_precise(solver, method, problem, test->precise_f,
                                    rs_bits_for_digits(digits), &options, test->t_start, y, error)
            : rs_solver_new(solver, method, problem, &options, test->t_start, y, error);
    if (status == RS_OK && digits && test->precise_exact)
        set_precise_exact(rs_mpfr_state((*solver)->stepper), test, test->t_start, digits);
    free(y);
    return status;
}

static double precise_distance(mpfr_srcptr y, const rs_test_problem *test, double t, int digits) {
    const size_t size = (size_t)test->problem.size;
    scalar *exact = vector_new(size, rs_bits_for_digits(digits));
    set_precise_exact(exact, test, t, digits);
    double largest = 0;
    for (size_t i = 0; i < size; i++) {
        scalar_sub(exact + i, exact + i, y + i);
        largest = fmax(largest, fabs(scalar_get_d(exact + i)));
    }
    vector_free(exact, size);
    return largest;
}

rs_status rs_exact_error(double *largest, rs_solver *solver, const rs_test_problem *test, double t,
                         int digits, rs_error *error) {
    const int size = test->problem.size;
    const bool dense = t != solver->t;
    double *y = RS_NEW(double, 2 * size), *exact = y + size;
    const rs_status status = dense ? rs_solver_interpolate(solver, t, y, error) : RS_OK;
    *largest = 0;
    if (digits) {
        *largest = precise_distance(dense ? rs_mpfr_output(solver->stepper)
                                          : rs_mpfr_state(solver->stepper),
                                    test, t, digits);
    } else {
        test->exact(t, NULL, exact, test->problem.data);
        for (int i = 0; i < size; i++)
            *largest = fmax(*largest, fabs((dense ? y : rs_solver_state(solver))[i] - exact[i]));
    }
    free(y);
    return status;
}
