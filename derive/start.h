/* One start of a search: from random numbers to a refined table, or to the reason for none. */
#ifndef RS_DERIVE_START_H
#define RS_DERIVE_START_H

#include "derive/outcome.h"
#include "derive/workspace.h"

/* The result depends only on the recipe and these arguments. A refined table comes back as
 * RS_START_FOUND, not yet checked. */
rs_start rs_run_start(rs_search_workspace *workspace, int seed, int number, int digits);

#endif
