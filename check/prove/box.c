#include "check/prove/box.h"

#include <math.h>

#include "solvers/approximate_inverse.h"

enum { STEP_BITS = 128, GUARD_DIGITS = 40 };

slong rs_box_precision(int digits, int stages) {
    return rs_bits_for_digits(digits + GUARD_DIGITS) + 4L * stages;
}

static void init_inverse_jacobian(arb_mat_t inverse, const rs_certificate *c) {
    arb_ptr gradient = _arb_vec_init(c->unknown_count + 1);
    rs_values values;
    rs_values_init(&values, &c->algebra, c->centre, STEP_BITS);
    arb_mat_init(inverse, c->equation_count, c->equation_count);
    for (int i = 0; i < c->equation_count; i++) {
        _arb_vec_zero(gradient, c->unknown_count);
        rs_add_gradient(gradient, &values, &c->facts.items[c->equations[i]].number);
        for (int j = 0; j < c->equation_count; j++)
            arb_set(arb_mat_entry(inverse, i, j), gradient + c->solved[j]);
    }
    rs_approximate_inverse(inverse, inverse);
    rs_values_clear(&values);
    _arb_vec_clear(gradient, c->unknown_count + 1);
}

/* Returns log10 of the step's length. */
static double newton_step(rs_certificate *c, const arb_mat_t inverse) {
    const int n = c->equation_count;
    arb_ptr residuals = _arb_vec_init(n + 1), step = residuals + n;
    rs_values values;
    rs_values_init(&values, &c->algebra, c->centre, c->precision);
    for (int i = 0; i < n; i++)
        rs_number_value(residuals + i, &values, &c->facts.items[c->equations[i]].number);
    rs_values_clear(&values);
    double length = -INFINITY;
    for (int i = 0; i < n; i++) {
        arb_ptr unknown = c->centre + c->solved[i];
        arb_dot(step, NULL, 0, arb_mat_entry(inverse, i, 0), 1, residuals, 1, n, STEP_BITS);
        length = fmax(length, rs_arb_log10(step));
        arb_sub(unknown, unknown, step, c->precision);
        arb_get_mid_arb(unknown, unknown);
    }
    _arb_vec_clear(residuals, n + 1);
    return length;
}

/* A new Jacobian is taken whenever a step gains few digits. */
bool rs_find_box(rs_certificate *c, int digits) {
    enum { MOST_JACOBIANS = 8, LEAST_GAIN = 3 };
    const double goal = -digits - 5;
    double length = 0;
    c->precision = rs_box_precision(digits, c->layout.stages);
    for (int k = 0; k < MOST_JACOBIANS && length > goal && length <= 0; k++) {
        arb_mat_t inverse;
        init_inverse_jacobian(inverse, c);
        length = newton_step(c, inverse);
        for (double last = INFINITY; length > goal && length < last - LEAST_GAIN;) {
            last = length;
            length = newton_step(c, inverse);
        }
        arb_mat_clear(inverse);
    }
    mag_set_ui_2exp_si(c->radius, 1, -rs_bits_for_digits(digits + 2));
    return length <= goal;
}
