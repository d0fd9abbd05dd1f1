#include "integrate/problems/solve.h"

#include <math.h>

#include "base/memory.h"
#include "integrate/field_mpfr.h"

static void set_precise_exact(mpfr_ptr y, const rs_test_problem *test, double t, int digits) {
    rs_pool pool = {.precision = rs_bits_for_digits(digits)};
    mpfr_ptr time = rs_pool_take(&pool);
    scalar_set_d(time, t);
    test->precise_exact(time, NULL, y, &pool);
    rs_pool_clear(&pool);
}

/* The problem in the form that the method takes. */
static rs_problem form_for(const rs_method *method, const rs_test_problem *test) {
    rs_problem problem = test->problem;
    if (rs_solves_ode_form(method, test))
        return (rs_problem){
            .size = problem.size - problem.algebraic, .f = test->ode, .autonomous = 1};
    if (rs_method_is_pair(method) && test->split.stiff) {
        problem.f = test->split.stiff;
        problem.explicit_f = test->split.explicit_f;
        problem.jacobian = test->split.jacobian;
    }
    return problem;
}

rs_status rs_test_solver(rs_solver **solver, const rs_method *method, const rs_test_problem *test,
                         double tolerance, int digits, rs_error *error) {
    *solver = NULL;
    if (digits && (rs_solves_ode_form(method, test) || !test->precise_f))
        return rs_fail(error, RS_UNSUPPORTED, "%s runs only in double", test->name);
    const rs_problem problem = form_for(method, test);
    const rs_precise_function whole[RS_TERMS] = {test->precise_f};
    double *y = RS_NEW(double, 2 * test->problem.size), *absolute = y + test->problem.size;
    for (int i = 0; i < test->problem.size; i++)
        absolute[i] = rs_absolute_tolerance(test, i, tolerance);
    const rs_solver_options options = {.relative_tolerance = tolerance,
                                       .absolute_tolerances = tolerance > 0 ? absolute : NULL,
                                       .first_step = test->first_step,
                                       .controller = test->kpp_controller ? RS_CONTROLLER_KPP
                                                                          : RS_CONTROLLER_ROWSMITH};
    rs_initial_state(y, test);
    const rs_status status =
        digits
            ? rs_solver_new_precise(solver, method, &problem,
                                    problem.explicit_f ? test->split.precise : whole,
                                    rs_bits_for_digits(digits), &options, test->t_start, y, error)
            : rs_solver_new(solver, method, &problem, &options, test->t_start, y, error);
    if (status == RS_OK && digits && test->precise_exact)
        set_precise_exact(rs_mpfr_state((*solver)->stepper), test, test->t_start, digits);
    free(y);
    return status;
}

rs_status rs_enter_interval(rs_solver *solver, const rs_test_problem *test, int case_index,
                            int interval, rs_error *error) {
    solver->system.problem.data = rs_case_data(test, case_index, interval);
    if (test->first_steps)
        solver->first_step = test->first_steps[case_index];
    rs_status status;
    if (interval > 0) {
        status = (test->carries_step ? rs_solver_resume : rs_solver_restart)(
            solver, rs_interval_end(test, interval - 1), rs_solver_state(solver), error);
    } else {
        double *y = RS_NEW(double, test->problem.size);
        rs_case_start(y, test, case_index);
        status = rs_solver_restart(solver, test->t_start, y, error);
        free(y);
    }
    /* A user's start may be rounded, and an algebraic equation may jump between intervals. Where
     * this fails, as above index 1, the first step tells whether the values will do. */
    if (status == RS_OK && test->path && test->problem.mass)
        rs_solver_make_consistent(solver, NULL);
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
