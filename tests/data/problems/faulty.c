/* A plug-in that has the fault named by the variable FAULT, or none. */
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <rowsmith/problem.h>

static const char *fault = "";
static int calls;
/* The case that is running. Only a plug-in that is not thread-safe may keep such a thing. */
static double decay;

static int has(const char *name) {
    return *fault && strcmp(fault, name) == 0;
}

static int f(double t, const double *y, double *out, void *data) {
    decay = 1 + ((rs_case_context *)data)->case_index;
    out[0] = -decay * y[0] + (has("time") || has("rate") ? t : 0);
    if (!has("short"))
        out[1] = y[0] - y[1] * y[1] * decay;
    if (has("jump"))
        out[1] = y[0] - y[1] - 1 - ((rs_case_context *)data)->case_index + ((rs_case_context *)data)->interval + 1e-8;
    if (has("long"))
        out[2] = 0;
    if (has("nan") || (has("late-nan") && t > 0.5))
        out[1] = NAN;
    if (has("noise"))
        out[0] += 1e-3 * (calls++ % 2);
    if (has("blow-up"))
        out[0] = 9 * y[0] * y[0];
    if (has("changes-y"))
        ((double *)y)[1] = 1e-300;
    if (has("crash"))
        raise(SIGSEGV);
    if (has("stop")) {
        fputs("no rates\n", stderr);
        exit(3);
    }
    return has("refuses");
}

static int jacobian(double t, const double *y, double *out, void *data) {
    decay = 1 + ((rs_case_context *)data)->case_index;
    out[0] = has("blow-up") ? 18 * y[0] : -decay;
    out[has("transposed") ? 2 : 1] = 1;
    /* y[1] starts at 0, which hides a wrong factor. */
    out[has("sparse") || has("index") ? 2 : 3] = (has("hidden") ? -1 : -2) * y[1] * decay;
    return (int)(0 * t);
}

static int rate(double t, const double *y, double *out, void *data) {
    out[0] = 2;
    out[1] = 0;
    return 0;
}

int rowsmith_problem(rs_plugin *p) {
    static double starts[] = {1, 0, 2, 0}, times[] = {0, 1, 2}, mass[] = {1, 0, 0, 0};
    static int rows[] = {0, 1, 1}, columns[] = {0, 0, 1};
    fault = getenv("FAULT") ? getenv("FAULT") : "";
    *p = (rs_plugin){.version = has("version") ? 7 : RS_PLUGIN_VERSION,
                     .size = has("size") ? -2 : 2,
                     .name = has("name") ? "<b>\"a|b\n" : NULL,
                     .f = has("no-f") ? NULL : f,
                     .jacobian = has("no-jacobian") || has("jump") ? NULL : jacobian,
                     .time_derivative = has("rate") ? rate : NULL,
                     .autonomous = !has("rate"),
                     .mass = has("inconsistent") || has("jump") ? mass : NULL,
                     .cases = 2,
                     .intervals = has("jump") ? 2 : 1,
                     .starts = starts,
                     .times = times,
                     .tightest_tolerance = has("tolerance") ? 1e-20 : 1e-5};
    if (has("sparse") || has("index") || has("list")) {
        p->nonzeros = has("list") ? 1 : 3;
        p->rows = rows;
        p->columns = columns;
    }
    rows[2] += has("index");
    times[1] -= 2 * has("times");
    starts[3] = has("start") ? NAN : 0;
    return has("declines");
}
