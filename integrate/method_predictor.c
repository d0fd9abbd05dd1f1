/* The first guess of an implicit stage, from the stages before it. */
#include <math.h>

#include "base/memory.h"
#include "integrate/method.h"

/* A line through stages closer than this in time would have large weights. */
static const double least_gap = 0.05;

static double time_of(const rs_method *method, int stage) {
    return method->coefficients[RS_ROW_ALPHA_SUMS * method->width + rs_column(method, stage)];
}

/* The latest of the earlier stages that are nearest in time, leaving out those close to the stage
 * `other` unless that is -1. It is -1 if there is none. */
static int nearest_stage(const rs_method *method, int stage, int other) {
    int nearest = -1;
    double least = INFINITY;
    for (int j = 0; j < stage; j++) {
        const double distance = fabs(time_of(method, j) - time_of(method, stage));
        if (distance <= least + 1e-9 &&
            (other < 0 || fabs(time_of(method, j) - time_of(method, other)) >= least_gap)) {
            least = distance;
            nearest = j;
        }
    }
    return nearest;
}

/* A straight line through the slopes of two stages. A parabola saves no iterations, and fails more
 * often at loose tolerances. */
static void predict_stage(double *weights, const rs_method *method, int stage) {
    const int first = nearest_stage(method, stage, -1),
              second = nearest_stage(method, stage, first);
    const double share = second < 0 ? 0
                                    : (time_of(method, stage) - time_of(method, first)) /
                                          (time_of(method, second) - time_of(method, first));
    weights[rs_column(method, first)] = 1 - share;
    if (second >= 0)
        weights[rs_column(method, second)] = share;
}

double *rs_plan_predictor(const rs_method *method) {
    double *weights = RS_NEW(double, method->stages * method->width);
    for (int stage = 1; stage < method->stages; stage++)
        if (method->is_implicit[stage])
            predict_stage(weights + stage * method->width, method, stage);
    return weights;
}
