/* Running one method on one case at ever tighter tolerances, until it reaches the errors wanted. */
#ifndef RS_DERIVE_TUNE_SWEEP_H
#define RS_DERIVE_TUNE_SWEEP_H

#include "derive/tune/workload.h"

enum { RS_MOST_RUNS = 32 };

/* One site's part in one run: how many cells it has, and the sums of their errors and steps. */
typedef struct {
    double cells, error, steps;
} rs_site_sums;

/* A run that failed has the error NaN. */
typedef struct {
    int count, failed;
    double tolerances[RS_MOST_RUNS], errors[RS_MOST_RUNS];
    double steps[RS_MOST_RUNS]; /* tried; of grid cells, the mean */
    rs_counters counters[RS_MOST_RUNS];
    long most_stages; /* of a run that finished; of grid cells, in one cell */
    rs_cell_errors cells[RS_MOST_RUNS];
    rs_site_sums *sites; /* by run and then site, from rs_sweep_finely; the caller frees it */
} rs_case_sweep;

typedef struct {
    long stages; /* of one run; 0: the problem's own */
    int threads; /* that share the cells */
} rs_sweep_limits;

/* What a candidate is held to on one case. */
typedef struct {
    long stage_limit;
    double overshoot;                     /* the true error over the tolerance that is free */
    rs_worst_cases worst[RS_MOST_ERRORS]; /* of grid cells, at each of the errors wanted */
} rs_case_limits;

double rs_loosest_tolerance(const rs_workload *workload);

/* For the report: tolerances half a decade apart, from a power of ten. */
void rs_sweep_finely(rs_case_sweep *sweep, const rs_method *method, const rs_workload *workload,
                     const rs_case *c, int threads);

/* For the search: fewer tolerances, shifted by an `offset` from 0 to 1, so that no candidate wins
 * by being lucky at a fixed one. */
void rs_sweep_coarsely(rs_case_sweep *sweep, const rs_method *method, const rs_workload *workload,
                       const rs_case *c, double offset, rs_sweep_limits limits);

/* The geometric mean of true error over tolerance, for the runs that finished; NaN if none did. */
double rs_sweep_overshoot(const rs_case_sweep *sweep);

/* Between the first run that reaches the mean error and the one before it. There are none if no run
 * reaches it, or if the case has no cells. */
rs_worst_cases rs_sweep_worst(const rs_case_sweep *sweep, double error);

/* The sum of rs_worst_excess over all the worst cases, as a mean over the errors wanted. */
double rs_sweep_excess(const rs_case_sweep *sweep, const rs_workload *workload,
                       const rs_case_limits *limits);

/* What tuning minimises: the mean log of the steps that reach each error, plus penalties for runs
 * that fail, errors not reached, and broken limits. Candidates share their stages and evaluations,
 * so under any cost model the fewest steps cost least. */
double rs_sweep_score(const rs_case_sweep *sweep, const rs_workload *workload,
                      const rs_case_limits *limits);

#endif
