/* A damped oscillator with a cubic spring, split for an IMEX pair. Macros spoil the split. */
#include <rowsmith/problem.h>

#ifndef SUM_SLIP
#define SUM_SLIP 0
#endif
#ifndef JACOBIAN_SLIP
#define JACOBIAN_SLIP 0
#endif

static int whole(double t, const double *y, double *out, void *data) {
    out[0] = y[1];
    out[1] = -y[0] * y[0] * y[0] - 5 * y[1];
    return 0;
}

static int damping(double t, const double *y, double *out, void *data) {
    out[0] = 0;
    out[1] = -5 * y[1];
    return 0;
}

static int damping_jacobian(double t, const double *y, double *out, void *data) {
    out[3] = -5 + JACOBIAN_SLIP;
    return 0;
}

/* The slip vanishes at the start. */
static int spring(double t, const double *y, double *out, void *data) {
    out[0] = y[1];
    out[1] = -y[0] * y[0] * y[0] + SUM_SLIP * y[1];
    return 0;
}

int rowsmith_problem(rs_plugin *plugin) {
    static const double start[] = {2, 0}, times[] = {0, 2};
    *plugin = (rs_plugin){
        .version = RS_PLUGIN_VERSION, .size = 2, .f = whole, .starts = start, .times = times};
#ifndef UNSPLIT
    plugin->stiff_f = damping;
    plugin->stiff_jacobian = damping_jacobian;
#ifndef ONE_TERM
    plugin->explicit_f = spring;
#endif
#endif
    return 0;
}
