#include <float.h>

#include "report/plot/scale.h"
#include "report/plot/svg.h"
#include "tests/support/markup.h"

static void assert_escapes(const char *text, const char *expected) {
    rs_text out = {0};
    rs_svg_escape(&out, text);
    assert_string_equal(rs_text_string(&out), expected);
    rs_text_clear(&out);
}

TEST(text_stays_text) {
    assert_escapes("<a b=\"c\">&'", "&lt;a b=&quot;c&quot;&gt;&amp;&#39;");
    assert_escapes("γ ≤ 𝑥", "γ ≤ 𝑥");
    assert_escapes("a\x01-\xFF-\xC0\xBC-\xED\xA0\x80-\xEF\xBF\xBF-\xE2\x80", "a�-�-�-�-�-�");
    const char reorders[] = {(char)0xE2, (char)0x80, (char)0xAE, 0};
    assert_escapes(reorders, "�");
}

TEST(long_text_is_cut_between_characters) {
    rs_text out = {0};
    rs_svg_escape_within(&out, "γγγγγγγγγγ", 10, 30);
    assert_string_equal(out.data, "γγγ…");
    rs_text_clear(&out);
}

/* The labelled ticks of an axis that spans two values. */
static int labelled_ticks(rs_tick *ticks, rs_axis axis, double low, double high) {
    rs_figure figure;
    rs_figure_init(&figure, NULL, 1);
    rs_panel *panel = rs_figure_panel(&figure, NULL, axis, rs_linear_axis(NULL));
    rs_panel_add(panel, (rs_pen){0}, (double[]){low, high}, (double[]){0, 1}, 2);
    rs_scale scale = rs_scale_of(panel, false);
    scale.length = 240;
    const int count = rs_scale_ticks(ticks, &scale);
    int labelled = 0;
    for (int k = 0; k < count; k++) {
        const double at = rs_scale_position(&scale, ticks[k].value);
        require(at > -0.01 && at < 240.01);
        if (ticks[k].labelled)
            ticks[labelled++] = ticks[k];
    }
    require(rs_scale_position(&scale, low) > 0 && rs_scale_position(&scale, high) < 240);
    rs_figure_clear(&figure);
    return labelled;
}

static void assert_labels(rs_axis axis, double low, double high, const char *expected) {
    rs_tick ticks[RS_MAX_TICKS];
    rs_text out = {0};
    for (int k = 0, count = labelled_ticks(ticks, axis, low, high); k < count; k++) {
        rs_tick_label(&out, &ticks[k]);
        rs_text_add(&out, " ");
    }
    assert_contains(rs_text_string(&out), expected);
    rs_text_clear(&out);
}

TEST(ticks_are_round_numbers) {
    assert_labels(rs_linear_axis(NULL), -0.2, 0.3, "−0.2 −0.1 0 0.1 0.2 0.3 ");
    assert_labels((rs_axis){.whole = true}, 1, 3, "1 2 3 ");
    assert_labels((rs_axis){.exponents = true}, -10000, 0, ">−10000</tspan>");
    rs_tick ticks[RS_MAX_TICKS];
    assert_int_equal(labelled_ticks(ticks, (rs_axis){.whole = true, .lowest_tick = 2}, 1, 3), 2);
    assert_labels(rs_log_axis(NULL), 100, 1000, "100 200 500 1000 ");
    assert_labels(rs_log_axis(NULL), 1e-12, 1e-3, ">−12</tspan> 10<tspan");
}

TEST(any_range_gets_a_readable_number_of_labels) {
    rs_tick ticks[RS_MAX_TICKS];
    for (int start = -280; start <= 200; start += 37)
        for (int step = 0; step < 80; step++) {
            const double low = pow(10, start + 0.13 * step);
            const double high = low * pow(10, step * step * step / 6000.0);
            for (int log = 0; log < 2; log++)
                assert_in_range(labelled_ticks(ticks, (rs_axis){.log = log}, low, high), 2, 8);
        }
}

static bool in_ring(double x, double y, const void *hole) {
    return hypot(x, y) < 1 && hypot(x, y) > *(const double *)hole;
}

TEST(a_region_is_traced_with_its_holes) {
    rs_figure figure;
    rs_figure_init(&figure, NULL, 1);
    const rs_axis axis = {.low = -2, .high = 2};
    rs_panel *panel = rs_figure_panel(&figure, NULL, axis, axis);
    rs_panel_add_region(panel, (rs_pen){0}, in_ring, &(double){0.5});
    const rs_trace *outline = panel->traces;
    int loops = 0, start = 0;
    double area = 0;
    for (int k = 0; k < outline->count; k++) {
        if (isnan(outline->x[k])) {
            loops++;
            start = k + 1;
            continue;
        }
        assert_near(fabs(hypot(outline->x[k], outline->y[k]) - 0.75), 0.25, 1e-4);
        const int next = isnan(outline->x[k + 1]) ? start : k + 1;
        area += (outline->x[k] * outline->y[next] - outline->x[next] * outline->y[k]) / 2;
    }
    assert_int_equal(loops, 2);
    assert_near(fabs(area), 0.75 * M_PI, 1e-3);
    rs_figure_clear(&figure);
}

TEST(awkward_data_and_names_give_a_sound_document) {
    const char *name = "</text><script>&";
    const double values[] = {1, NAN, 0, -1, INFINITY, DBL_MAX, DBL_MIN, 1e299, 2, 3};
    rs_figure figure;
    rs_figure_init(&figure, name, 2);
    rs_figure_subtitle(&figure, name);
    for (int p = 0; p < 4; p++) {
        const rs_axis axis = {.label = name, .log = p % 2, .low = 1, .high = p < 2 ? 1 : 2};
        rs_panel *panel = rs_figure_panel(&figure, name, axis, axis);
        panel->equal_scales = p == 2;
        for (rs_mark mark = RS_MARK_JOINED; mark <= RS_MARK_REGION; mark++)
            rs_panel_add(panel, (rs_pen){"listed once", 0, mark, false}, values, values, 10);
    }
    rs_figure_panel(&figure, NULL, rs_log_axis(NULL), rs_linear_axis(NULL));
    char *svg = rs_figure_svg(&figure);
    assert_well_formed(svg);
    assert_int_equal(count_occurrences(svg, "<script"), 0);
    assert_int_equal(count_occurrences(svg, "nan") + count_occurrences(svg, "inf"), 0);
    assert_int_equal(count_occurrences(svg, "listed once"), 1);
    assert_int_equal(count_occurrences(svg, "no data"), 1);
    free(svg);
    rs_figure_clear(&figure);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(text_stays_text),
        cmocka_unit_test(long_text_is_cut_between_characters),
        cmocka_unit_test(ticks_are_round_numbers),
        cmocka_unit_test(any_range_gets_a_readable_number_of_labels),
        cmocka_unit_test(a_region_is_traced_with_its_holes),
        cmocka_unit_test(awkward_data_and_names_give_a_sound_document)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
