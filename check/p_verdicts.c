#include "check/p_verdicts.h"

#include "check/bounds.h"
#include "conditions/reached.h"

static bool vanishes_exactly(rs_checked_table *checked, rs_scholz which) {
    rs_program program;
    rs_compile_scholz(&program, which, checked->table->stages);
    return rs_checked_meets(checked, &program);
}

/* Small coefficients prove nothing, since their factors reach 1 / gamma^k on the axis. */
static void scholz_size(arb_t value, rs_checked_table *checked, int variant, void *context) {
    const rs_scholz *which = context;
    if (rs_accuracy_is_exact(checked->accuracy) && vanishes_exactly(checked, *which)) {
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
    mag_set(enough, checked->tolerance);
    if (variant == RS_COARSE) /* no subdivision gets below the width of the balls */
        mag_set_ui_2exp_si(enough, 1, -checked->coarse_precision / 4);
    mag_mul(enough, enough, enough);
    mag_mul_2exp_si(enough, enough, -20);
    rs_scholz_function(&c, checked, variant, *which);
    rs_modulus_on_axis(top, c.numerator, c.precision);
    rs_modulus_on_axis(bottom, c.denominator, c.precision);
    rs_bound_ratio(value, top, bottom, enough, c.precision);
    arb_sqrtpos(value, value, c.precision);
    rs_rational_clear(&c);
    arb_poly_clear(top);
    arb_poly_clear(bottom);
    mag_clear(enough);
}

static rs_answer judge_one(arb_t residual, rs_checked_table *checked, int number, int weight,
                           int dense_samples) {
    if (number >= RS_FIRST_SCHOLZ)
        return rs_checked_vanishes(residual, checked, scholz_size,
                                   &(rs_scholz){rs_scholz_degree(number), weight, dense_samples});
    rs_program program;
    rs_program_init(&program, dense_samples);
    rs_require_p(&program, number, weight, 0);
    rs_verdicts verdicts;
    rs_verdicts_init(&verdicts, checked, &program);
    const rs_answer met = verdicts.failed ? RS_NO : RS_YES;
    arb_swap(residual, verdicts.residuals);
    rs_verdicts_clear(&verdicts);
    rs_program_clear(&program);
    return met;
}

/* Keeps the worst verdict, and of those the largest residual. */
static void judge_samples(rs_p_verdicts *p, rs_checked_table *checked, int number, int samples) {
    static const int badness[] = {[RS_YES] = 1, [RS_UNDECIDED] = 2, [RS_NO] = 3};
    const int at = number - 1;
    arb_t residual;
    arb_init(residual);
    for (int k = 0; k <= samples; k++) {
        const int weight = k < samples ? RS_WEIGHT_DENSE + k : RS_WEIGHT_MAIN;
        const rs_answer met = judge_one(residual, checked, number, weight, samples);
        const int worse = badness[met] - badness[p->met[at]];
        if (worse > 0 || (worse == 0 && rs_arb_log10(residual) > rs_arb_log10(p->residual + at))) {
            p->met[at] = met;
            p->tau[at] = (k + 1.0) / (samples + 1);
            arb_swap(p->residual + at, residual);
        }
    }
    arb_clear(residual);
}

void rs_p_verdicts_init(rs_p_verdicts *p, rs_checked_table *checked, int weight, unsigned wanted) {
    const rs_tableau *table = checked->table;
    const int highest_degree = rs_scholz_degree(RS_P_COUNT); /* in tau, of a right-hand side */
    *p = (rs_p_verdicts){0};
    for (int number = 1; number <= RS_P_COUNT; number++) {
        arb_init(p->residual + number - 1);
        if (rs_descriptor(table)->linearises == RS_LINEARISES_ALL && checked->has_dae &&
            rs_tableau_has_weights(table, weight) && wanted & rs_p_bit(number))
            judge_samples(p, checked, number,
                          weight == RS_WEIGHT_DENSE ? rs_dense_samples(table, highest_degree) : 0);
    }
}

void rs_p_verdicts_clear(rs_p_verdicts *p) {
    for (int k = 0; k < RS_P_COUNT; k++)
        arb_clear(p->residual + k);
}

unsigned rs_p_met(const rs_p_verdicts *p) {
    unsigned met = 0;
    for (int number = 1; number <= RS_P_COUNT; number++)
        met |= p->met[number - 1] == RS_YES ? rs_p_bit(number) : 0;
    return met;
}
