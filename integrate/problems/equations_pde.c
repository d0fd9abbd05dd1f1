/* The paper's two PDEs by the method of lines. The differences in x are exact for their
 * solutions, so every error is the integrator's. */
#include <math.h>

#include "integrate/problems/equations.h"

static int points(const int *data) {
    return data ? *data : RS_GRID_POINTS;
}

/* u_t = u_xx + u^2 + h on [-1, 1], with u = x^3 exp(t) and Dirichlet values from it. */
RS_DEFINE(parabolic) {
    const int n = points(data);
    const double dx = 2.0 / (n + 1), diffusion = 1 / (dx * dx), growth = exp(t);
    for (int i = 0; i < n; i++) {
        const double x = -1 + (i + 1) * dx, u = x * x * x * growth;
        const double left = i ? y[i - 1] : -growth, right = i + 1 < n ? y[i + 1] : growth;
        out[i] = ((left - y[i]) + (right - y[i])) * diffusion + y[i] * y[i] +
                 (u - 6 * x * growth - u * u);
    }
    return 0;
}

RS_DEFINE(parabolic_exact) {
    const int n = points(data);
    const double dx = 2.0 / (n + 1), growth = exp(t);
    for (int i = 0; i < n; i++) {
        const double x = -1 + (i + 1) * dx;
        out[i] = x * x * x * growth;
    }
    return 0;
}

RS_DEFINE(parabolic_jacobian) {
    const int n = points(data);
    const double dx = 2.0 / (n + 1), diffusion = 1 / (dx * dx);
    for (int j = 0; j < n; j++) {
        out[3 * j] = out[3 * j + 2] = diffusion;
        out[3 * j + 1] = 2 * y[j] - 2 * diffusion;
    }
    return 0;
}

RS_DEFINE(parabolic_rate) {
    const int n = points(data);
    const double dx = 2.0 / (n + 1), growth = exp(t);
    for (int i = 0; i < n; i++) {
        const double x = -1 + (i + 1) * dx, u = x * x * x * growth;
        out[i] = u - 6 * x * growth - 2 * u * u;
    }
    out[0] -= growth / (dx * dx);
    out[n - 1] += growth / (dx * dx);
    return 0;
}

/* u_t = -u_x + g on [0, 1], with u = (1 + x) / (1 + t), by upwind differences. */
RS_DEFINE(hyperbolic) {
    const int n = points(data);
    const double dx = 1.0 / n, inflow = 1 / (1 + t);
    for (int i = 0; i < n; i++)
        out[i] = ((i ? y[i - 1] : inflow) - y[i]) * n + inflow * (1 - (1 + (i + 1) * dx) * inflow);
    return 0;
}

RS_DEFINE(hyperbolic_exact) {
    const int n = points(data);
    for (int i = 0; i < n; i++)
        out[i] = (1 + (i + 1.0) / n) / (1 + t);
    return 0;
}

RS_DEFINE(hyperbolic_jacobian) {
    const int n = points(data);
    for (int j = 0; j < n; j++) {
        out[2 * j] = -n;
        out[2 * j + 1] = n;
    }
    return 0;
}

RS_DEFINE(hyperbolic_rate) {
    const int n = points(data);
    const double dx = 1.0 / n, inflow = 1 / (1 + t);
    for (int i = 0; i < n; i++)
        out[i] = inflow * inflow * (2 * (1 + (i + 1) * dx) * inflow - 1);
    out[0] -= n * inflow * inflow;
    return 0;
}
