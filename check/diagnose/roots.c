#include "check/diagnose/roots.h"

#include <math.h>

#include "base/memory.h"

static const double gammas[] = {0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.7};

typedef struct {
    const rs_doubles *doubles;
    const rs_program *program;
    const rs_candidate_entry *candidate;
    double *roots;
    int count;
} equation;

static double residual_at(const equation *e, double value) {
    double residual;
    rs_doubles_try(&residual, e->doubles, e->program, e->candidate, value);
    return residual;
}

static bool is_known(const equation *e, double value) {
    for (int k = 0; k < e->count; k++)
        if (fabs(value - e->roots[k]) <= 1e-6 * (1 + fabs(value)))
            return true;
    return false;
}

static void run_secant(equation *e, double start) {
    enum { MOST_STEPS = 24 };
    if (!isfinite(start) || e->count == RS_MOST_ROOTS || is_known(e, start))
        return;
    double previous = start + 1e-4 * (1 + fabs(start)),
           previous_residual = residual_at(e, previous);
    double value = start;
    for (int step = 0; step < MOST_STEPS && isfinite(value) && !is_known(e, value); step++) {
        const double residual = residual_at(e, value);
        const double change = residual * (value - previous) / (previous_residual - residual);
        previous = value;
        previous_residual = residual;
        value += change;
        if (fabs(change) <= 1e-10 * (1 + fabs(value)) && fabs(residual) < 1e-6) {
            e->roots[e->count++] = value;
            return;
        }
    }
}

/* Conditions are polynomials in any entry but gamma, which is also inverted. */
static bool is_on_diagonal(const rs_candidate_entry *candidate) {
    for (int k = 0; k < candidate->position_count; k++) {
        const rs_position position = candidate->positions[k];
        if (position.part == RS_PART_DIAGONAL ||
            (position.part == RS_PART_COUPLING && position.row == position.column))
            return true;
    }
    return false;
}

/* The parabola through three fixed points gives starts that owe nothing to the given value, which
 * a lost decimal point may have made useless. Most conditions of low order are straight lines. */
int rs_find_roots(double roots[RS_MOST_ROOTS], const rs_doubles *doubles, const rs_program *program,
                  const rs_candidate_entry *candidate) {

    static const double centre = 0.3;
    equation e = {.doubles = doubles, .program = program, .candidate = candidate};
    e.roots = roots;
    const double given = candidate->value;
    const double left = residual_at(&e, centre - 1), middle = residual_at(&e, centre),
                 right = residual_at(&e, centre + 1);
    const double slope = (right - left) / 2, bend = (right + left) / 2 - middle;
    if (fabs(slope) + fabs(bend) <= 1e-12 * (1 + fabs(middle)))
        return 0;
    if (fabs(bend) <= 1e-9 * fabs(slope)) {
        roots[0] = centre - middle / slope;
        return 1;
    }
    run_secant(&e, given);
    run_secant(&e, -given);
    const double q =
        -(slope + copysign(sqrt(fmax(0, slope * slope - 4 * bend * middle)), slope)) / 2;
    run_secant(&e, centre + middle / q);
    run_secant(&e, centre + q / bend);
    for (int k = 0; is_on_diagonal(candidate) && k < RS_COUNT(gammas); k++)
        run_secant(&e, gammas[k]);
    return e.count;
}

int rs_find_gammas(double roots[RS_MOST_ROOTS], const rs_doubles *doubles,
                   const rs_candidate_entry *gamma) {
    enum { HIGHEST_POWER = 3 };
    equation e = {.doubles = doubles, .candidate = gamma};
    e.roots = roots;
    for (int power = HIGHEST_POWER; power > 0; power--) {
        rs_program program;
        rs_program_init(&program, 0);
        rs_program_require_weight(&program, RS_WEIGHT_MAIN, rs_node_abscissae(&program, power), 0,
                                  1, (ulong)power + 1);
        e.program = &program;
        run_secant(&e, gamma->value);
        for (int k = 0; k < RS_COUNT(gammas); k++)
            run_secant(&e, gammas[k]);
        rs_program_clear(&program);
    }
    return e.count;
}
