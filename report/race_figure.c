#include "report/race_figure.h"

#include <math.h>

static const char *const work_labels[RS_WORK_KINDS] = {"stage solves", "evaluations of f",
                                                       "seconds", "cost"};

void rs_race_panel(rs_figure *figure, const char *title, const rs_race *races, int count,
                   int problem, rs_work kind) {
    rs_panel *panel =
        rs_figure_panel(figure, title, rs_log_axis("true error"), rs_log_axis(work_labels[kind]));
    for (int k = 0; k < count; k++) {
        const rs_race_sweep *sweep = &races[k].sweeps[problem];
        double errors[RS_MOST_TOLERANCES], work[RS_MOST_TOLERANCES];
        for (int run = 0; run < sweep->count; run++) {
            errors[run] = sweep->runs[run].status == RS_OK ? sweep->runs[run].error : NAN;
            work[run] = sweep->runs[run].work[kind];
        }
        if (sweep->count)
            rs_panel_add(panel, (rs_pen){.label = races[k].name, .style = k}, errors, work,
                         sweep->count);
    }
}

void rs_race_figure(rs_figure *figure, const rs_race *races, int count, rs_work kind) {
    int raced[RS_RACE_SWEEPS];
    int panels = 0;
    for (int problem = 0; problem < RS_RACE_SWEEPS; problem++) {
        int runs = 0;
        for (int k = 0; k < count; k++)
            runs += races[k].sweeps[problem].count;
        if (runs)
            raced[panels++] = problem;
    }
    rs_figure_init(figure, "Work against precision", panels < 2 ? 1 : panels <= 4 ? 2 : 3);
    rs_figure_subtitle(figure, "A marker for each tolerance. Lower is better.");
    for (int k = 0; k < panels; k++) {
        const rs_test_problem *test = races->sweeps[raced[k]].test;
        rs_race_panel(figure, test->path ? test->name : test->title, races, count, raced[k], kind);
    }
}
