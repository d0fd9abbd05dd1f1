/* A KPP model with a folder of saved grid cells, as a mechanism with one case for each cell. */
#ifndef RS_INTEGRATE_PROBLEMS_KPP_CELLS_H
#define RS_INTEGRATE_PROBLEMS_KPP_CELLS_H

#include "integrate/problems/mechanism.h"
#include "integrate/problems/options.h"

/* Both start as zeros, and are to be cleared whether or not it succeeds. */
rs_status rs_read_kpp_cells(rs_mechanism *mechanism, rs_cells *cells, const char *path,
                            const rs_problem_options *options, rs_error *error);

#endif
