#include "report/tune_plot.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "derive/tune/tuned.h"
#include "report/plot/plot.h"
#include "rowsmith/tune_report.h"

static char *title_of(const rs_case *c) {
    if (c->cells.count)
        return rs_format("%s, %d cells", c->test->name, c->cells.count);
    return rs_case_count(c->test) > 1 ? rs_format("%s, case %d", c->test->name, c->index)
                                      : rs_copy_string(c->test->name);
}

static const char *unit_of(const rs_comparison *comparison) {
    return comparison->measured ? "cost in microseconds" : "cost";
}

static void add_panel(rs_figure *figure, const rs_comparison *comparison, int at) {
    char *title = title_of(&comparison->cases->items[at]);
    rs_panel *panel =
        rs_figure_panel(figure, title, rs_log_axis("true error"), rs_log_axis(unit_of(comparison)));
    free(title);
    for (int method = 0; method < comparison->count; method++) {
        double costs[RS_MOST_RUNS];
        const rs_case_sweep *sweep = rs_comparison_costs(costs, comparison, method, at);
        char *label = rs_format("%s%s", comparison->methods[method].name,
                                method == RS_TUNING_START ? " (start)" : "");
        if (sweep->count)
            rs_panel_add(panel, (rs_pen){.label = label, .style = method}, sweep->errors, costs,
                         sweep->count);
        free(label);
    }
}

char *rs_tuned_svg(const rs_tuned *tuned) {
    enum { CASES_OF_A_PROBLEM = 3 };
    const rs_comparison *comparison = &tuned->comparison;
    const rs_case_set *cases = comparison->cases;
    rs_figure figure;
    rs_figure_init(&figure, "Work against precision", FLINT_MIN(cases->count, CASES_OF_A_PROBLEM));
    rs_figure_subtitle(&figure, comparison->workload->validation.count
                                    ? "Validation cases. Lower is better."
                                    : "The training case. Lower is better.");
    for (int first = 0, end; first < cases->count; first = end) {
        end = rs_case_set_problem_end(cases, first);
        for (int at = first; at < FLINT_MIN(end, first + CASES_OF_A_PROBLEM); at++)
            add_panel(&figure, comparison, at);
    }
    char *svg = rs_figure_svg(&figure);
    rs_figure_clear(&figure);
    return svg;
}

enum { WIDTH = 64, HEIGHT = 14, MARGIN = 9 };

/* Decimal logarithms. */
typedef struct {
    double left, right, bottom, top;
} frame;

/* Errors within a decade and a half of those tuned for, and the costs of the runs among them. */
static frame frame_of(const rs_comparison *comparison) {
    const rs_workload *workload = comparison->workload;
    frame f = {log10(workload->errors[workload->error_count - 1]) - 1.5,
               log10(workload->errors[0]) + 1.5, INFINITY, -INFINITY};
    for (int method = 0; method < comparison->count; method++) {
        double costs[RS_MOST_RUNS];
        const rs_case_sweep *sweep = rs_comparison_costs(costs, comparison, method, 0);
        for (int k = 0; k < sweep->count; k++)
            if (log10(sweep->errors[k]) >= f.left && log10(sweep->errors[k]) <= f.right &&
                costs[k] > 0) {
                f.bottom = fmin(f.bottom, log10(costs[k]));
                f.top = fmax(f.top, log10(costs[k]));
            }
    }
    return f;
}

static char mark_of(int method) {
    static const char marks[] = "*oABCDEFGHIJKLMNOPQRSTUVWXYZ";
    return marks[FLINT_MIN(method, RS_COUNT(marks) - 2)];
}

static int column_of(frame f, double log_error) {
    return (int)lround((WIDTH - 1) * (log_error - f.left) / (f.right - f.left));
}

static void draw_runs(char rows[HEIGHT][WIDTH], frame f, const rs_comparison *comparison,
                      int method) {
    double costs[RS_MOST_RUNS];
    const rs_case_sweep *sweep = rs_comparison_costs(costs, comparison, method, 0);
    for (int k = 0; k < sweep->count; k++) {
        const double x = log10(sweep->errors[k]), y = log10(costs[k]);
        if (x >= f.left && x <= f.right && costs[k] > 0)
            rows[lround((HEIGHT - 1) * (f.top - y) / (f.top - f.bottom))][column_of(f, x)] =
                mark_of(method);
    }
}

void rs_comparison_draw(rs_text *text, const rs_comparison *comparison) {
    const frame f = frame_of(comparison);
    if (!(f.top > f.bottom))
        return;
    char rows[HEIGHT][WIDTH], *title = title_of(comparison->cases->items);
    memset(rows, ' ', sizeof rows);
    for (int method = comparison->count - 1; method >= 0; method--)
        draw_runs(rows, f, comparison, method);
    rs_text_printf(text, "\n%s: %s against true error\n", title, unit_of(comparison));
    free(title);
    for (int row = 0; row < HEIGHT; row++) {
        int length = WIDTH;
        while (length > 0 && rows[row][length - 1] == ' ')
            length--;
        const double cost = pow(10, f.top - (f.top - f.bottom) * row / (HEIGHT - 1));
        rs_text_printf(text, "%*.*g |%.*s\n", MARGIN, cost >= 1e3 && cost < 1e8 ? 8 : 3,
                       cost >= 1e3 ? round(cost) : cost, length, rows[row]);
    }
    const size_t line = text->length;
    for (int decade = (int)ceil(f.left); decade <= f.right; decade++) {
        const int gap = MARGIN + column_of(f, decade) - (int)(text->length - line);
        if (gap > 0)
            rs_text_printf(text, "%*s1e%d", gap, "", decade);
    }
    rs_text_printf(text, "\n%*s", MARGIN, "");
    for (int method = 0; method < comparison->count; method++)
        rs_text_printf(text, "  %c %s", mark_of(method), comparison->methods[method].name);
    rs_text_add(text, "\n");
}
