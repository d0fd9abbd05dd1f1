/* Every run of a race on grid cells, since a modeller has to pick a tolerance among them. */
#ifndef RS_REPORT_RACE_CELLS_H
#define RS_REPORT_RACE_CELLS_H

#include "integrate/race/race.h"

/* Adds nothing unless the problem of sweep number `problem` has cells. */
void rs_race_add_cells(rs_text *text, const rs_race *races, int count, int problem);

#endif
