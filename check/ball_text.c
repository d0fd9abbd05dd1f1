#include "check/ball_text.h"

#include <math.h>

void rs_text_add_ball(rs_text *text, const arb_t ball, int digits) {
    char *string = arb_get_str(ball, digits, 0);
    rs_text_add(text, string);
    flint_free(string);
}

void rs_text_add_bound(rs_text *text, double exponent) {
    if (!isfinite(exponent)) {
        rs_text_add(text, exponent < 0 ? "0" : "inf");
        return;
    }
    exponent += 1e-12 + 1e-14 * fabs(exponent); /* for the rounding of the logarithm */
    double whole = floor(exponent), tenths = ceil(pow(10, exponent - whole + 1));
    if (tenths >= 100) {
        tenths = 10;
        whole++;
    }
    if (fabs(whole) <= 2)
        rs_text_printf(text, "%g", tenths * pow(10, whole - 1));
    else
        rs_text_printf(text, "%ge%.0f", tenths / 10, whole);
}

void rs_text_add_tolerance(rs_text *text, double exponent) {
    rs_text_add_bound(text, exponent - 1e-7);
}

void rs_text_add_floor(rs_text *text, double value, int places) {
    const double scale = pow(10, places);
    double units = floor(value * scale);
    units -= fma(value, scale, -units) < 0;
    rs_text_printf(text, "%.*f", places, units / scale);
}

void rs_text_add_midpoint(rs_text *text, const arb_t ball, int digits) {
    const double value = arf_get_d(arb_midref(ball), ARF_RND_NEAR);
    if (isnormal(value) || arf_is_special(arb_midref(ball))) {
        rs_text_printf(text, "%.*g", digits, value);
        return;
    }
    arb_t midpoint;
    arb_init(midpoint);
    arb_get_mid_arb(midpoint, ball);
    char *string = arb_get_str(midpoint, digits, ARB_STR_NO_RADIUS);
    rs_text_add(text, string);
    flint_free(string);
    arb_clear(midpoint);
}
