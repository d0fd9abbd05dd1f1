/* One method on many grid cells at one tolerance: their total work, mean error and worst cases.
 * The result does not depend on the number of threads. */
#ifndef RS_INTEGRATE_RACE_CELL_RUN_H
#define RS_INTEGRATE_RACE_CELL_RUN_H

#include "integrate/race/run.h"

/* A species' error in a cell is (y - true y) / (scale + |true y|), and it is wrong above this. */
#define RS_WRONG_SPECIES 0.01

typedef struct {
    int species;
    double error; /* the root mean square over the cells */
    double wrong; /* the number of cells */
} rs_species_error;

/* Over the cells that finished. Counts are weighted as the cells are. */
typedef struct {
    double count, failed;
    double mean, worst; /* of the cells' errors; NaN if none finished */
    int worst_cell;
    double negatives; /* values below -1e-6 times their scale: -1 molecule/cm3 in a KPP model */
    rs_species_error worst_species, watched[RS_MOST_WATCHED];
} rs_cell_errors;

typedef struct {
    /* If any cell fails, this has the status of the first that did. Its seconds are those of the
     * processor, and its counters are not weighted. */
    rs_run total;
    double steps;     /* tried, and weighted */
    long most_stages; /* in one cell */
    rs_cell_errors errors;
} rs_cell_run;

/* `each` is NULL, or receives the run of each cell in the list. */
rs_cell_run rs_run_cells(rs_run *each, const rs_method *method, const rs_test_problem *test,
                         const rs_cell_list *list, double tolerance, const rs_run_options *options,
                         int threads);

#endif
