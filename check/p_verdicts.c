#include "check/p_verdicts.h"

#include "base/memory.h"
#include "check/bounds.h"

static bool vanishes_exactly(rs_checked_table *checked, int q) {
    rs_program program;
    rs_program_init(&program, 0);
    rs_require_scholz(&program, q, RS_WEIGHT_MAIN, 0);
    rs_require_powers(&program, rs_node_weight(&program, RS_WEIGHT_MAIN), RS_MATRIX_B,
                      rs_node_scholz_v(&program, q), checked->table->stages);
    return rs_checked_meets(checked, &program);
}

/* Small coefficients prove nothing, since their factors reach 1 / gamma^k on the axis. */
static void scholz_size(arb_t value, rs_checked_table *checked, int variant, int q) {
    if (rs_accuracy_is_exact(checked->accuracy) && vanishes_exactly(checked, q)) {
        arb_zero(value);
        return;
    }
    rs_rational c;
    arb_poly_t top, bottom;
    mag_t enough;
    rs_rational_init(&c);
    arb_poly_init(top);
    arb_poly_init(bottom);
    mag_init(enough);
    mag_mul(enough, checked->tolerance, checked->tolerance);
    mag_mul_2exp_si(enough, enough, -20);
    rs_scholz_function(&c, checked, variant, q);
    rs_modulus_on_axis(top, c.numerator, c.precision);
    rs_modulus_on_axis(bottom, c.denominator, c.precision);
    rs_bound_ratio(value, top, bottom, enough, c.precision);
    arb_sqrtpos(value, value, c.precision);
    rs_rational_clear(&c);
    arb_poly_clear(top);
    arb_poly_clear(bottom);
    mag_clear(enough);
}

static void judge_chains(rs_p_verdicts *p, rs_checked_table *checked) {
    rs_program program;
    rs_program_init(&program, 0);
    for (int number = 1; number < RS_FIRST_SCHOLZ; number++)
        rs_require_p(&program, number, RS_WEIGHT_MAIN, 0);
    rs_verdicts verdicts;
    rs_verdicts_init(&verdicts, checked, &program);
    for (int k = 0; k < verdicts.count; k++) {
        p->met[k] = verdicts.met[k] ? RS_YES : RS_NO;
        arb_set(p->residual + k, verdicts.residuals + k);
    }
    rs_verdicts_clear(&verdicts);
    rs_program_clear(&program);
}

void rs_p_verdicts_init(rs_p_verdicts *p, rs_checked_table *checked) {
    for (int k = 0; k < RS_P_COUNT; k++) {
        p->met[k] = RS_NOT_APPLICABLE;
        arb_init(p->residual + k);
    }
    for (int k = 0; k < RS_COUNT(p->scholz); k++)
        rs_rational_init(p->scholz + k);
    if (checked->table->scheme != RS_SCHEME_ROW || !checked->has_dae)
        return;
    judge_chains(p, checked);
    for (int number = RS_FIRST_SCHOLZ; number <= RS_P_COUNT; number++) {
        const int q = rs_scholz_degree(number);
        rs_scholz_function(p->scholz + (number - RS_FIRST_SCHOLZ), checked, 0, q);
        p->met[number - 1] = rs_checked_vanishes(p->residual + number - 1, checked, scholz_size, q);
    }
}

void rs_p_verdicts_clear(rs_p_verdicts *p) {
    for (int k = 0; k < RS_P_COUNT; k++)
        arb_clear(p->residual + k);
    for (int k = 0; k < RS_COUNT(p->scholz); k++)
        rs_rational_clear(p->scholz + k);
}
