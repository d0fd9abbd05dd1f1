/* An elastic, inextensible beam, clamped at one end and pushed at the other until t = pi (Hairer
 * and Wanner, Solving ODEs II, section IV.1). With the angles z of its segments, z'' = C v + D w,
 * where C w = D v + z'^2. v holds the elastic and outer forces. C and D are tridiagonal: beside the
 * diagonal C has -cos(z_i - z_j) and D has -sin(z_i - z_j); on it C has 1, 2, ..., 2, 3 and D has
 * 0. */
#include <math.h>
#include <stdbool.h>
#include <string.h>

#include "integrate/problems/validation/validation.h"

enum { N = RS_BEAM_SEGMENTS };
static const double stiffness = (double)N * N * N * N;

typedef struct {
    double sine[N], cosine[N]; /* of z_i - z_(i-1), from i = 1 */
    double inverse_pivot[N];   /* of C, eliminated from the top */
    double v[N], w[N];
} beam;

/* The outer force is (-F, F). This is N^2 F, or its rate of change. */
static double push(double t, bool rate) {
    return t > M_PI ? 0 : 1.5 * N * N * (rate ? sin(2 * t) : sin(t) * sin(t));
}

static void set_bending(double *v, const double *z) {
    for (int i = 0; i < N; i++)
        v[i] =
            stiffness * (((i ? z[i - 1] : -z[0]) - z[i]) + ((i + 1 < N ? z[i + 1] : z[i]) - z[i]));
}

static double diagonal(int i) {
    return i == 0 ? 1 : i == N - 1 ? 3 : 2;
}

static void add_c_times(double *out, const beam *b, const double *x) {
    out[0] += x[0];
    for (int i = 1; i < N; i++) {
        out[i] += diagonal(i) * x[i] - b->cosine[i] * x[i - 1];
        out[i - 1] -= b->cosine[i] * x[i];
    }
}

static void add_d_times(double *out, const beam *b, const double *x) {
    for (int i = 1; i < N; i++) {
        out[i] -= b->sine[i] * x[i - 1];
        out[i - 1] += b->sine[i] * x[i];
    }
}

/* Adds D v to the right-hand side in w, solves C w = that, and adds C v + D w to `out`. */
static void accelerate(double *out, double *w, const beam *b, const double *v) {
    add_d_times(w, b, v);
    for (int i = 1; i < N; i++)
        w[i] += b->cosine[i] * b->inverse_pivot[i - 1] * w[i - 1];
    w[N - 1] *= b->inverse_pivot[N - 1];
    for (int i = N - 2; i >= 0; i--)
        w[i] = (w[i] + b->cosine[i + 1] * w[i + 1]) * b->inverse_pivot[i];
    add_c_times(out, b, v);
    add_d_times(out, b, w);
}

static void evaluate(double *acceleration, beam *b, double t, const double *y) {
    const double force = push(t, false);
    set_bending(b->v, y);
    b->inverse_pivot[0] = 1;
    for (int i = 0; i < N; i++) {
        b->v[i] += force != 0 ? force * (cos(y[i]) + sin(y[i])) : 0;
        b->w[i] = y[N + i] * y[N + i];
        acceleration[i] = 0;
    }
    for (int i = 1; i < N; i++) {
        b->sine[i] = sin(y[i] - y[i - 1]);
        b->cosine[i] = cos(y[i] - y[i - 1]);
        b->inverse_pivot[i] =
            1 / (diagonal(i) - b->cosine[i] * b->cosine[i] * b->inverse_pivot[i - 1]);
    }
    accelerate(acceleration, b->w, b, b->v);
}

RS_DEFINE(beam) {
    beam b;
    memcpy(out, y + N, N * sizeof(double));
    evaluate(out + N, &b, t, y);
    return 0;
}

/* What turning the joint between segments i - 1 and i adds through C and D: dC v + dD w to the
 * acceleration, and dD v - dC w to the right-hand side for w. */
static void turn_joint(double *out, double *dw, const beam *b, int i, double angle) {
    const double dc = angle * b->sine[i], dd = angle * b->cosine[i];
    out[i] += dc * b->v[i - 1] - dd * b->w[i - 1];
    out[i - 1] += dc * b->v[i] + dd * b->w[i];
    dw[i] -= dd * b->v[i - 1] + dc * b->w[i - 1];
    dw[i - 1] += dd * b->v[i] - dc * b->w[i];
}

RS_DEFINE(beam_jacobian) {
    beam b;
    double unused[N];
    evaluate(unused, &b, t, y);
    const double force = push(t, false);
    for (int j = 0; j < N; j++) {
        double *by_angle = out + 2 * N * j, *by_rate = out + 2 * N * (N + j);
        double dz[N] = {0}, dv[N], dw[N] = {0}, dw_by_rate[N] = {0};
        dz[j] = 1;
        set_bending(dv, dz);
        dv[j] += force * (cos(y[j]) - sin(y[j]));
        if (j > 0)
            turn_joint(by_angle + N, dw, &b, j, 1);
        if (j + 1 < N)
            turn_joint(by_angle + N, dw, &b, j + 1, -1);
        accelerate(by_angle + N, dw, &b, dv);
        by_rate[j] = 1;
        dw_by_rate[j] = 2 * y[N + j];
        accelerate(by_rate + N, dw_by_rate, &b, (double[N]){0});
    }
    return 0;
}

RS_DEFINE(beam_rate) {
    beam b;
    double dv[N], dw[N] = {0};
    evaluate(out, &b, t, y);
    memset(out, 0, sizeof(double) * 2 * N);
    const double force = push(t, true);
    for (int i = 0; i < N; i++)
        dv[i] = force * (cos(y[i]) + sin(y[i]));
    accelerate(out + N, dw, &b, dv);
    return 0;
}
