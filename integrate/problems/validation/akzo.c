/* The two problems from Akzo Nobel Central Research. */
#include <math.h>

#include "integrate/problems/validation/validation.h"
#include "rowsmith/problem.h"

/* The chemical one: five reactions, an inflow of carbon dioxide, and one equilibrium. */
enum { REACTIONS = 5, DIFFERENTIAL = RS_AKZO_SIZE - 1 };
#define EQUILIBRIUM 115.83
static const double k1 = 18.7, k2 = 0.58, k3 = 0.09, k4 = 0.42, big_k = 34.4;
static const double transfer = 3.3, saturation = 0.9 / 737;
static const double stoichiometry[DIFFERENTIAL][REACTIONS] = {{-2, 1, -1, -1, 0},
                                                              {-0.5, 0, 0, -1, -0.5},
                                                              {1, -1, 1, 0, 0},
                                                              {0, -1, 1, -2, 0},
                                                              {0, 1, -1, 0, 1}};

const double rs_akzo_start[RS_AKZO_SIZE] = {0.444, 0.00123, 0,
                                            0.007, 0,       0.444 * 0.007 * EQUILIBRIUM};

static void react(double *out, const double *rates) {
    for (int i = 0; i < DIFFERENTIAL; i++) {
        out[i] = 0;
        for (int r = 0; r < REACTIONS; r++)
            out[i] += stoichiometry[i][r] * rates[r];
    }
}

/* A negative y[1] gives NaN, on which a solver has to shorten its step. */
RS_DEFINE(akzo) {
    const double root = sqrt(y[1]), square = y[0] * y[0];
    react(out, (double[]){k1 * square * square * root, k2 * y[2] * y[3], k2 / big_k * y[0] * y[4],
                          k3 * y[0] * y[3] * y[3], k4 * y[5] * y[5] * root});
    out[1] += transfer * (saturation - y[1]);
    out[5] = EQUILIBRIUM * y[0] * y[3] - y[5];
    return 0;
}

RS_DEFINE(akzo_jacobian) {
    const double root = sqrt(y[1]), cube = y[0] * y[0] * y[0];
    const double rates_by[RS_AKZO_SIZE][REACTIONS] = {
        {4 * k1 * cube * root, 0, k2 / big_k * y[4], k3 * y[3] * y[3], 0},
        {k1 * cube * y[0] / (2 * root), 0, 0, 0, k4 * y[5] * y[5] / (2 * root)},
        {0, k2 * y[3], 0, 0, 0},
        {0, k2 * y[2], 0, 2 * k3 * y[0] * y[3], 0},
        {0, 0, k2 / big_k * y[0], 0, 0},
        {0, 0, 0, 0, 2 * k4 * y[5] * root}};
    const double last_row[RS_AKZO_SIZE] = {EQUILIBRIUM * y[3], 0, 0, EQUILIBRIUM * y[0], 0, -1};
    for (int j = 0; j < RS_AKZO_SIZE; j++) {
        react(out + j * RS_AKZO_SIZE, rates_by[j]);
        out[DIFFERENTIAL + j * RS_AKZO_SIZE] = last_row[j];
    }
    out[1 + RS_AKZO_SIZE] -= transfer;
    return 0;
}

/* The medical one: an antibody u diffuses into tissue v and reacts with it. The half line is mapped
 * to z in [0, 1), where u_t = (z-1)^4/c^2 u_zz + 2 (z-1)^3/c^2 u_z - k u v and v_t = -k u v. */
enum { POINTS = RS_MEDICAL_POINTS, BAND = 5 };
static const double binding = 100, stretch = 4, supply = 2;

#define TEN(...)                                                                                   \
    __VA_ARGS__, __VA_ARGS__, __VA_ARGS__, __VA_ARGS__, __VA_ARGS__, __VA_ARGS__, __VA_ARGS__,     \
        __VA_ARGS__, __VA_ARGS__, __VA_ARGS__
const double rs_medical_akzo_start[2 * POINTS] = {TEN(TEN(0, 1, 0, 1))};

/* The weights of the neighbours of point j in central differences. Both are 0 at the last point. */
typedef struct {
    double left, right;
} stencil;

static stencil stencil_at(int j) {
    const double gap = (j + 1 - POINTS) * (1.0 / POINTS);
    const double cube = gap * gap * gap / (stretch * stretch);
    const double diffusion = cube * gap * (POINTS * POINTS), drift = cube * POINTS;
    return (stencil){diffusion - drift, diffusion + drift};
}

RS_DEFINE(medical_akzo) {
    const rs_case_context *context = data;
    const double boundary = context->interval == 0 ? supply : 0;
    for (int j = 0; j < POINTS; j++) {
        const stencil weights = stencil_at(j);
        const double u = y[2 * j], reaction = binding * u * y[2 * j + 1];
        const double left = j ? y[2 * j - 2] : boundary, right = j + 1 < POINTS ? y[2 * j + 2] : u;
        out[2 * j] = weights.left * (left - u) + weights.right * (right - u) - reaction;
        out[2 * j + 1] = -reaction;
    }
    return 0;
}

RS_DEFINE(medical_akzo_jacobian) {
    for (int j = 0; j < POINTS; j++) {
        const stencil weights = stencil_at(j);
        double *by_u = out + 2 * j * BAND + 2, *by_v = by_u + BAND; /* on the diagonal */
        by_u[1] = -binding * y[2 * j + 1];
        by_u[0] = by_u[1] - weights.left - weights.right;
        by_v[-1] = by_v[0] = -binding * y[2 * j];
        if (j > 0)
            by_u[2 - 2 * BAND] = weights.left;
        if (j + 1 < POINTS)
            by_u[2 * BAND - 2] = weights.right;
    }
    return 0;
}
