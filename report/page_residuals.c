/* The section on the largest residual of each order. */
#include <math.h>

#include "report/page.h"

enum { WEIGHTS = RS_WEIGHT_DENSE + 1 };
static const char *const weight_names[WEIGHTS] = {"main", "embedded", "dense"};
static const char *const weight_titles[WEIGHTS] = {"Main method", "Embedded method",
                                                   "Dense output"};

static const rs_order_residuals *residuals_of(const rs_page *page, int table, int weight,
                                              int order) {
    return rs_residuals_of_order(&page->tables[table].audit->given->orders, weight, order);
}

/* The logarithm of a proved bound; -INFINITY for an exact zero. */
static double worst_of(const rs_order_residuals *group) {
    return group->log10_bound;
}

typedef struct {
    int orders;
    bool has[WEIGHTS], has_zero;
    double least, largest; /* logarithms */
} survey;

static survey take_survey(const rs_page *page) {
    survey s = {.least = -4};
    const rs_order_residuals *group;
    for (int k = 0; k < page->count; k++)
        for (int weight = 0; weight < WEIGHTS; weight++)
            for (int order = 1; (group = residuals_of(page, k, weight, order)); order++) {
                const double worst = worst_of(group);
                s.orders = order > s.orders ? order : s.orders;
                s.has[weight] = true;
                s.has_zero |= worst == -INFINITY;
                s.least = isfinite(worst) ? fmin(s.least, worst) : s.least;
                s.largest = isfinite(worst) ? fmax(s.largest, worst) : s.largest;
            }
    return s;
}

/* Exact zeros get a line of their own, below the scale. */
static void add_panel(rs_figure *figure, const rs_page *page, const survey *s, int weight) {
    const double span = s->largest - s->least, zero = s->least - 0.25 * span;
    const rs_axis x = {.label = "order", .whole = true, .low = 0.6, .high = s->orders + 0.4};
    const rs_axis y = {.label = "largest residual",
                       .exponents = true,
                       .lowest_tick = s->least - 0.06 * span,
                       .low = (s->has_zero ? zero - 0.08 * span : s->least) - 0.06 * span,
                       .high = s->largest + 0.06 * span};
    rs_panel *panel = rs_figure_panel(figure, weight_titles[weight], x, y);
    for (int k = 0; k < page->count; k++) {
        double orders[RS_MAX_ORDER + 1], worst[RS_MAX_ORDER + 1];
        int count = 0;
        for (const rs_order_residuals *group; (group = residuals_of(page, k, weight, count + 1));
             count++) {
            orders[count] = count + 1;
            worst[count] = fmax(worst_of(group), zero);
        }
        if (count)
            rs_panel_add(panel, rs_page_pen(page, k, RS_MARK_JOINED), orders, worst, count);
    }
    if (s->has_zero)
        rs_panel_add(panel, (rs_pen){.label = "exactly 0", .mark = RS_MARK_GUIDE},
                     (double[]){x.low, x.high}, (double[]){zero, zero}, 2);
}

static void add_cell(rs_text *html, const rs_order_residuals *group) {
    if (!group) {
        rs_text_add(html, "<td></td>");
        return;
    }
    const char *tree = group->residuals[group->worst].tree;
    rs_text_printf(
        html, group->failed ? "<td class=\"missed\" title=\"%s\"><b>" : "<td title=\"%s\">", tree);
    rs_text_add_bound(html, worst_of(group));
    if (group->failed)
        rs_text_printf(html, "</b><small>%s</small>", tree);
    rs_text_add(html, "</td>");
}

static void add_table(rs_page *page, int orders) {
    rs_text headings = {0};
    rs_text_add(&headings, "Table|Weights");
    for (int order = 1; order <= orders; order++)
        rs_text_printf(&headings, "|%s%d", order == 1 ? "Order " : "", order);
    rs_page_open_table(page, rs_text_string(&headings));
    rs_text_clear(&headings);
    for (int k = 0; k < page->count; k++)
        for (int weight = 0; weight < WEIGHTS; weight++) {
            if (!residuals_of(page, k, weight, 1))
                continue;
            if (weight == RS_WEIGHT_MAIN)
                rs_page_open_row(page, k);
            else
                rs_text_add(&page->html, "<tr><td></td>");
            rs_text_printf(&page->html, "<td>%s</td>", weight_names[weight]);
            for (int order = 1; order <= orders; order++)
                add_cell(&page->html, residuals_of(page, k, weight, order));
            rs_text_add(&page->html, "</tr>\n");
        }
    rs_page_close_table(page);
}

void rs_page_residuals(rs_page *page) {
    const survey s = take_survey(page);
    rs_figure figure;
    rs_figure_init(&figure, "Largest residual of each order", s.has[0] + s.has[1] + s.has[2]);
    figure.panel_height = 330;
    for (int weight = 0; weight < WEIGHTS; weight++)
        if (s.has[weight])
            add_panel(&figure, page, &s, weight);
    rs_page_add_figure(page, &figure, "residuals.svg",
                       "Proved bounds on |b·Φ(t) − 1/density(t)|, over the trees t that each order "
                       "adds, DAE trees included; for dense output, at sample points. A line stays "
                       "at the size of the table's rounding "
                       "up to the order reached, and then jumps.");
    rs_text_add(&page->html, "<details><summary>The bounds, and the worst tree of each order that "
                             "is missed</summary>\n");
    add_table(page, s.orders);
    rs_text_add(&page->html, "</details>\n");
}
