#include "check/stability.h"

#include <math.h>

#include "check/bounds.h"
#include "conditions/reached.h"

static bool is_bounded(const rs_rational *r) {
    return r->numerator->length <= r->denominator->length;
}

/* R on each variant of the table, made on first use and cut to the same degrees. */
typedef struct {
    rs_checked_table *checked;
    int weight;
    rs_matrix which;
    rs_rational of[RS_VARIANTS];
    slong top_length, bottom_length;
    double log10_dropped;
} functions;

static void cut_to_length(rs_rational *r, const functions *f) {
    arb_poly_truncate(r->numerator, f->top_length);
    arb_poly_truncate(r->denominator, f->bottom_length);
}

static const rs_rational *function_of(functions *f, int variant) {
    rs_rational *r = &f->of[variant];
    if (!r->precision) {
        rs_stability_function(r, f->checked, variant, f->weight, f->which);
        cut_to_length(r, f);
    }
    return r;
}

static arb_srcptr leading(const arb_poly_t p, slong length) {
    return p->coeffs + length - 1;
}

static bool has_sure_degrees(const rs_rational *r) {
    return !arb_contains_zero(leading(r->denominator, r->denominator->length)) &&
           (is_bounded(r) || r->denominator->length == 1 ||
            !arb_contains_zero(leading(r->numerator, r->numerator->length)));
}

/* See rs_stability.log10_dropped. A numerator is cut only if that makes R bounded. */
static void choose_lengths(functions *f, const rs_rational *r) {
    static const double log10_rounding = -11;
    double in_bottom = -INFINITY, in_top = -INFINITY;
    slong length = r->denominator->length;
    for (; length > 1 && arb_contains_zero(leading(r->denominator, length)); length--)
        in_bottom = fmax(in_bottom, rs_arb_log10(leading(r->denominator, length)));
    mag_t least;
    mag_init(least);
    arb_get_mag_lower(least, leading(r->denominator, length));
    const double scale = rs_mag_log10(least);
    const double limit = scale + fmin(log10_rounding, rs_mag_log10(f->checked->ceiling));
    mag_clear(least);
    bool small = length > 1;
    for (slong k = length; k < r->numerator->length; k++) {
        const double size = rs_arb_log10(r->numerator->coeffs + k);
        small &= size <= limit ||
                 (size <= scale + log10_rounding && arb_contains_zero(r->numerator->coeffs + k));
        in_top = fmax(in_top, size);
    }
    f->bottom_length = length;
    f->top_length = small ? length : f->top_length;
    f->log10_dropped = fmax(in_bottom, small ? in_top : -INFINITY) - scale;
}

/* Exact arithmetic serves an exact table, and any rational one whose degrees balls leave open. */
static void functions_init(functions *f, rs_checked_table *checked, int weight, rs_matrix which) {
    const slong terms = checked->table->stages + 1;
    *f = (functions){checked, weight, which, .top_length = terms, .bottom_length = terms};
    for (int k = 0; k < RS_VARIANTS; k++)
        rs_rational_init(&f->of[k]);
    const rs_rational *r = function_of(f, rs_first_variant(checked));
    if (rs_accuracy_is_exact(checked->accuracy) || !has_sure_degrees(r)) {
        rs_exact_stability_function(&f->of[RS_AS_GIVEN], checked, weight, which);
        r = function_of(f, RS_AS_GIVEN);
    }
    f->top_length = r->numerator->length;
    choose_lengths(f, r);
    for (int k = 0; k < RS_VARIANTS; k++)
        cut_to_length(&f->of[k], f);
}

static void functions_clear(functions *f) {
    for (int k = 0; k < RS_VARIANTS; k++)
        rs_rational_clear(&f->of[k]);
}

/* For display: R with the constant terms 1, less leading terms that cannot be told from 0. */
static void set_normalised(rs_rational *result, functions *f) {
    const rs_rational *r = function_of(f, rs_first_variant(f->checked));
    result->precision = f->checked->coarse_precision;
    arb_poly_scalar_div(result->numerator, r->numerator, r->denominator->coeffs, result->precision);
    arb_poly_scalar_div(result->denominator, r->denominator, r->denominator->coeffs,
                        result->precision);
    arb_poly_struct *top = result->numerator;
    while (!is_bounded(result) && arb_contains_zero(leading(top, top->length)))
        arb_poly_truncate(top, top->length - 1);
}

