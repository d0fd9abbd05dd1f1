#include "check/bounds.h"

#include <math.h>

enum { MOST_PIECES = 2000, DEEPEST_BOUND = 200, DEEPEST_CROSSING = 40, RATIO_BITS = 64 };

void rs_modulus_on_axis(arb_poly_t result, const arb_poly_t p, slong precision) {
    arb_poly_t mirrored;
    arb_poly_init(mirrored);
    arb_poly_set(mirrored, p);
    for (slong k = 1; k < p->length; k += 2)
        arb_neg(mirrored->coeffs + k, mirrored->coeffs + k);
    arb_poly_mullow_classical(mirrored, mirrored, p, 2 * p->length, precision);
    arb_poly_zero(result);
    for (slong k = 0; 2 * k < mirrored->length; k++) {
        arb_ptr coefficient = mirrored->coeffs + 2 * k; /* p(z) p(-z) is even, and z^2 = -x */
        if (k % 2)
            arb_neg(coefficient, coefficient);
        arb_poly_set_coeff_arb(result, k, coefficient);
    }
    arb_poly_clear(mirrored);
}

void rs_modulus_on_ray(arb_poly_t result, const arb_poly_t p, int angle, slong precision) {
    arb_poly_t real, imaginary;
    enum { HALF_TURN = 180 * RS_PER_DEGREE };
    fmpq_t turn;
    arb_t sine, cosine;
    arb_poly_init(real);
    arb_poly_init(imaginary);
    fmpq_init(turn);
    arb_init(sine);
    arb_init(cosine);
    arb_poly_set(real, p);
    arb_poly_set(imaginary, p);
    for (slong k = 0; k < p->length; k++) {
        fmpq_set_si(turn, k * (HALF_TURN - angle), HALF_TURN);
        arb_sin_cos_pi_fmpq(sine, cosine, turn, precision);
        arb_mul(real->coeffs + k, p->coeffs + k, cosine, precision);
        arb_mul(imaginary->coeffs + k, p->coeffs + k, sine, precision);
    }
    arb_poly_mullow_classical(real, real, real, 2 * p->length, precision);
    arb_poly_mullow_classical(imaginary, imaginary, imaginary, 2 * p->length, precision);
    arb_poly_add(result, real, imaginary, precision);
    arb_poly_clear(real);
    arb_poly_clear(imaginary);
    fmpq_clear(turn);
    arb_clear(sine);
    arb_clear(cosine);
}

/* Bernstein coefficients times degree!, which keeps whole numbers whole. */
static void to_bernstein(arb_ptr result, const arb_poly_t p, slong degree, slong precision) {
    fmpz_t factorial;
    fmpz_init(factorial);
    for (slong k = 0; k < p->length; k++) {
        fmpz_fac_ui(factorial, (ulong)k);
        arb_mul_fmpz(result + k, p->coeffs + k, factorial, precision);
        fmpz_fac_ui(factorial, (ulong)(degree - k));
        arb_mul_fmpz(result + k, result + k, factorial, precision);
    }
    fmpz_clear(factorial);
}

/* De Casteljau's rule: `piece` becomes its own right half. */
static void halve(arb_ptr left, arb_ptr piece, slong length, slong precision) {
    for (slong step = 0; step < length; step++) {
        arb_set(left + step, piece);
        for (slong k = 0; k + step + 1 < length; k++) {
            arb_add(piece + k, piece + k, piece + k + 1, precision);
            arb_mul_2exp_si(piece + k, piece + k, -1);
        }
    }
}

typedef struct {
    slong length, precision;
    int pieces;
    mag_t lower, upper;
    const mag_struct *enough;
} search;

/* A piece holds the coefficients of the top, then of the bottom. Those at its ends are values. */
static void bound_piece(mag_t upper, search *s, arb_srcptr piece) {
    arb_t ratio;
    mag_t size;
    arb_init(ratio);
    mag_init(size);
    for (slong k = 0; k < s->length; k++) {
        if (!arb_is_positive(piece + s->length + k)) {
            mag_inf(upper);
        } else if (!arb_is_nonpositive(piece + k)) {
            arb_div(ratio, piece + k, piece + s->length + k, RATIO_BITS);
            arb_get_mag(size, ratio);
            mag_max(upper, upper, size);
            arb_get_mag_lower(size, ratio);
            if (k == 0 || k == s->length - 1)
                mag_max(s->lower, s->lower, size);
        }
    }
    arb_clear(ratio);
    mag_clear(size);
}

