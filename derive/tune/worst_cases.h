/* The worst cases of a run on grid cells, as numbers that tuning bounds and validation compares. */
#ifndef RS_DERIVE_TUNE_WORST_CASES_H
#define RS_DERIVE_TUNE_WORST_CASES_H

#include "integrate/race/cell_run.h"

enum {
    RS_WORST_CELL,
    RS_WORST_SPECIES,
    RS_NEGATIVES, /* for each cell */
    RS_FIRST_WATCHED,
    RS_WORST_KINDS = RS_FIRST_WATCHED + RS_MOST_WATCHED
};

/* NaN where there is none. */
typedef struct {
    double of[RS_WORST_KINDS];
} rs_worst_cases;

rs_worst_cases rs_no_worst_cases(void);
rs_worst_cases rs_worst_cases_of(const rs_cell_errors *errors);

/* "cell", "species", "negatives" or the name of a watched species; NULL past the last of those. */
const char *rs_worst_name(const rs_cells *cells, int kind);

/* Reads "cell=X,species=X,negatives=X,NAME=X", or NULL. A species may come without a bound. The
 * species are appended to `watch`, with commas. */
rs_status rs_read_bounds(rs_worst_cases *bounds, rs_text *watch, const char *text, rs_error *error);

/* The logarithm of how far a value is above its bound, or 0 if it is not. */
double rs_worst_excess(const rs_worst_cases *values, const rs_worst_cases *bounds, int kind);

#endif
