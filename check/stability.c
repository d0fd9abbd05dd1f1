#include "check/stability.h"

#include <math.h>

#include "check/bounds.h"

static bool is_bounded(const rs_rational *r) {
    return r->numerator->length <= r->denominator->length;
}

static void sharpest_function(rs_rational *r, rs_checked_table *checked, int variant, int weight) {
    rs_rational_init(r);
    if (!rs_exact_stability_function(r, checked, weight))
        rs_stability_function(r, checked, variant, weight, RS_MATRIX_B);
}

static void limit_at_infinity(arb_t value, rs_checked_table *checked, int variant, int weight) {
    rs_rational r;
    sharpest_function(&r, checked, variant, weight);
    const slong degree = arb_poly_degree(r.denominator);
    arb_poly_get_coeff_arb(value, r.numerator, degree);
    arb_div(value, value, r.denominator->coeffs + degree, r.precision);
    if (!is_bounded(&r))
        arb_pos_inf(value);
    rs_rational_clear(&r);
}

static void excess_on_axis(arb_t value, rs_checked_table *checked, int variant, int weight) {
    rs_rational r;
    sharpest_function(&r, checked, variant, weight);
    arb_poly_t top, bottom;
    mag_t enough;
    arb_poly_init(top);
    arb_poly_init(bottom);
    mag_init(enough);
    mag_mul_2exp_si(enough, checked->tolerance, -10);
    rs_modulus_on_axis(top, r.numerator, r.precision);
    rs_modulus_on_axis(bottom, r.denominator, r.precision);
    arb_poly_sub(top, top, bottom, r.precision);
    rs_bound_ratio(value, top, bottom, enough, r.precision);
    arb_sqrt1pm1(value, value, checked->precision);
    if (!is_bounded(&r))
        arb_pos_inf(value);
    arb_poly_clear(top);
    arb_poly_clear(bottom);
    mag_clear(enough);
    rs_rational_clear(&r);
}

/* Whether R has no pole with Re z <= 0. Sets `angle` to that of a sector free of poles. */
static rs_answer is_analytic(double *angle, rs_checked_table *checked, const rs_rational *r) {
    acb_ptr poles = _acb_vec_init(checked->table->stages);
    acb_t top;
    acb_init(top);
    const slong count = rs_find_poles(poles, checked, r);
    rs_answer answer = count < 0 ? RS_UNDECIDED : RS_YES;
    *angle = count < 0 ? 0 : 90;
    for (slong k = 0; k < count; k++) {
        if (arb_is_positive(acb_realref(poles + k)))
            continue;
        arb_poly_evaluate_acb(top, r->numerator, poles + k, r->precision);
        if (arb_is_negative(acb_realref(poles + k)) && !acb_contains_zero(top))
            answer = RS_NO;
        else if (answer == RS_YES)
            answer = RS_UNDECIDED;
        acb_neg(top, poles + k);
        arb_ptr argument = acb_realref(poles + k);
        acb_arg(argument, top, r->precision);
        arb_get_mag_lower(arb_radref(argument), argument);
        *angle = fmin(*angle, mag_get_d(arb_radref(argument)) * 180 / M_PI - 1e-4);
    }
    acb_clear(top);
    _acb_vec_clear(poles, checked->table->stages);
    return answer;
}

/* |P|^2 - (1 + margin) |Q|^2 on a ray, which is not positive where |R|^2 <= 1 + margin. */
static void growth_on_ray(arb_poly_t growth, const rs_rational *r, double degrees,
                          const mag_t margin) {
    arb_poly_t bottom;
    arb_t factor;
    arb_poly_init(bottom);
    arb_init(factor);
    arf_set_mag(arb_midref(factor), margin);
    arb_add_ui(factor, factor, 1, r->precision);
    rs_modulus_on_ray(growth, r->numerator, degrees, r->precision);
    rs_modulus_on_ray(bottom, r->denominator, degrees, r->precision);
    arb_poly_scalar_mul(bottom, bottom, factor, r->precision);
    arb_poly_sub(growth, growth, bottom, r->precision);
    arb_poly_clear(bottom);
    arb_clear(factor);
}

static double stable_length(const rs_rational *r, double degrees, const rs_checked_table *checked) {
    arb_poly_t growth;
    arb_poly_init(growth);
    growth_on_ray(growth, r, degrees, checked->tolerance);
    const double length = rs_nonpositive_until(growth, r->precision);
    arb_poly_clear(growth);
    return length;
}

