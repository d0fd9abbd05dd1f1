/* Paths through code whose conditions are unknown. One path is being evaluated; the others wait,
 * and where two meet, each cell on which they disagree becomes unknown. */
#ifndef RS_IMPORT_SOURCE_PATHS_H
#define RS_IMPORT_SOURCE_PATHS_H

#include "import/source/machine.h"

/* The state when the trail had `mark` entries, with `writes` applied. */
typedef struct rs_path {
    int mark, count, serial;
    rs_change *writes;
    rs_flow flow;
    const char *label;
    rs_place place;
    const char *cause; /* for the unknowns that it makes */
} rs_path;

/* The path that stays as things are now. */
rs_path rs_path_here(const rs_machine *m, rs_place place);

/* Makes `path` the one evaluated since it was made, and goes back to where it started. `pending`
 * is the number of pending paths then. If it left by a jump it becomes pending too. */
void rs_path_take_back(rs_machine *m, rs_path *path, int pending);

/* Lets `path` arrive here. True if that made a cell unknown which is older than the path. */
bool rs_path_arrive(rs_machine *m, const rs_path *path);

/* Lets the current path and the pending ones from `first` on arrive, if they left by `flow` with
 * this label or none. */
void rs_paths_arrive(rs_machine *m, int first, rs_flow flow, const char *label);

/* Makes the current path pending, if it has jumped. */
void rs_path_suspend(rs_machine *m, rs_place place);

/* What a cell holds that may hold either. */
const rs_item *rs_either(rs_machine *m, const rs_item *x, const rs_item *y, rs_place place,
                         const char *cause);

/* Evaluates a node that may or may not run. Returns its value if it does. */
const rs_item *rs_perhaps(rs_machine *m, const rs_syntax *node);

#endif
