/* The grid cells on which one generation is ranked. A few cells hold most of the error, and a plain
 * sample would miss them. So these are drawn by importance, and weighted to stand for all. */
#ifndef RS_DERIVE_TUNE_CELL_BATCH_H
#define RS_DERIVE_TUNE_CELL_BATCH_H

#include "base/random.h"
#include "derive/tune/sweep.h"

/* About `count` of the case's cells, favouring those in which `method` has a large error or takes
 * many steps. The caller clears the list. */
rs_cell_list rs_draw_cell_batch(const rs_method *method, const rs_workload *workload,
                                const rs_case *c, int count, rs_random *random,
                                rs_sweep_limits limits);

#endif
