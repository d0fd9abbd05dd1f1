/* The worst cases of runs on grid cells, as `race` and `tune` show them beside the mean. */
#ifndef RS_REPORT_CELL_ERRORS_H
#define RS_REPORT_CELL_ERRORS_H

#include "base/json_write.h"
#include "integrate/race/cell_run.h"

/* The heading of a table of one method's runs, and one row of it. */
void rs_add_cell_headings(rs_text *text, const rs_cells *cells, const char *method);
void rs_add_cell_row(rs_text *text, const rs_cells *cells, double tolerance, long steps,
                     double cost, const rs_cell_errors *errors);

/* What those columns mean, and what was left out. */
void rs_add_cell_notes(rs_text *text, const rs_cells *cells);

/* The object of a run, and the members "cells", "sites" and "remarks" of a problem. */
void rs_put_cell_errors(rs_json_writer *json, const char *key, const rs_cells *cells,
                        const rs_cell_errors *errors);
void rs_put_cell_counts(rs_json_writer *json, const rs_cells *cells);

#endif
