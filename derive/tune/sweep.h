/* Running one method on one case at ever tighter tolerances, until it reaches the errors wanted. */
#ifndef RS_DERIVE_TUNE_SWEEP_H
#define RS_DERIVE_TUNE_SWEEP_H

#include "derive/tune/workload.h"

enum { RS_MOST_RUNS = 32 };

/* Plain data. A run that failed has the error NaN. */
typedef struct {
    int count, failed;
    double tolerances[RS_MOST_RUNS], errors[RS_MOST_RUNS];
    double steps[RS_MOST_RUNS]; /* tried */
    rs_counters counters[RS_MOST_RUNS];
} rs_case_sweep;

/* What a candidate is held to on one case. */
typedef struct {
    long stage_limit; /* of one run; 0: the problem's own */
    double overshoot; /* the true error over the tolerance that goes unpenalised */
} rs_case_limits;

/* For the report: tolerances half a decade apart, from a power of ten. */
void rs_sweep_finely(rs_case_sweep *sweep, const rs_method *method, const rs_workload *workload,
                     const rs_case *c);

/* For the search: fewer tolerances, shifted by an `offset` from 0 to 1, so that no candidate wins
 * by being lucky at a fixed one. */
void rs_sweep_coarsely(rs_case_sweep *sweep, const rs_method *method, const rs_workload *workload,
                       const rs_case *c, double offset, long stage_limit);

/* The geometric mean of true error over tolerance, for the runs that finished; NaN if none did. */
double rs_sweep_overshoot(const rs_case_sweep *sweep);

/* What tuning minimises: the mean log of the steps that reach each error, plus penalties for runs
 * that fail, errors not reached, and more overshoot than is allowed. Candidates share their stages
 * and evaluations, so under any cost model the fewest steps cost least. */
double rs_sweep_score(const rs_case_sweep *sweep, const rs_workload *workload, double overshoot);

#endif
