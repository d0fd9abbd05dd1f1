/* A plug-in in C: a stirred tank in which A + B -> C, and C is in equilibrium with its dimer D.
 * The feed of A is on in every other interval, and each case has its own rate constant.
 *
 *   cc -shared -fPIC reactor.c -o reactor.so
 *   rowsmith race smith5p smith6p --problem reactor.so */
#include <rowsmith/problem.h>

enum { A, B, C, D, SIZE, CASES = 2, INTERVALS = 4 };
static const double rate_constants[CASES] = {1e3, 1e5};
static const double flow = 0.5, equilibrium = 4;

static int f(double t, const double *y, double *out, void *data) {
    (void)t;
    const rs_case_context *context = data;
    const double rate = rate_constants[context->case_index] * y[A] * y[B];
    const double feed = context->interval % 2 ? 0 : 2;
    out[A] = flow * (feed - y[A]) - rate;
    out[B] = flow * (1 - y[B]) - rate;
    out[C] = rate - flow * (y[C] + 2 * y[D]); /* the rate of change of C + 2 D */
    out[D] = equilibrium * y[C] * y[C] - y[D];
    return 0;
}

/* Matrices are column-major. */
#define AT(row, column) ((row) + (column)*SIZE)

static int jacobian(double t, const double *y, double *out, void *data) {
    (void)t;
    const rs_case_context *context = data;
    const double k = rate_constants[context->case_index];
    out[AT(A, A)] = -flow - k * y[B];
    out[AT(A, B)] = -k * y[A];
    out[AT(B, A)] = -k * y[B];
    out[AT(B, B)] = -flow - k * y[A];
    out[AT(C, A)] = k * y[B];
    out[AT(C, B)] = k * y[A];
    out[AT(C, C)] = -flow;
    out[AT(C, D)] = -2 * flow;
    out[AT(D, C)] = 2 * equilibrium * y[C];
    out[AT(D, D)] = -1;
    return 0;
}

int rowsmith_problem(rs_plugin *plugin) {
    static const double mass[SIZE * SIZE] = {
        [AT(A, A)] = 1, [AT(B, B)] = 1, [AT(C, C)] = 1, [AT(C, D)] = 2};
    static const double starts[CASES * SIZE] = {0, 1, 0, 0, 0, 0.5, 0.5, 1};
    static const double times[INTERVALS + 1] = {0, 5, 10, 15, 20};
    static const double scales[SIZE] = {1e-3, 1e-3, 1e-3, 1e-3};
    *plugin = (rs_plugin){.version = RS_PLUGIN_VERSION,
                          .size = SIZE,
                          .f = f,
                          .jacobian = jacobian,
                          .autonomous = 1,
                          .thread_safe = 1,
                          .mass = mass,
                          .cases = CASES,
                          .starts = starts,
                          .intervals = INTERVALS,
                          .times = times,
                          .loosest_tolerance = 1e-2,
                          .tightest_tolerance = 1e-7,
                          .scales = scales};
    return 0;
}