static void refine_bound(search *s, arb_ptr piece, int depth) {
    mag_t upper, goal;
    mag_init(upper);
    mag_init(goal);
    bound_piece(upper, s, piece);
    mag_mul_2exp_si(goal, s->lower, -15);
    mag_add(goal, goal, s->lower);
    mag_max(goal, goal, s->enough);
    if (mag_cmp(upper, goal) <= 0 || depth == DEEPEST_BOUND || s->pieces++ > MOST_PIECES) {
        mag_max(s->upper, s->upper, upper);
    } else {
        arb_ptr left = _arb_vec_init(2 * s->length);
        halve(left, piece, s->length, s->precision);
        halve(left + s->length, piece + s->length, s->length, s->precision);
        refine_bound(s, piece, depth + 1);
        refine_bound(s, left, depth + 1);
        _arb_vec_clear(left, 2 * s->length);
    }
    mag_clear(upper);
    mag_clear(goal);
}

void rs_bound_ratio(arb_t sup, const arb_poly_t top, const arb_poly_t bottom, const mag_t enough,
                    slong precision) {
    if (top->length > bottom->length || !_arb_vec_is_finite(top->coeffs, top->length)) {
        arb_zero_pm_inf(sup);
        return;
    }
    search s = {.length = bottom->length, .precision = precision, .enough = enough};
    mag_init(s.lower);
    mag_init(s.upper);
    arb_ptr piece = _arb_vec_init(2 * s.length);
    to_bernstein(piece, top, s.length - 1, precision);
    to_bernstein(piece + s.length, bottom, s.length - 1, precision);
    refine_bound(&s, piece, 0);
    mag_max(s.upper, s.upper, s.lower);
    arb_set_interval_mag(sup, s.lower, s.upper, RATIO_BITS);
    _arb_vec_clear(piece, 2 * s.length);
    mag_clear(s.lower);
    mag_clear(s.upper);
}

/* How far into the piece, from 0 to 1, the polynomial is proved not to be positive. */
static double proved_share(arb_ptr piece, slong length, int depth, slong precision) {
    slong proved = 0;
    while (proved < length && arb_is_nonpositive(piece + proved))
        proved++;
    if (proved == length)
        return 1;
    if (proved == 0 || depth == DEEPEST_CROSSING)
        return 0;
    arb_ptr left = _arb_vec_init(length);
    halve(left, piece, length, precision);
    double share = proved_share(left, length, depth + 1, precision);
    if (share == 1)
        share += proved_share(piece, length, depth + 1, precision);
    _arb_vec_clear(left, length);
    return share / 2;
}

static double proved_length(const arb_poly_t p, slong precision) {
    if (p->length == 0)
        return INFINITY;
    arb_ptr piece = _arb_vec_init(p->length);
    to_bernstein(piece, p, p->length - 1, precision);
    const double u = proved_share(piece, p->length, 0, precision);
    _arb_vec_clear(piece, p->length);
    return u == 1 ? INFINITY : nextafter(u / (1 - u), 0);
}

/* Halving never lands on an end such as 2. The substitution x = end / (1 + t) puts it at t = 0. */
static bool is_proved_until(const arb_poly_t p, double end, slong precision) {
    arb_poly_t mapped;
    arb_t factor, power;
    arb_poly_init(mapped);
    arb_init(factor);
    arb_init(power);
    arb_set_d(factor, end);
    for (slong k = 0; k < p->length; k++) {
        arb_pow_ui(power, factor, (ulong)k, precision);
        arb_mul(power, power, p->coeffs + k, precision);
        arb_poly_set_coeff_arb(mapped, p->length - 1 - k, power);
    }
    arb_one(factor);
    arb_poly_taylor_shift(mapped, mapped, factor, precision);
    const bool proved = isinf(proved_length(mapped, precision));
    arb_poly_clear(mapped);
    arb_clear(factor);
    arb_clear(power);
    return proved;
}

double rs_nonpositive_until(const arb_poly_t p, slong precision) {
    const double length = proved_length(p, precision), whole = ceil(length);
    return isfinite(length) && length > 0 && whole - length < 1e-7 * whole &&
                   is_proved_until(p, whole, precision)
               ? whole
               : length;
}