/* Unbounded for certain, or not known to be bounded. */
static void set_unbounded(arb_t value, const rs_rational *r) {
    arb_zero_pm_inf(value);
    for (slong k = r->denominator->length; k < r->numerator->length; k++)
        if (!arb_contains_zero(r->numerator->coeffs + k))
            arb_pos_inf(value);
}

static void limit_at_infinity(arb_t value, rs_checked_table *checked, int variant, void *context) {
    (void)checked;
    const rs_rational *r = function_of(context, variant);
    const slong degree = arb_poly_degree(r->denominator);
    arb_poly_get_coeff_arb(value, r->numerator, degree);
    arb_div(value, value, r->denominator->coeffs + degree, r->precision);
    if (!is_bounded(r))
        set_unbounded(value, r);
}

/* |P(iy)|^2 - |Q(iy)|^2 and |Q(iy)|^2, as polynomials in y^2. The caller clears them. */
static void growth_on_axis(arb_poly_t growth, arb_poly_t bottom, const rs_rational *r) {
    arb_poly_init(growth);
    arb_poly_init(bottom);
    rs_modulus_on_axis(growth, r->numerator, r->precision);
    rs_modulus_on_axis(bottom, r->denominator, r->precision);
    arb_poly_sub(growth, growth, bottom, r->precision);
}

static void excess_on_axis(arb_t value, rs_checked_table *checked, int variant, void *context) {
    const rs_rational *r = function_of(context, variant);
    arb_poly_t growth, bottom;
    mag_t enough;
    mag_init(enough);
    mag_mul_2exp_si(enough, checked->tolerance, -10);
    if (variant == RS_COARSE) /* no subdivision gets below the width of the balls */
        mag_set_ui_2exp_si(enough, 1, -checked->coarse_precision / 4);
    growth_on_axis(growth, bottom, r);
    rs_bound_ratio(value, growth, bottom, enough, r->precision);
    arb_sqrt1pm1(value, value, checked->coarse_precision);
    if (!is_bounded(r))
        set_unbounded(value, r);
    arb_poly_clear(growth);
    arb_poly_clear(bottom);
    mag_clear(enough);
}

/* Whether R has no pole with Re z <= 0. Sets `angle` to that of a sector free of poles. */
static rs_answer is_analytic(double *angle, rs_checked_table *checked, const rs_rational *r) {
    acb_ptr poles = _acb_vec_init(checked->table->stages);
    acb_t top;
    mag_t least;
    acb_init(top);
    mag_init(least);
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
        arb_get_mag_lower(least, argument);
        *angle = fmin(*angle, mag_get_d(least) * 180 / M_PI - 1e-4);
    }
    mag_clear(least);
    acb_clear(top);
    _acb_vec_clear(poles, checked->table->stages);
    return answer;
}

/* How far along a ray |P|^2 <= (1 + margin) |Q|^2, and so |R| <= 1 + margin, is proved. */
static double stable_length(const rs_rational *r, int angle, const mag_t margin) {
    arb_poly_t growth, bottom;
    arb_t factor;
    arb_poly_init(growth);
    arb_poly_init(bottom);
    arb_init(factor);
    arf_set_mag(arb_midref(factor), margin);
    arb_add_ui(factor, factor, 1, r->precision);
    rs_modulus_on_ray(growth, r->numerator, angle, r->precision);
    rs_modulus_on_ray(bottom, r->denominator, angle, r->precision);
    arb_poly_scalar_mul(bottom, bottom, factor, r->precision);
    arb_poly_sub(growth, growth, bottom, r->precision);
    const double length = rs_nonpositive_until(growth, r->precision);
    arb_poly_clear(growth);
    arb_poly_clear(bottom);
    arb_clear(factor);
    return length;
}

