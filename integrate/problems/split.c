#include "integrate/problems/split.h"

#include <math.h>

#include "integrate/problems/equations.h"

enum { POINTS = 64 };

#define TERM(name)                                                                                 \
    static int name(double t __attribute__((unused)), const double *y __attribute__((unused)),     \
                    double *out, void *data __attribute__((unused)))

/* Defines `name` as the sum of name_stiff and name_explicit. */
#define SUM(name, size)                                                                            \
    TERM(name) {                                                                                   \
        double term[size];                                                                         \
        name##_stiff(t, y, out, data);                                                             \
        name##_explicit(t, y, term, data);                                                         \
        for (int i = 0; i < (size); i++)                                                           \
            out[i] += term[i];                                                                     \
        return 0;                                                                                  \
    }

/* The three small problems are singular perturbations, in the range of epsilon where pairs lose
 * order. */
static const double epsilon = 1e-3;

/* Kaps' problem, with y = (exp(-2t), exp(-t)) for every epsilon. */
TERM(kaps_stiff) {
    out[0] = (y[1] * y[1] - y[0]) / epsilon;
    out[1] = 0;
    return 0;
}

TERM(kaps_explicit) {
    out[0] = -2 * y[0];
    out[1] = y[0] - y[1] - y[1] * y[1];
    return 0;
}

TERM(kaps_jacobian) {
    out[0] = -1 / epsilon;
    out[2] = 2 * y[1] / epsilon;
    return 0;
}

TERM(kaps_exact) {
    out[0] = exp(-2 * t);
    out[1] = exp(-t);
    return 0;
}

TERM(oscillator_stiff) {
    out[0] = 0;
    out[1] = ((1 - y[0] * y[0]) * y[1] - y[0]) / epsilon;
    return 0;
}

TERM(oscillator_explicit) {
    out[0] = y[1];
    out[1] = 0;
    return 0;
}

TERM(oscillator_jacobian) {
    out[1] = -(2 * y[0] * y[1] + 1) / epsilon;
    out[3] = (1 - y[0] * y[0]) / epsilon;
    return 0;
}

/* A rotation in which y1 relaxes to sin y0. */
TERM(relaxation_stiff) {
    out[0] = 0;
    out[1] = (sin(y[0]) - y[1]) / epsilon;
    return 0;
}

TERM(relaxation_explicit) {
    out[0] = -y[1];
    out[1] = y[0];
    return 0;
}

TERM(relaxation_jacobian) {
    out[1] = cos(y[0]) / epsilon;
    out[3] = -1 / epsilon;
    return 0;
}

/* The three PDEs live on [0, 1], with the unknowns of one grid point side by side. */
static const double spacing = 1.0 / (POINTS + 1);

/* Central differences for `fields` unknowns at each point, with fixed values at both ends. */
static void diffuse(double *out, const double *y, int fields, const double *boundary,
                    double diffusivity) {
    for (int i = 0; i < fields * POINTS; i++) {
        const double left = i < fields ? boundary[i] : y[i - fields];
        const double right = i + fields < fields * POINTS ? y[i + fields] : boundary[i % fields];
        out[i] = ((left - y[i]) + (right - y[i])) * diffusivity / (spacing * spacing);
    }
}

static void diffusion_jacobian(double *band, int fields, double diffusivity) {
    for (int j = 0; j < fields * POINTS; j++, band += 2 * fields + 1) {
        band[0] = band[2 * fields] = diffusivity / (spacing * spacing);
        band[fields] = -2 * band[0];
    }
}

/* u_t = 1 + u^2 v - 4u + u_xx / 50 and v_t = 3u - u^2 v + v_xx / 50. */
static const double brusselator_diffusivity = 0.02, brusselator_rest[] = {1, 3};

TERM(brusselator_stiff) {
    diffuse(out, y, 2, brusselator_rest, brusselator_diffusivity);
    return 0;
}

TERM(brusselator_explicit) {
    for (int i = 0; i < 2 * POINTS; i += 2) {
        const double production = y[i] * y[i] * y[i + 1];
        out[i] = 1 + production - 4 * y[i];
        out[i + 1] = 3 * y[i] - production;
    }
    return 0;
}

TERM(brusselator_jacobian) {
    diffusion_jacobian(out, 2, brusselator_diffusivity);
    return 0;
}

TERM(brusselator_start) {
    for (int i = 0; i < POINTS; i++) {
        out[2 * i] = 1 + sin(2 * M_PI * (i + 1) * spacing);
        out[2 * i + 1] = 3;
    }
    return 0;
}

/* u_t = -(u^2 / 2)_x + u_xx / 50, with u = 0 at both ends. */
static const double viscosity = 0.02;

TERM(burgers_stiff) {
    diffuse(out, y, 1, (const double[]){0}, viscosity);
    return 0;
}

