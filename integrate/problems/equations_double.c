/* The small test problems in double, with their derivatives. */
#include "integrate/problems/formula_double.h"

#include "integrate/problems/equations_generic.h"

static void set_from_rows(double *columns, const double *rows, int size) {
    for (int i = 0; i < size; i++)
        for (int j = 0; j < size; j++)
            columns[i + j * size] = rows[i * size + j];
}

RS_DEFINE(index1_jacobian) {
    const double rows[][2] = {{-y[1] / (y[0] * y[0]), 1 / y[0]}, {1 / y[1], -y[0] / (y[1] * y[1])}};
    set_from_rows(out, (const double *)rows, 2);
    return 0;
}

RS_DEFINE(index1_rate) {
    out[0] = 0;
    out[1] = -1;
    return 0;
}

RS_DEFINE(prothero_jacobian) {
    out[0] = -RS_PROTHERO_LAMBDA;
    return 0;
}

RS_DEFINE(prothero_rate) {
    out[0] = (RS_PROTHERO_LAMBDA * (9 + t) - (8 + t)) * exp(-t);
    return 0;
}

static const double stiff_lambda = 1e6;

RS_DEFINE(stiff_prothero) {
    out[0] = cos(t) - stiff_lambda * (y[0] - sin(t));
    return 0;
}

RS_DEFINE(stiff_prothero_exact) {
    out[0] = sin(t);
    return 0;
}

RS_DEFINE(stiff_prothero_jacobian) {
    out[0] = -stiff_lambda;
    return 0;
}

RS_DEFINE(stiff_prothero_rate) {
    out[0] = stiff_lambda * cos(t) - sin(t);
    return 0;
}

RS_DEFINE(index2) {
    out[0] = y[1];
    out[1] = y[0] * y[0] - 1 / (t * t);
    return 0;
}

RS_DEFINE(index2_exact) {
    out[0] = -1 / t;
    out[1] = 1 / (t * t);
    return 0;
}

RS_DEFINE(index2_jacobian) {
    const double rows[][2] = {{0, 1}, {2 * y[0], 0}};
    set_from_rows(out, (const double *)rows, 2);
    return 0;
}

RS_DEFINE(index2_rate) {
    out[0] = 0;
    out[1] = 2 / (t * t * t);
    return 0;
}

RS_DEFINE(hires_jacobian) {
    const double by_sixth = 280 * y[7], by_eighth = 280 * y[5];
    const double rows[][8] = {{-1.71, 0.43, 8.32},
                              {1.71, -8.75},
                              {0, 0, -10.03, 0.43, 0.035},
                              {0, 8.32, 1.71, -1.12},
                              {0, 0, 0, 0, -1.745, 0.43, 0.43},
                              {0, 0, 0, 0.69, 1.71, -by_sixth - 0.43, 0.69, -by_eighth},
                              {0, 0, 0, 0, 0, by_sixth, -1.81, by_eighth},
                              {0, 0, 0, 0, 0, -by_sixth, 1.81, -by_eighth}};
    set_from_rows(out, (const double *)rows, 8);
    return 0;
}

RS_DEFINE(robertson_jacobian) {
    const double rows[][3] = {
        {-0.04, 1e4 * y[2], 1e4 * y[1]}, {0.04, -1e4 * y[2] - 6e7 * y[1], -1e4 * y[1]}, {1, 1, 1}};
    set_from_rows(out, (const double *)rows, 3);
    return 0;
}

RS_DEFINE(vanderpol_jacobian) {
    const double stiffness = RS_VANDERPOL_STIFFNESS;
    const double rows[][2] = {{0, 1},
                              {-stiffness * (2 * y[0] * y[1] + 1), stiffness * (1 - y[0] * y[0])}};
    set_from_rows(out, (const double *)rows, 2);
    return 0;
}

RS_DEFINE(oregonator_jacobian) {
    const double s = RS_OREGONATOR_S, q = RS_OREGONATOR_Q, w = RS_OREGONATOR_W;
    const double rows[][3] = {{s * (1 - 2 * q * y[0] - y[1]), s * (1 - y[0]), 0},
                              {-y[1] / s, -(1 + y[0]) / s, 1 / s},
                              {w, 0, -w}};
    set_from_rows(out, (const double *)rows, 3);
    return 0;
}