/* By the maximum principle a sector without poles is stable if its edge is, so bisect. */
static double stable_angle(const rs_rational *r, double free_of_poles, const mag_t margin) {
    int stable = -1, unstable = (int)ceil(free_of_poles * RS_PER_DEGREE);
    while (unstable - stable > 1) {
        const int middle = stable < 0 ? 0 : (stable + unstable) / 2;
        if (isinf(stable_length(r, middle, margin)))
            stable = middle;
        else
            unstable = middle;
    }
    return stable < 0 ? NAN : (double)stable / RS_PER_DEGREE;
}

/* Where |R| touches 1, as a Chebyshev polynomial does, only a margin gets past the point. This is
 * the tolerance, but no less than subdivision can resolve. */
static void set_margin(mag_t margin, const rs_checked_table *checked) {
    mag_set_d(margin, 1e-18);
    mag_max(margin, margin, checked->tolerance);
}

/* The order to which the polynomial matches exp(z) within the tolerance. */
static slong linear_order(const arb_poly_t p, const rs_checked_table *checked) {
    arb_t term;
    arb_init(term);
    const double tolerance = rs_mag_log10(checked->tolerance) + 1;
    slong k = 1;
    for (; k < p->length; k++) {
        arb_fac_ui(term, (ulong)k, checked->coarse_precision);
        arb_inv(term, term, checked->coarse_precision);
        const double limit = fmin(tolerance, rs_arb_log10(term) - 2);
        arb_sub(term, term, p->coeffs + k, checked->coarse_precision);
        if (!arb_contains_zero(term) && rs_arb_log10(term) > limit)
            break;
    }
    arb_clear(term);
    return k - 1;
}

/* The powers of y in |R(iy)|^2 - 1 up to the order hold only rounding errors. Left in, they would
 * make an interval empty; hidden under a margin, they would give an empty one a length. So the
 * interval is that of the other terms, and the margin is what these terms can add on it. */
static double imaginary_length(double *log10_margin, const rs_rational *r, slong order) {
    arb_poly_t growth, rest;
    growth_on_axis(growth, rest, r);
    const double scale = rs_arb_log10(rest->coeffs) - 1e-8; /* a lower bound */
    slong skipped = order / 2 + 1;
    while (skipped < growth->length && arb_contains_zero(growth->coeffs + skipped))
        skipped++;
    arb_poly_shift_right(rest, growth, skipped);
    double square = rs_nonpositive_until(rest, r->precision);
    if (isinf(square) && growth->length > 0)
        square = 0; /* R is not constant, and nothing is known of its growth */
    *log10_margin = -INFINITY;
    for (slong k = 1; k < FLINT_MIN(skipped, growth->length) && square > 0; k++)
        if (!arb_is_nonpositive(growth->coeffs + k))
            *log10_margin =
                fmax(*log10_margin, rs_arb_log10(growth->coeffs + k) - scale +
                                        (double)k * log10(square) + log10((double)skipped));
    arb_poly_clear(growth);
    arb_poly_clear(rest);
    const double length = sqrt(square);
    return fma(length, length, -square) > 0 ? nextafter(length, 0) : length;
}

static void judge_explicit(rs_stability *s, functions *f) {
    const rs_rational *r = function_of(f, rs_first_variant(f->checked));
    set_normalised(&s->explicit_r, f);
    s->imaginary_interval =
        imaginary_length(&s->log10_margin, r, linear_order(s->explicit_r.numerator, f->checked));
    mag_t margin;
    mag_init(margin);
    s->real_interval = stable_length(r, 0, margin);
    set_margin(margin, f->checked);
    const double longer = stable_length(r, 0, margin);
    if (longer > 1.01 * s->real_interval && s->real_interval > 0) {
        s->real_interval = longer;
        s->log10_margin = fmax(s->log10_margin, rs_mag_log10(margin));
    }
    mag_clear(margin);
}

static rs_answer both(rs_answer first, rs_answer second) {
    if (first == RS_NO || second == RS_NO)
        return RS_NO;
    return first == RS_YES && second == RS_YES ? RS_YES : RS_UNDECIDED;
}

