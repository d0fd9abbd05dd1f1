/* Work against precision, with a panel for each problem of a race. */
#ifndef RS_REPORT_RACE_FIGURE_H
#define RS_REPORT_RACE_FIGURE_H

#include "integrate/race/race.h"
#include "report/plot/plot.h"

/* Appends the panel of one problem, with the runs as measured. Race k has style k. */
void rs_race_panel(rs_figure *figure, const char *title, const rs_race *races, int count,
                   int problem, rs_work kind);

/* Initialises the figure and adds every problem that was raced. */
void rs_race_figure(rs_figure *figure, const rs_race *races, int count, rs_work kind);

#endif
