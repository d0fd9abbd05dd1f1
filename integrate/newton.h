/* The decisions of a simplified Newton iteration: when it has converged or failed, and how long a
 * Jacobian and its factors serve. It sees only sizes, and so suits any arithmetic.
 *
 * `step` is the factor of J in the iteration's matrix: h gamma, or h for a block of stages. */
#ifndef RS_INTEGRATE_NEWTON_H
#define RS_INTEGRATE_NEWTON_H

#include <math.h>

#include "integrate/system.h"

typedef struct {
    /* Set by the stepper. Without error control the iteration goes on to round-off. */
    bool to_round_off;
    long precision;
    double factored_step;

    double rate;      /* of convergence, as last seen; 1 if unknown */
    int jacobian_age; /* in accepted steps */
    bool slow;        /* in this step */
    int iterations, relinearisations;
    double last_size; /* 0 before the first correction with this Jacobian */
} rs_newton;

typedef enum {
    RS_NEWTON_CONTINUE,
    RS_NEWTON_RELINEARISE, /* continue, with the Jacobian at the new iterate */
    RS_NEWTON_CONVERGED,
    RS_NEWTON_FAILED
} rs_newton_verdict;

/* The size of a correction, summed component by component from zero. */
typedef struct {
    double squares, largest;
    int count;
} rs_newton_norm;

static inline void rs_newton_norm_add(rs_newton_norm *norm, const rs_system *system, int i,
                                      double change, double y, double stage) {
    const double larger = fabs(y) > fabs(stage) ? fabs(y) : fabs(stage);
    const double scaled = fabs(change) / (system->absolute[i] + system->relative * larger);
    norm->squares += scaled * scaled;
    if (!(scaled * system->relative <= norm->largest))
        norm->largest = scaled * system->relative;
    norm->count++;
}

/* In tolerances, or relative to y if the iteration goes to round-off. */
static inline double rs_newton_norm_value(const rs_newton_norm *norm, const rs_newton *newton) {
    return newton->to_round_off && !isnan(norm->squares) ? norm->largest
                                                         : sqrt(norm->squares / norm->count);
}

void rs_newton_note_jacobian(rs_newton *newton);
bool rs_newton_keeps_factors(const rs_newton *newton, double step);

/* Call it once after each accepted step. */
bool rs_newton_keeps_jacobian(rs_newton *newton);

/* The factor for a correction that comes from the factors of another step size. */
double rs_newton_damping(const rs_newton *newton, double step);

/* Starts on a stage, and judges each of its corrections in turn. */
void rs_newton_begin(rs_newton *newton);
rs_newton_verdict rs_newton_judge(rs_newton *newton, double size, double step);

#endif