static void judge_implicit(rs_stability *s, functions *f, rs_answer damped) {
    double free_of_poles;
    s->a_stable = both(rs_checked_vanishes(s->excess, f->checked, excess_on_axis, f),
                       is_analytic(&free_of_poles, f->checked, &s->r));
    s->l_stable = both(s->a_stable, damped);
    s->angle = s->a_stable == RS_YES ? 90 : NAN;
    if (s->a_stable == RS_YES || !arb_is_finite(s->r_infinity))
        return;
    mag_t margin;
    mag_init(margin);
    s->angle = stable_angle(&s->r, free_of_poles, margin);
    if (isnan(s->angle)) {
        set_margin(margin, f->checked);
        s->angle = stable_angle(&s->r, free_of_poles, margin);
        s->log10_margin = isnan(s->angle) ? -INFINITY : rs_mag_log10(margin);
    }
    mag_clear(margin);
}

void rs_stability_init(rs_stability *s, rs_checked_table *checked, int weight) {
    const rs_tableau *table = checked->table;
    *s = (rs_stability){.angle = NAN,
                        .real_interval = NAN,
                        .imaginary_interval = NAN,
                        .log10_dropped = -INFINITY,
                        .log10_margin = -INFINITY};
    rs_rational_init(&s->r);
    rs_rational_init(&s->explicit_r);
    arb_init(s->r_infinity);
    arb_init(s->excess);
    s->present = !rs_tableau_is_pair(table) && rs_tableau_has_weights(table, weight);
    if (!s->present)
        return;
    functions f;
    functions_init(&f, checked, weight, RS_MATRIX_B);
    set_normalised(&s->r, &f);
    s->log10_dropped = f.log10_dropped;
    const rs_answer damped = rs_checked_vanishes(s->r_infinity, checked, limit_at_infinity, &f);
    s->log10_r_infinity = rs_arb_log10(s->r_infinity);
    if (damped == RS_YES)
        arb_zero(s->r_infinity);
    const bool explicit_on_odes = rs_descriptor(table)->linearises == RS_LINEARISES_ALGEBRAIC;
    s->is_polynomial = !rs_descriptor(table)->coupled && f.bottom_length == 1;
    s->is_explicit = explicit_on_odes || s->is_polynomial;
    if (explicit_on_odes) {
        functions_clear(&f);
        functions_init(&f, checked, weight, RS_MATRIX_A);
    }
    if (s->is_explicit)
        judge_explicit(s, &f);
    else
        judge_implicit(s, &f, damped);
    functions_clear(&f);
}

/* The terms of the numerator above the degree of the denominator, relative to the leading term of
 * the latter: where there is only one, R grows like that multiple of z. */
static void growth_at_infinity(arb_t value, rs_checked_table *checked, int variant, void *context) {
    const slong length = *(const slong *)context;
    rs_rational r;
    rs_rational_init(&r);
    arb_zero(value);
    for (int k = 0; k < rs_dense_samples(checked->table, 1); k++) {
        rs_stability_function(&r, checked, variant, RS_WEIGHT_DENSE + k, RS_MATRIX_B);
        for (slong j = length; j < r.numerator->length; j++) {
            arb_ptr term = r.numerator->coeffs + j;
            arb_div(term, term, leading(r.denominator, length), r.precision);
            arb_abs(term, term);
            arb_max(value, value, term, r.precision);
        }
    }
    rs_rational_clear(&r);
}

double rs_dense_growth(rs_checked_table *checked, const rs_stability *main) {
    if (!main->present || main->is_explicit || !rs_tableau_has(checked->table, RS_PART_DENSE))
        return 0;
    slong length = main->r.denominator->length;
    arb_t growth;
    arb_init(growth);
    const bool grows = rs_checked_vanishes(growth, checked, growth_at_infinity, &length) == RS_NO;
    const double size = grows ? rs_arb_midpoint(growth) : 0;
    arb_clear(growth);
    return size;
}

void rs_stability_clear(rs_stability *stability) {
    rs_rational_clear(&stability->r);
    rs_rational_clear(&stability->explicit_r);
    arb_clear(stability->r_infinity);
    arb_clear(stability->excess);
}
