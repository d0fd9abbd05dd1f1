#include "report/page_joint.h"

#include <complex.h>
#include <math.h>

/* Eight samples to a decade, from 1e7 down to 0.01. */
enum { RADII = 73 };
static const double largest_radius = 1e7, radius_ratio = 0.75;

/* 1 + z_E row_E . Y + z_I row_I . Y, over the first `count` stages. */
static double complex advance(const rs_method *pair, int row, const double complex *stages,
                              int count, double complex z_explicit, double complex z_implicit) {
    const double *weights = pair->coefficients + row * pair->width;
    double complex implicit_sum = 0, explicit_sum = 0;
    for (int j = 0; j < count; j++) {
        implicit_sum += weights[rs_column(pair, j)] * stages[j];
        explicit_sum += weights[rs_column(pair, j) + 1] * stages[j];
    }
    return 1 + z_explicit * explicit_sum + z_implicit * implicit_sum;
}

/* The margin allows for rounding, which z_I magnifies. */
static bool is_stable(const rs_method *pair, double complex z_explicit, double complex z_implicit) {
    const double *diagonal = pair->coefficients + RS_ROW_DIAGONAL * pair->width;
    double complex stages[RS_MAX_STAGES];
    for (int i = 0; i < pair->step_stages; i++)
        stages[i] = advance(pair, rs_stage_row(i), stages, i, z_explicit, z_implicit) /
                    (1 - z_implicit * diagonal[rs_column(pair, i)]);
    const double complex r =
        advance(pair, RS_ROW_WEIGHTS, stages, pair->step_stages, z_explicit, z_implicit);
    return cabs(r) <= 1 + 1e-7;
}

/* Without a pole in the sector, |R| is largest on its edges. */
bool rs_is_jointly_stable_at(double x, double y, const void *joint) {
    const rs_joint_stability *j = joint;
    const double *diagonal = j->pair->coefficients + RS_ROW_DIAGONAL * j->pair->width;
    const double complex z_explicit = x + y * I, edge = -cexp(j->angle * I);
    bool stable = is_stable(j->pair, z_explicit, 0);
    for (int i = 0; i < j->pair->step_stages; i++)
        stable &= diagonal[rs_column(j->pair, i)] >= 0;
    double radius = largest_radius;
    for (int k = 0; stable && k < RADII; k++) {
        stable = is_stable(j->pair, z_explicit, radius * edge) &&
                 (j->angle == 0 || is_stable(j->pair, z_explicit, radius * conj(edge)));
        radius *= radius_ratio;
    }
    return stable;
}
