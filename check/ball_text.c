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
    /* The 1e-6 absorbs the upward rounding of magnitudes, so that 1e-13 prints as such. */
    double whole = floor(exponent + 1e-6);
    double tenths = ceil(pow(10, exponent - whole + 1) - 1e-6);
    if (tenths >= 100) {
        tenths = 10;
        whole++;
    }
    if (fabs(whole) <= 2)
        rs_text_printf(text, "%g", tenths * pow(10, whole - 1));
    else
        rs_text_printf(text, "%ge%.0f", tenths / 10, whole);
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
