#include "report/plot/scale.h"

#include <math.h>

/* Larger values would overflow the arithmetic on limits. */
static const double largest = 1e300, slack = 1e-9;

static bool can_show(const rs_axis *axis, double value) {
    return fabs(value) <= largest && (!axis->log || value >= 1 / largest);
}

static double transform(const rs_axis *axis, double value) {
    return axis->log ? log10(value) : value;
}

bool rs_plot_shows(const rs_panel *panel, const rs_trace *trace, int k) {
    return can_show(&panel->x, trace->x[k]) && can_show(&panel->y, trace->y[k]);
}

static bool has_limits(const rs_axis *axis) {
    return axis->low < axis->high && can_show(axis, axis->low) && can_show(axis, axis->high);
}

static void span_data(rs_scale *scale, const rs_panel *panel) {
    const rs_axis *other = scale->vertical ? &panel->x : &panel->y;
    for (int s = 0; s < panel->trace_count; s++) {
        const rs_trace *trace = &panel->traces[s];
        for (int k = 0; k < trace->count && trace->pen.mark != RS_MARK_GUIDE; k++) {
            const double across = scale->vertical ? trace->x[k] : trace->y[k];
            if (!rs_plot_shows(panel, trace, k) ||
                (has_limits(other) && (across < other->low || across > other->high)))
                continue;
            const double at = transform(scale->axis, scale->vertical ? trace->y[k] : trace->x[k]);
            scale->low = fmin(scale->low, at);
            scale->high = fmax(scale->high, at);
        }
    }
}

rs_scale rs_scale_of(const rs_panel *panel, bool vertical) {
    const rs_axis *axis = vertical ? &panel->y : &panel->x;
    rs_scale scale = {axis, INFINITY, -INFINITY, 1, vertical};
    if (has_limits(axis)) {
        scale.low = transform(axis, axis->low);
        scale.high = transform(axis, axis->high);
        return scale;
    }
    span_data(&scale, panel);
    if (scale.low > scale.high) {
        scale.low = 0;
        scale.high = 1;
    }
    /* 0.8 of a decade always holds two of 1, 2 and 5. */
    const double span = scale.high - scale.low, size = fabs(scale.high);
    const double least = axis->log             ? 0.8
                         : axis->whole         ? 1.2
                         : span > 1e-4 * size  ? 1 / largest
                         : size >= 1 / largest ? size / 5
                                               : 2;
    const double padding = fmax(0.05 * span, (least - span) / 2);
    scale.low -= padding;
    scale.high += padding;
    return scale;
}

double rs_scale_position(const rs_scale *scale, double value) {
    const double part = (transform(scale->axis, value) - scale->low) / (scale->high - scale->low);
    const double bounded = fmax(-1e4, fmin(1e4, part)); /* renderers work in single precision */
    return scale->length * (scale->vertical != scale->axis->reversed ? 1 - bounded : bounded);
}

/* The least of 1, 2 and 5 times a power of ten that leaves labels room. */
static double label_step(const rs_scale *scale) {
    const double room = scale->vertical || scale->axis->whole ? 26 : 42;
    const double least = (scale->high - scale->low) / fmax(2, fmin(10, scale->length / room));
    const double unit = pow(10, floor(log10(least))), ratio = least / unit - slack;
    return unit * (ratio <= 1 ? 1 : ratio <= 2 ? 2 : ratio <= 5 ? 5 : 10);
}

static int linear_ticks(rs_tick *ticks, const rs_scale *scale) {
    const double step = fmax(label_step(scale), scale->axis->whole || scale->axis->exponents);
    const double first = ceil(scale->low / step - slack);
    int count = 0;
    for (; count < RS_MAX_TICKS && first + count <= scale->high / step + slack; count++)
        ticks[count] = (rs_tick){
            .value = (first + count) * step, .labelled = true, .exponent = scale->axis->exponents};
    return count;
}

static int log_ticks(rs_tick *ticks, const rs_scale *scale) {
    const double decades = scale->high - scale->low, decade = scale->length / decades;
    int stride = (int)fmax(1, label_step(scale));
    if (stride == 5 && 3 * decade >= (scale->vertical ? 26 : 42) && decades < 30)
        stride = 3;
    const bool between = decades < (scale->vertical ? 2.6 : 2.1);
    const bool digits = decade > 36 && decades < 12;
    const bool powers = !between || scale->low < -3 || scale->high > 5;
    int count = 0;
    for (int exponent = (int)floor(scale->low); exponent <= scale->high + slack; exponent++)
        for (int digit = 1; digit <= (digits ? 9 : 1) && count < RS_MAX_TICKS; digit++) {
            const double at = exponent + log10(digit);
            const bool labelled =
                digit == 1 ? exponent % stride == 0 : between && (digit == 2 || digit == 5);
            if (at >= scale->low - slack && at <= scale->high + slack && (labelled || decade > 5))
                ticks[count++] = (rs_tick){digit * pow(10, exponent), labelled, powers, false};
        }
    return count;
}

int rs_scale_ticks(rs_tick *ticks, const rs_scale *scale) {
    const rs_axis *axis = scale->axis;
    const int count = axis->log ? log_ticks(ticks, scale) : linear_ticks(ticks, scale);
    int kept = 0;
    for (int k = 0; k < count; k++)
        if (axis->lowest_tick == 0 || ticks[k].value >= axis->lowest_tick)
            ticks[kept++] = ticks[k];
    return kept;
}

static void add_power(rs_text *out, double exponent) {
    rs_text_printf(out, "10<tspan dy=\"-5\" font-size=\"9\">%s%.0f</tspan>",
                   exponent < 0 ? "−" : "", fabs(exponent));
}

void rs_tick_label(rs_text *out, const rs_tick *tick) {
    if (tick->exponent) {
        add_power(out, tick->value);
        return;
    }
    const double size = fabs(tick->value);
    if (tick->value < 0)
        rs_text_add(out, "−");
    if (size == 0 || (!tick->power && size >= 1e-4 && size < 1e6)) {
        rs_text_printf(out, "%.8g", size);
        return;
    }
    const double exponent = floor(log10(size) + slack), digits = size / pow(10, exponent);
    if (fabs(digits - 1) > slack)
        rs_text_printf(out, "%.8g×", digits);
    add_power(out, exponent);
}
