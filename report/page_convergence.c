/* The section on errors with fixed steps. */
#include <math.h>

#include "base/memory.h"
#include "report/order_text.h"
#include "report/page.h"
#include "report/plot/svg.h"

static int promised_order(const rs_report *audit, int problem, rs_order_column column) {
    const rs_order_id ode[RS_ORDER_COLUMNS] = {RS_MAIN_ODE, RS_EMBEDDED_ODE, RS_DENSE_ODE};
    const rs_measured_order *measured = audit->given->orders.of;
    const int dae = problem == RS_PROBLEM_INDEX1;
    const int order = measured[(int)ode[column] + dae].order,
              main = measured[RS_MAIN_ODE + dae].order;
    return column == RS_ORDER_DENSE && main < order ? main : order;
}

/* A line of the given slope beside a table's errors, from the second step on. */
static void add_slope(rs_panel *panel, const rs_order_table *errors, rs_order_column column,
                      int order, double factor) {
    const double *step = errors->step, start = errors->error[column][1] * factor;
    const int last = errors->rows - 1;
    char *label = rs_format("order %d", order);
    rs_panel_add(panel, (rs_pen){.label = label, .mark = RS_MARK_GUIDE},
                 (double[]){step[1], step[last]},
                 (double[]){start, start * pow(step[last] / step[1], order)}, 2);
    free(label);
}

static bool was_run(const rs_page *page, int table, int problem, rs_order_column column) {
    return page->tables[table].convergence[problem].has[column];
}

static void add_panel(rs_figure *figure, const rs_page *page, int problem, rs_order_column column) {
    static const char *const names[RS_ORDER_TESTS] = {"Index-1 DAE", "Prothero–Robinson",
                                                      "Nonlinear ODE"};
    char *title = rs_format("%s, %s", names[problem], rs_order_column_name(column));
    rs_panel *panel =
        rs_figure_panel(figure, title, rs_log_axis("step size"), rs_log_axis("error"));
    free(title);
    const rs_order_table *steepest = NULL;
    int highest = 0;
    for (int k = 0; k < page->count; k++) {
        if (!was_run(page, k, problem, column))
            continue;
        const rs_order_table *errors = &page->tables[k].convergence[problem];
        rs_panel_add(panel, rs_page_pen(page, k, RS_MARK_JOINED), errors->step,
                     errors->error[column], errors->rows);
        const int order = promised_order(page->tables[k].audit, problem, column);
        if (order > highest || (steepest && order == highest &&
                                errors->error[column][1] < steepest->error[column][1])) {
            highest = order;
            steepest = errors;
        }
    }
    if (!panel->trace_count)
        rs_panel_note(panel, "no table with these weights ran here");
    if (steepest)
        add_slope(panel, steepest, column, highest, 0.1);
}

static bool any_run(const rs_page *page, int problem, rs_order_column column) {
    for (int k = 0; k < page->count; k++)
        if (was_run(page, k, problem, column))
            return true;
    return false;
}

/* Every table that runs at all takes the ODE, so that problem decides the columns. */
static void add_figure(rs_page *page) {
    int columns = 0;
    for (rs_order_column column = 0; column < RS_ORDER_COLUMNS; column++)
        columns += any_run(page, RS_PROBLEM_PROTHERO, column);
    rs_figure figure;
    rs_figure_init(&figure, "Error against step size", columns < 2 ? 2 : columns);
    for (int problem = 0; problem < RS_ORDER_TESTS; problem++)
        for (rs_order_column column = 0; column < RS_ORDER_COLUMNS; column++)
            if (any_run(page, problem, RS_ORDER_MAIN) && any_run(page, RS_PROBLEM_PROTHERO, column))
                add_panel(&figure, page, problem, column);
    rs_page_add_figure(page, &figure, "convergence.svg",
                       "The largest error of a component: at the end point, or for dense output "
                       "within any step. An error of 0 leaves a gap. The dotted line has the slope "
                       "of the highest order in its "
                       "panel.");
}

static void add_figures_in_text(rs_page *page, int k) {
    rs_text text = {0};
    for (int problem = 0; problem < RS_ORDER_TESTS; problem++)
        if (page->tables[k].convergence[problem].rows) {
            rs_text_add(&text, text.length ? "\n" : "");
            rs_order_add_text(&text, &page->tables[k].convergence[problem]);
        }
    if (text.length) {
        rs_text_add(&page->html, "<details><summary>");
        rs_page_add_name(page, k);
        rs_text_add(&page->html, ": errors and observed orders</summary><pre>");
        rs_svg_escape(&page->html, text.data);
        rs_text_add(&page->html, "</pre></details>\n");
    }
    rs_text_clear(&text);
}

void rs_page_convergence(rs_page *page) {
    if (any_run(page, RS_PROBLEM_PROTHERO, RS_ORDER_MAIN)) {
        rs_text_add(&page->html,
                    "<p>Fixed steps on the two test problems of the Rodas6P paper, and for "
                    "Runge-Kutta tables and pairs on a nonlinear ODE. Exact tables and "
                    "those of more than 20 digits run in 40-digit arithmetic. The others run in "
                    "double, and level off at round-off.</p>\n");
        add_figure(page);
    }
    for (int k = 0; k < page->count; k++)
        add_figures_in_text(page, k);
    for (int k = 0; k < page->count; k++)
        if (page->tables[k].untested)
            rs_page_add_remark(page, k, page->tables[k].untested);
}
