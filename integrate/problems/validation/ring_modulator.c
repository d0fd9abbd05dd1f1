/* Horneber's ring modulator, which mixes a signal of 1 kHz with one of 10 kHz through four diodes.
 * The unknowns are seven voltages and then eight currents. */
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "integrate/problems/validation/validation.h"

enum { N = RS_RING_SIZE, DIODES = 4, FIRST_NODE = 2, NODES = 5, INPUT = 13 };
static const double saturation = 40.67286402e-9, steepness = 17.7493332;
static const double low = 2e3 * M_PI, high = 2e4 * M_PI;

/* The capacitance or inductance by which each equation is divided. */
static const double inverse_mass[N] = {1 / 1.6e-8, 1 / 1.6e-8, 1 / 2e-12, 1 / 2e-12, 1 / 2e-12,
                                       1 / 2e-12,  1 / 1e-8,   1 / 4.45,  1 / 4.45,  1 / 5e-4,
                                       1 / 5e-4,   1 / 5e-4,   1 / 5e-4,  1 / 2e-3,  1 / 2e-3};

/* Each equation has the term -loss y of its own unknown: a conductance or a resistance. */
static const double loss[N] = {1 / 25e3, 1 / 25e3, 0,    0,    0,    0,         1 / 50.0,  0,
                               0,        17.3,     17.3, 17.3, 17.3, 50 + 36.3, 600 + 36.3};

/* A current that flows into a node with this weight is driven by minus the weight times its
 * voltage. */
static const struct {
    int node, current;
    double weight;
} couplings[] = {{0, 7, 1},    {0, 9, -0.5}, {0, 10, 0.5}, {0, 13, 1},  {1, 8, 1},  {1, 11, -0.5},
                 {1, 12, 0.5}, {1, 14, 1},   {2, 9, 1},    {3, 10, -1}, {4, 11, 1}, {5, 12, -1}};

/* The voltage across each diode, from those of the ring's nodes and, last, the fast signal. */
static const double across[DIODES][NODES + 1] = {
    {1, 0, -1, 0, -1, -1}, {0, -1, 0, 1, -1, -1}, {0, 1, 1, 0, 1, 1}, {-1, 0, 0, -1, 1, 1}};

/* The diode's current, plus the saturation current. */
static double forward_current(int diode, double signal, const double *y) {
    double voltage = across[diode][NODES] * signal;
    for (int k = 0; k < NODES; k++)
        voltage += across[diode][k] * y[FIRST_NODE + k];
    return saturation * exp(steepness * voltage);
}

static void draw_current(double *out, int diode, double current) {
    for (int k = 0; k < NODES; k++)
        out[FIRST_NODE + k] -= across[diode][k] * current * inverse_mass[FIRST_NODE + k];
}

RS_DEFINE(ring_modulator) {
    for (int i = 0; i < N; i++)
        out[i] = -loss[i] * y[i];
    for (int k = 0; k < RS_COUNT(couplings); k++) {
        out[couplings[k].node] += couplings[k].weight * y[couplings[k].current];
        out[couplings[k].current] -= couplings[k].weight * y[couplings[k].node];
    }
    out[INPUT] += 0.5 * sin(low * t);
    for (int i = 0; i < N; i++)
        out[i] *= inverse_mass[i];
    const double signal = 2 * sin(high * t);
    for (int diode = 0; diode < DIODES; diode++)
        draw_current(out, diode, forward_current(diode, signal, y) - saturation);
    return 0;
}

RS_DEFINE(ring_modulator_jacobian) {
    for (int i = 0; i < N; i++)
        out[i + i * N] = -loss[i] * inverse_mass[i];
    for (int k = 0; k < RS_COUNT(couplings); k++) {
        const int node = couplings[k].node, current = couplings[k].current;
        out[node + current * N] = couplings[k].weight * inverse_mass[node];
        out[current + node * N] = -couplings[k].weight * inverse_mass[current];
    }
    const double signal = 2 * sin(high * t);
    for (int diode = 0; diode < DIODES; diode++) {
        const double conductance = steepness * forward_current(diode, signal, y);
        for (int k = 0; k < NODES; k++)
            draw_current(out + (FIRST_NODE + k) * N, diode, conductance * across[diode][k]);
    }
    return 0;
}

RS_DEFINE(ring_modulator_rate) {
    memset(out, 0, N * sizeof(double));
    out[INPUT] = 0.5 * low * cos(low * t) * inverse_mass[INPUT];
    const double signal = 2 * sin(high * t), slope = 2 * high * cos(high * t);
    for (int diode = 0; diode < DIODES; diode++)
        draw_current(out, diode,
                     steepness * forward_current(diode, signal, y) * across[diode][NODES] * slope);
    return 0;
}
