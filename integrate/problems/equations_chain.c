/* The pendulums' Jacobians, and their form as ODEs. The equations are in equations_generic.h. */
#include <string.h>

#include "integrate/problems/equations.h"

enum { LARGEST_SIZE = 5 * RS_CHAIN_MASSES };

/* Coordinate k of a mass, less that of the mass before it. */
static double relative(const double *x, int k) {
    return k < 2 ? x[k] : x[k] - x[k - 2];
}

/* Adds factor times the gradient of relative(y + start, k) to a row. */
static void add_relative(double *row, int size, int start, int k, double factor) {
    row[(start + k) * size] += factor;
    if (k >= 2)
        row[(start + k - 2) * size] -= factor;
}

/* Adds factor times the gradient of the acceleration of coordinate k. */
static void add_acceleration(double *row, int masses, const double *y, int k, double factor) {
    const int size = 5 * masses;
    for (int rod = k; rod <= k + 2 && rod < 2 * masses; rod += 2) {
        const int multiplier = 4 * masses + rod / 2;
        const double weight = rod == k ? factor : -factor;
        row[multiplier * size] += weight * relative(y, rod);
        add_relative(row, size, 0, rod, weight * y[multiplier]);
    }
}

static void chain_jacobian(int masses, const double *y, const double *f, double *out) {
    const int size = 5 * masses, velocity = 2 * masses;
    for (int k = 0; k < 2 * masses; k++) {
        out[k + (velocity + k) * size] = 1;
        add_acceleration(out + velocity + k, masses, y, k, 1);
        double *constraint = out + 4 * masses + k / 2;
        add_relative(constraint, size, velocity, k, 2 * relative(y + velocity, k));
        add_relative(constraint, size, 0, k, relative(f + velocity, k));
        add_acceleration(constraint, masses, y, k, relative(y, k));
        if (k >= 2)
            add_acceleration(constraint, masses, y, k - 2, -relative(y, k));
    }
}

RS_DEFINE(pendulum_jacobian) {
    double f[LARGEST_SIZE];
    rs_pendulum(t, y, f, data);
    chain_jacobian(1, y, f, out);
    return 0;
}

RS_DEFINE(pendulum5_jacobian) {
    double f[LARGEST_SIZE];
    rs_pendulum5(t, y, f, data);
    chain_jacobian(RS_CHAIN_MASSES, y, f, out);
    return 0;
}

static double rod_product(const double *x, int first, int second) {
    return relative(x, 2 * first) * relative(x, 2 * second) +
           relative(x, 2 * first + 1) * relative(x, 2 * second + 1);
}

/* The constraints are linear in the multipliers, with a positive definite tridiagonal matrix. */
static void add_multipliers(double *state, int masses, const double *y) {
    double diagonal[RS_CHAIN_MASSES], *lambda = state + 4 * masses;
    memcpy(state, y, 4 * (size_t)masses * sizeof(double));
    diagonal[0] = rod_product(y, 0, 0);
    lambda[0] = RS_GRAVITY * y[1] - rod_product(y + 2 * masses, 0, 0);
    for (int i = 1; i < masses; i++) {
        const double beside = rod_product(y, i - 1, i), factor = beside / diagonal[i - 1];
        diagonal[i] = 2 * rod_product(y, i, i) - factor * beside;
        lambda[i] = factor * lambda[i - 1] - rod_product(y + 2 * masses, i, i);
    }
    for (int i = masses - 1; i >= 0; i--) {
        if (i + 1 < masses)
            lambda[i] += rod_product(y, i, i + 1) * lambda[i + 1];
        lambda[i] /= diagonal[i];
    }
}

RS_DEFINE(pendulum_ode) {
    double state[LARGEST_SIZE], f[LARGEST_SIZE];
    add_multipliers(state, 1, y);
    rs_pendulum(t, state, f, data);
    memcpy(out, f, 4 * sizeof(double));
    return 0;
}

RS_DEFINE(pendulum5_ode) {
    double state[LARGEST_SIZE], f[LARGEST_SIZE];
    add_multipliers(state, RS_CHAIN_MASSES, y);
    rs_pendulum5(t, state, f, data);
    memcpy(out, f, sizeof(double) * 4 * RS_CHAIN_MASSES);
    return 0;
}
