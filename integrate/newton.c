#include "integrate/newton.h"

#include <float.h>

enum { MOST_ITERATIONS = 7, OLDEST_JACOBIAN = 50, MOST_RELINEARISATIONS = 50 };

/* In tolerances: the error that the iteration may leave in a stage vector. */
static const double allowed_error = 0.1;

/* Factors serve a step size within this share of their own. A Jacobian serves the next step too
 * unless it adds more than `slow_rate` to the rate of convergence. */
static const double greatest_mismatch = 0.1, slow_rate = 0.1;

void rs_newton_note_jacobian(rs_newton *newton) {
    newton->jacobian_age = 0;
    newton->slow = false;
    newton->rate = 1;
    newton->last_size = 0;
}

bool rs_newton_keeps_factors(const rs_newton *newton, double step) {
    return fabs(step / newton->factored_step - 1) <=
           (newton->to_round_off ? 1e-8 : greatest_mismatch);
}

/* A rate that is not measured again creeps back to 1, as in RADAU5. */
bool rs_newton_keeps_jacobian(rs_newton *newton) {
    newton->rate = pow(fmax(newton->rate, DBL_EPSILON), 0.8);
    return ++newton->jacobian_age < OLDEST_JACOBIAN && !newton->slow && !newton->to_round_off;
}

/* A stiff component needs the factor 1 / ratio and any other 1. This lies between, as in CVODE. */
double rs_newton_damping(const rs_newton *newton, double step) {
    return 2 / (1 + step / newton->factored_step);
}

void rs_newton_begin(rs_newton *newton) {
    newton->iterations = newton->relinearisations = 0;
    newton->last_size = 0;
}

static rs_newton_verdict judge_to_tolerance(rs_newton *newton, double size, double step) {
    const double mismatch = fabs(1 - rs_newton_damping(newton, step));
    double rate = fmax(newton->rate, mismatch);
    if (newton->last_size > 0) {
        rate = size / newton->last_size;
        newton->rate = fmax(0.3 * newton->rate, rate);
        newton->slow |= rate > slow_rate + mismatch;
    }
    /* The error that is left is about size * rate / (1 - rate). */
    if (size * (rate < 0.5 ? rate / (1 - rate) : 1) <= allowed_error)
        return RS_NEWTON_CONVERGED;
    const int left = MOST_ITERATIONS - newton->iterations;
    const bool hopeless =
        newton->last_size > 0 && (rate >= 1 || size * pow(rate, left + 1) > allowed_error);
    return hopeless || !left ? RS_NEWTON_FAILED : RS_NEWTON_CONTINUE;
}

/* Corrections that stop falling are round-off if they are small, and else call for a new Jacobian.
 */
static rs_newton_verdict judge_to_round_off(rs_newton *newton, double size) {
    const double unit = fmax(ldexp(1, -(int)newton->precision), DBL_MIN);
    const double rate = newton->last_size > 0 ? size / newton->last_size : 1;
    if (size * fmin(rate, 1) <= unit)
        return RS_NEWTON_CONVERGED;
    if (newton->last_size == 0 || rate < 0.3)
        return RS_NEWTON_CONTINUE;
    if (size <= (newton->relinearisations ? sqrt(unit) : 1000 * unit))
        return RS_NEWTON_CONVERGED;
    return ++newton->relinearisations > MOST_RELINEARISATIONS ? RS_NEWTON_FAILED
                                                              : RS_NEWTON_RELINEARISE;
}

rs_newton_verdict rs_newton_judge(rs_newton *newton, double size, double step) {
    if (!isfinite(size))
        return RS_NEWTON_FAILED;
    newton->iterations++;
    const rs_newton_verdict verdict = newton->to_round_off ? judge_to_round_off(newton, size)
                                                           : judge_to_tolerance(newton, size, step);
    newton->last_size = size;
    return verdict;
}
