#include "check/p_verdicts.h"

#include "base/memory.h"
#include "check/bounds.h"

static bool vanishes_exactly(rs_subject *subject, int q) {
    rs_program program;
    rs_program_init(&program, 0);
    rs_require_scholz(&program, q, RS_WEIGHT_MAIN, 0);
    rs_require_powers(&program, rs_node_weight(&program, RS_WEIGHT_MAIN), RS_MATRIX_B,
                      rs_node_scholz_v(&program, q), subject->table->stages);
    return rs_subject_meets(subject, &program);
}

/* Small coefficients prove nothing, since their factors reach 1 / gamma^k on the axis. */
static void scholz_size(arb_t value, rs_subject *subject, int variant, int q) {
    if (rs_standard_is_exact(subject->standard) && vanishes_exactly(subject, q)) {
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
    mag_mul(enough, subject->tolerance, subject->tolerance);
    mag_mul_2exp_si(enough, enough, -20);
    rs_scholz_function(&c, subject, variant, q);
    rs_modulus_on_axis(top, c.numerator, c.precision);
    rs_modulus_on_axis(bottom, c.denominator, c.precision);
    rs_bound_ratio(value, top, bottom, enough, c.precision);
    arb_sqrtpos(value, value, c.precision);
    rs_rational_clear(&c);
    arb_poly_clear(top);
    arb_poly_clear(bottom);
    mag_clear(enough);
}

static void judge_chains(rs_p_verdicts *p, rs_subject *subject) {
    rs_program program;
    rs_program_init(&program, 0);
    for (int number = 1; number < RS_FIRST_SCHOLZ; number++)
        rs_require_p(&program, number, RS_WEIGHT_MAIN, 0);
    rs_verdicts verdicts;
    rs_verdicts_init(&verdicts, subject, &program);
    for (int k = 0; k < verdicts.count; k++) {
        p->met[k] = verdicts.met[k] ? RS_YES : RS_NO;
        arb_set(p->residual + k, verdicts.residuals + k);
    }
    rs_verdicts_clear(&verdicts);
    rs_program_clear(&program);
}

void rs_p_verdicts_init(rs_p_verdicts *p, rs_subject *subject) {
    for (int k = 0; k < RS_P_COUNT; k++) {
        p->met[k] = RS_NOT_APPLICABLE;
        arb_init(p->residual + k);
    }
    for (int k = 0; k < RS_COUNT(p->scholz); k++)
        rs_rational_init(p->scholz + k);
    if (subject->table->scheme != RS_SCHEME_ROW || !subject->has_dae)
        return;
    judge_chains(p, subject);
    for (int number = RS_FIRST_SCHOLZ; number <= RS_P_COUNT; number++) {
        const int q = rs_scholz_degree(number);
        rs_scholz_function(p->scholz + (number - RS_FIRST_SCHOLZ), subject, 0, q);
        p->met[number - 1] = rs_subject_vanishes(p->residual + number - 1, subject, scholz_size, q);
    }
}

void rs_p_verdicts_clear(rs_p_verdicts *p) {
    for (int k = 0; k < RS_P_COUNT; k++)
        arb_clear(p->residual + k);
    for (int k = 0; k < RS_COUNT(p->scholz); k++)
        rs_rational_clear(p->scholz + k);
}