/* By the maximum principle a sector without poles is stable if its edge is, so bisect. */
static double stable_angle(const rs_rational *r, double free_of_poles,
                           const rs_checked_table *checked) {
    enum { PER_DEGREE = 100 };
    int stable = -1, unstable = (int)ceil(free_of_poles * PER_DEGREE);
    while (unstable - stable > 1) {
        const int middle = stable < 0 ? 0 : (stable + unstable) / 2;
        if (isinf(stable_length(r, (double)middle / PER_DEGREE, checked)))
            stable = middle;
        else
            unstable = middle;
    }
    return stable < 0 ? NAN : (double)stable / PER_DEGREE;
}

/* The order to which the polynomial matches exp(z) within the tolerance. */
static slong linear_order(const arb_poly_t p, const rs_checked_table *checked) {
    arb_t term;
    arb_init(term);
    const double tolerance = rs_mag_log10(checked->tolerance) + 1;
    slong k = 1;
    for (; k < p->length; k++) {
        arb_fac_ui(term, (ulong)k, checked->precision);
        arb_inv(term, term, checked->precision);
        const double limit = fmin(tolerance, rs_arb_log10(term) - 2);
        arb_sub(term, term, p->coeffs + k, checked->precision);
        if (!arb_contains_zero(term) && rs_arb_log10(term) > limit)
            break;
    }
    arb_clear(term);
    return k - 1;
}

/* The powers of y in |R(iy)|^2 - 1 up to the order hold only rounding errors. Left in, they would
 * make an interval empty; hidden under a margin, they would give an empty one a length. */
static double imaginary_length(const rs_rational *r, const rs_checked_table *checked) {
    arb_poly_t growth;
    arb_poly_init(growth);
    rs_modulus_on_axis(growth, r->numerator, r->precision);
    arb_poly_shift_right(growth, growth, linear_order(r->numerator, checked) / 2 + 1);
    while (growth->length > 0 && arb_contains_zero(growth->coeffs))
        arb_poly_shift_right(growth, growth, 1);
    const double length = sqrt(rs_nonpositive_until(growth, r->precision));
    arb_poly_clear(growth);
    return length;
}

static rs_answer both(rs_answer first, rs_answer second) {
    if (first == RS_NO || second == RS_NO)
        return RS_NO;
    return first == RS_YES && second == RS_YES ? RS_YES : RS_UNDECIDED;
}

static void judge_implicit(rs_stability *s, rs_checked_table *checked, int weight,
                           rs_answer damped) {
    double free_of_poles;
    s->a_stable = both(rs_checked_vanishes(s->excess, checked, excess_on_axis, weight),
                       is_analytic(&free_of_poles, checked, &s->r));
    s->l_stable = both(s->a_stable, damped);
    s->angle = s->a_stable == RS_YES ? 90 : stable_angle(&s->r, free_of_poles, checked);
}

void rs_stability_init(rs_stability *s, rs_checked_table *checked, int weight) {
    const rs_tableau *table = checked->table;
    *s = (rs_stability){.angle = NAN, .real_interval = NAN, .imaginary_interval = NAN};
    rs_rational_init(&s->r);
    rs_rational_init(&s->explicit_r);
    arb_init(s->r_infinity);
    arb_init(s->excess);
    s->present = weight == RS_WEIGHT_MAIN || rs_tableau_has(table, RS_PART_EMBEDDED);
    if (!s->present)
        return;
    rs_stability_function(&s->r, checked, 0, weight, RS_MATRIX_B);
    const rs_answer damped = rs_checked_vanishes(s->r_infinity, checked, limit_at_infinity, weight);
    if (damped == RS_YES)
        arb_zero(s->r_infinity);
    s->is_explicit = table->scheme == RS_SCHEME_DA ||
                     (table->scheme == RS_SCHEME_RK && s->r.denominator->length == 1);
    if (!s->is_explicit) {
        judge_implicit(s, checked, weight, damped);
        return;
    }
    rs_stability_function(&s->explicit_r, checked, 0, weight, RS_MATRIX_A);
    s->real_interval = stable_length(&s->explicit_r, 0, checked);
    s->imaginary_interval = imaginary_length(&s->explicit_r, checked);
}

void rs_stability_clear(rs_stability *stability) {
    rs_rational_clear(&stability->r);
    rs_rational_clear(&stability->explicit_r);
    arb_clear(stability->r_infinity);
    arb_clear(stability->excess);
}