TERM(burgers_explicit) {
    for (int i = 0; i < POINTS; i++) {
        const double left = i ? y[i - 1] : 0, right = i + 1 < POINTS ? y[i + 1] : 0;
        out[i] = (left * left - right * right) / (4 * spacing);
    }
    return 0;
}

TERM(burgers_jacobian) {
    diffusion_jacobian(out, 1, viscosity);
    return 0;
}

TERM(burgers_start) {
    for (int i = 0; i < POINTS; i++)
        out[i] = sin(2 * M_PI * (i + 1) * spacing) + sin(M_PI * (i + 1) * spacing) / 2;
    return 0;
}

/* u_t + u_x = -k u + 2k v and v_t = k u - 2k v + 1, by upwind differences, with the inflow
 * u = 1 - sin(12 t)^4. */
static const double exchange = 1e6;

TERM(adsorption_stiff) {
    for (int i = 0; i < 2 * POINTS; i += 2) {
        out[i] = exchange * (2 * y[i + 1] - y[i]);
        out[i + 1] = 1 - out[i];
    }
    return 0;
}

TERM(adsorption_explicit) {
    for (int i = 0; i < 2 * POINTS; i += 2) {
        out[i] = ((i ? y[i - 2] : 1 - pow(sin(12 * t), 4)) - y[i]) / spacing;
        out[i + 1] = 0;
    }
    return 0;
}

/* In the band of the whole problem: two diagonals below the main one, and one above. */
TERM(adsorption_jacobian) {
    for (int i = 0; i < POINTS; i++, out += 8) {
        out[1] = -exchange;
        out[2] = exchange;
        out[4] = 2 * exchange;
        out[5] = -2 * exchange;
    }
    return 0;
}

TERM(adsorption_start) {
    for (int i = 0; i < POINTS; i++) {
        out[2 * i] = 1 + (i + 1) * spacing;
        out[2 * i + 1] = (out[2 * i] + 1 / exchange) / 2;
    }
    return 0;
}

SUM(kaps, 2)
SUM(oscillator, 2)
SUM(relaxation, 2)
SUM(brusselator, 2 * POINTS)
SUM(burgers, POINTS)
SUM(adsorption, 2 * POINTS)

static const double oscillator_start[] = {2, -0.66654321}, relaxation_start[] = {M_PI / 2, 1};

#define SPLIT(name)                                                                                \
    .split = {name##_stiff, name##_explicit, name##_jacobian}, .stiff = true, .scale = 1,          \
    .loosest = 1e-3, .tightest = 1e-9

/* clang-format off */
const rs_test_problem rs_split_problems[RS_SPLIT_PROBLEMS] = {
    {"kaps", "Kaps, epsilon = 1e-3", .problem = {.size = 2, .f = kaps, .autonomous = 1},
     SPLIT(kaps), .t_end = 2, .exact = kaps_exact},
    {"vanderpol-split", "Van der Pol, epsilon = 1e-3",
     .problem = {.size = 2, .f = oscillator, .autonomous = 1},
     SPLIT(oscillator), .t_end = 1.5, .initial = oscillator_start},
    {"relaxation", "Relaxation, epsilon = 1e-3",
     .problem = {.size = 2, .f = relaxation, .autonomous = 1},
     SPLIT(relaxation), .t_end = 5, .initial = relaxation_start},
    {"brusselator", "Brusselator with diffusion",
     .problem = {.size = 2 * POINTS, .f = brusselator, .autonomous = 1, .banded = 1, .lower = 2, .upper = 2},
     SPLIT(brusselator), .t_end = 10, .start = brusselator_start},
    {"burgers", "Viscous Burgers",
     .problem = {.size = POINTS, .f = burgers, .autonomous = 1, .banded = 1, .lower = 1, .upper = 1},
     SPLIT(burgers), .t_end = 2, .start = burgers_start},
    {"adsorption", "Advection with fast exchange",
     .problem = {.size = 2 * POINTS, .f = adsorption, .banded = 1, .lower = 2, .upper = 1},
     SPLIT(adsorption), .t_end = 1, .start = adsorption_start}};

const rs_test_problem rs_nonlinear_problem = {
    "nonlinear", "Nonlinear ODE", .problem = {.size = 2, .f = rs_nonlinear, .autonomous = 1},
    .split = {rs_nonlinear_stiff, rs_nonlinear_explicit, NULL,
              {rs_precise_nonlinear_stiff, rs_precise_nonlinear_explicit}},
    .t_end = 2, .scale = 1, .exact = rs_nonlinear_exact, .loosest = 1e-5, .tightest = 1e-11,
    .precise_f = rs_precise_nonlinear, .precise_exact = rs_precise_nonlinear_exact};
/* clang-format on */
