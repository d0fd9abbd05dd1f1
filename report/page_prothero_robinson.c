/* The section on the error functions C_2, C_3 and C_4 of conditions/p_conditions.h. */
#include "base/memory.h"
#include "report/page.h"
#include "report/page_modulus.h"

enum { FUNCTIONS = RS_P_COUNT - RS_FIRST_SCHOLZ + 1 };
static const double lowest_drawn = 1e-17;

static bool is_implicit(const rs_page *page, int table) {
    return !rs_page_stiff_audit(page, table)->stability->is_explicit;
}

static void add_curves(rs_panel *panel, const rs_page *page, int q, bool imaginary) {
    for (int k = 0; k < page->count; k++) {
        if (!is_implicit(page, k))
            continue;
        rs_rational function;
        rs_rational_init(&function);
        rs_scholz_function(&function, &rs_page_stiff_audit(page, k)->given->checked,
                           rs_first_variant(&rs_page_stiff_audit(page, k)->given->checked),
                           (rs_scholz){.q = q});
        rs_panel_add_modulus(panel, rs_page_pen(page, k, RS_MARK_CURVE), &function, imaginary,
                             lowest_drawn);
        rs_rational_clear(&function);
    }
    rs_panel_add(panel, (rs_pen){.label = "1e-17 or less", .mark = RS_MARK_GUIDE},
                 (double[]){panel->x.low, panel->x.high}, (double[]){lowest_drawn, lowest_drawn},
                 2);
}

static void add_figure(rs_page *page) {
    static const char *const names[FUNCTIONS] = {"|C₂(z)|", "|C₃(z)|", "|C₄(z)|"};
    const rs_axis x = {.label = "|z|", .log = true, .low = 1e-2, .high = 1e6};
    rs_figure figure;
    rs_figure_init(&figure, "Prothero–Robinson error functions", FUNCTIONS);
    for (int imaginary = 0; imaginary < 2; imaginary++)
        for (int k = 0; k < FUNCTIONS; k++) {
            const rs_axis y = {.label = names[k],
                               .log = true,
                               .low = lowest_drawn / 200,
                               .lowest_tick = lowest_drawn,
                               .high = 10};
            char *title = rs_format("P%d, %s axis", RS_FIRST_SCHOLZ + k,
                                    imaginary ? "imaginary" : "negative real");
            add_curves(rs_figure_panel(&figure, title, x, y), page,
                       rs_scholz_degree(RS_FIRST_SCHOLZ + k), imaginary);
            free(title);
        }
    rs_page_add_figure(page, &figure, "prothero-robinson.svg",
                       "Lower is better. A curve near 10<sup>−15</sup> shows only the rounding of "
                       "16-digit coefficients.");
}

static void add_bounds(rs_page *page) {
    bool opened = false;
    for (int k = 0; k < page->count; k++) {
        const rs_p_verdicts *p = &rs_page_stiff_audit(page, k)->p;
        if (p->met[0] == RS_NOT_APPLICABLE)
            continue;
        if (!opened)
            rs_page_open_table(page, "Proved bounds on the imaginary axis|P7: C<sub>2</sub>|"
                                     "P8: C<sub>3</sub>|P9: C<sub>4</sub>");
        opened = true;
        rs_page_open_row(page, k);
        for (int index = RS_FIRST_SCHOLZ - 1; index < RS_P_COUNT; index++) {
            rs_text_add(&page->html, "<td>");
            rs_text_add_bound(&page->html, rs_arb_log10(p->residual + index));
            rs_text_printf(&page->html, "%s</td>",
                           p->met[index] == RS_YES  ? " <b class=\"sound\">met</b>"
                           : p->met[index] == RS_NO ? ""
                                                    : " undecided");
        }
        rs_text_add(&page->html, "</tr>\n");
    }
    if (opened)
        rs_page_close_table(page);
}

void rs_page_prothero_robinson(rs_page *page) {
    int implicit = 0;
    for (int k = 0; k < page->count; k++)
        implicit += is_implicit(page, k);
    if (!implicit) {
        rs_text_add(&page->html, "<p>This concerns methods for stiff equations, and every table "
                                 "here advances y explicitly.</p>\n");
        return;
    }
    rs_text_printf(&page->html,
                   "<p>On y′ = λ(y − g) + g′, the local error is the sum of C<sub>q</sub>(z) "
                   "h<sup>q</sup> g<sup>(q)</sup>/q! over q ≥ 2, with z = hλ. A C<sub>q</sub> that "
                   "does not vanish can reduce the order on stiff problems.%s</p>\n",
                   implicit < page->count ? " Tables that advance y explicitly are left out." : "");
    add_figure(page);
    add_bounds(page);
}
