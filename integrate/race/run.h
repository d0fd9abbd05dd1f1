/* One method on one case of a problem at one tolerance: its work and its true error. Measuring a
 * run never changes its steps. Threads may run at once, on the same method and problem too. */
#ifndef RS_INTEGRATE_RACE_RUN_H
#define RS_INTEGRATE_RACE_RUN_H

#include "integrate/problems/problem.h"

typedef enum { RS_CONTROL_OF_PROBLEM, RS_CONTROL_ROWSMITH, RS_CONTROL_KPP } rs_control;

/* Zero is the default of each. */
typedef struct {
    rs_control control;
    long stage_limit; /* the run ends with RS_STEP_LIMIT after this many stages */
    bool timed;       /* repeat the run to time it */
    bool dense;  /* take errors through dense output at 100 points, where the solution is exact */
    double *end; /* receives the last state, unless it is NULL */
} rs_run_options;

/* The error is a root mean square over time and components, of (y - true y) / (scale + |true y|).
 * It is NaN unless the status is RS_OK; the counters then show the work up to the failure. */
typedef struct {
    rs_status status;
    double error;
    rs_counters counters;
    double seconds; /* NaN unless timed */
} rs_run;

/* RS_FAULT for a run that reached its end without one correct digit, and else its own status. Such
 * a run has diverged, and its error says nothing about the method's accuracy. */
static inline rs_status rs_judged_status(rs_status status, double error) {
    return status == RS_OK && !(error < 1) ? RS_FAULT : status;
}

/* The default limit: the same for every method, and about the same time on every problem. */
long rs_stage_limit(const rs_test_problem *test);

/* Whether a run is so long that measuring its error adds nothing to its time, which then need not
 * be taken from a repeat. */
bool rs_times_itself(const rs_test_problem *test, long steps);

/* Why the method cannot run the problem, as a literal; NULL if it can. */
const char *rs_cannot_run(const rs_method *method, const rs_test_problem *test, bool dense);

/* `options` may be NULL. */
rs_run rs_run_case(const rs_method *method, const rs_test_problem *test, int case_index,
                   double tolerance, const rs_run_options *options);

#endif
