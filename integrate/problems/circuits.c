#include "integrate/problems/circuits.h"

#include <math.h>

/* A junction that passes saturation (exp(voltage / thermal) - 1) amperes. */
typedef struct {
    double saturation, thermal;
} junction;

static double current(junction j, double voltage) {
    return j.saturation * (exp(voltage / j.thermal) - 1);
}

static double conductance(junction j, double voltage) {
    return j.saturation * exp(voltage / j.thermal) / j.thermal;
}

static const junction diode = {1e-9, 0.05};
static const double mains_volts = 5, mains_frequency = 100 * M_PI;
static const double source_ohms = 10, load_ohms = 1000, smoothing_farads = 1e-5;

RS_DEFINE(rectifier_f) {
    const double amperes = current(diode, y[1] - y[0]);
    out[0] = (amperes - y[0] / load_ohms) / smoothing_farads;
    out[1] = (mains_volts * sin(mains_frequency * t) - y[1]) / source_ohms - amperes;
    return 0;
}

RS_DEFINE(rectifier_jacobian) {
    const double siemens = conductance(diode, y[1] - y[0]);
    out[0] = -(siemens + 1 / load_ohms) / smoothing_farads;
    out[1] = siemens;
    out[2] = siemens / smoothing_farads;
    out[3] = -1 / source_ohms - siemens;
    return 0;
}

RS_DEFINE(rectifier_rate) {
    out[0] = 0;
    out[1] = mains_volts * mains_frequency * cos(mains_frequency * t) / source_ohms;
    return 0;
}

const rs_problem rs_rectifier = {.size = 2,
                                 .f = rs_rectifier_f,
                                 .jacobian = rs_rectifier_jacobian,
                                 .time_derivative = rs_rectifier_rate,
                                 .algebraic = 1};
const double rs_rectifier_start[2] = {0, 0};

/* Node 0 is the input and node 7 the output. Each of the two transistors has its base, emitter
 * and collector at three consecutive nodes. Row i of f is the current that leaves node i. */
enum { NODES = RS_AMPLIFIER_SIZE, BASE = 0, EMITTER, COLLECTOR, TERMINALS };
static const junction transistor = {1e-6, 0.026};
static const double signal_volts = 0.1, signal_frequency = 200 * M_PI, supply_volts = 6;
static const double input_ohms = 1000, other_ohms = 9000;

/* For each terminal: its share of the emitter's current, its resistors, and those to the supply. */
static const double share[TERMINALS] = {0.01, -1, 0.99};
static const double resistors[TERMINALS] = {2, 1, 1}, supplied[TERMINALS] = {1, 0, 1};

#define AT(row, column) ((row) + (column)*NODES)

RS_DEFINE(amplifier_f) {
    out[0] = (y[0] - signal_volts * sin(signal_frequency * t)) / input_ohms;
    for (int base = 1; base < NODES - 1; base += TERMINALS) {
        const double amperes = current(transistor, y[base] - y[base + EMITTER]);
        for (int k = BASE; k < TERMINALS; k++)
            out[base + k] = (resistors[k] * y[base + k] - supplied[k] * supply_volts) / other_ohms +
                            share[k] * amperes;
    }
    out[NODES - 1] = y[NODES - 1] / other_ohms;
    return 0;
}

RS_DEFINE(amplifier_jacobian) {
    out[AT(0, 0)] = 1 / input_ohms;
    for (int base = 1; base < NODES - 1; base += TERMINALS) {
        const double siemens = conductance(transistor, y[base] - y[base + EMITTER]);
        for (int k = BASE; k < TERMINALS; k++) {
            out[AT(base + k, base + k)] += resistors[k] / other_ohms;
            out[AT(base + k, base)] += share[k] * siemens;
            out[AT(base + k, base + EMITTER)] -= share[k] * siemens;
        }
    }
    out[AT(NODES - 1, NODES - 1)] = 1 / other_ohms;
    return 0;
}

RS_DEFINE(amplifier_rate) {
    out[0] = -signal_volts * signal_frequency * cos(signal_frequency * t) / input_ohms;
    return 0;
}

/* A capacitor from node i to the next. */
#define COUPLING(i, farads)                                                                        \
    [AT(i, i)] = -(farads), [AT(i, (i) + 1)] = (farads), [AT((i) + 1, i)] = (farads),              \
           [AT((i) + 1, (i) + 1)] = -(farads)

const double rs_amplifier_mass[NODES * NODES] = {COUPLING(0, 1e-6), [AT(2, 2)] = -2e-6,
                                                 COUPLING(3, 3e-6), [AT(5, 5)] = -4e-6,
                                                 COUPLING(6, 5e-6)};

const rs_problem rs_amplifier = {.size = NODES,
                                 .f = rs_amplifier_f,
                                 .jacobian = rs_amplifier_jacobian,
                                 .time_derivative = rs_amplifier_rate,
                                 .mass = rs_amplifier_mass};
const double rs_amplifier_start[NODES] = {0, 3, 3, 6, 3, 3, 6, 0};
const double rs_amplifier_published[NODES] = {
    -0.5562145012262709e-2, 3.006522471903042, 2.849958788608128, 2.926422536206241,
    2.704617865010554,      2.761837778393145, 4.770927631616772, 1.236995868091548};
