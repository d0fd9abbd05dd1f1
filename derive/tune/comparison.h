/* The tuned table against its start and its rivals, on cases that it was not trained on. */
#ifndef RS_DERIVE_TUNE_COMPARISON_H
#define RS_DERIVE_TUNE_COMPARISON_H

#include "derive/tune/sweep.h"
#include "integrate/race/cost.h"

enum { RS_TUNED, RS_TUNING_START, RS_FIRST_RIVAL };

typedef struct {
    char *name;
    rs_method *method;
    rs_case_sweep *sweeps; /* for each case compared; without runs if the method cannot run it */
} rs_compared_method;

typedef struct {
    const rs_workload *workload;
    const rs_case_set *cases; /* the validation cases, or the training case if there are none */
    rs_cost_model costs[RS_MOST_PROBLEMS];
    bool measured; /* those are microseconds on this machine */
    rs_compared_method *methods;
    int count, threads;
} rs_comparison;

/* Loads the rivals, and reads the costs if they are given. Call rs_comparison_clear whether or not
 * it succeeds. */
rs_status rs_comparison_init(rs_comparison *comparison, const rs_tune_options *options,
                             rs_error *error);
void rs_comparison_clear(rs_comparison *comparison);

/* Unless they were given, the costs are measured, or with grid cells are rs_kpp_costs. The workload
 * must outlive the comparison. */
rs_status rs_comparison_set_workload(rs_comparison *comparison, const rs_workload *workload,
                                     rs_error *error);

rs_status rs_comparison_run(rs_comparison *comparison, const rs_tableau *tuned,
                            const rs_tableau *start, int threads, rs_error *error);

/* The costs of a method's runs on case `at`. Returns its sweep. */
const rs_case_sweep *rs_comparison_costs(double *costs, const rs_comparison *comparison, int method,
                                         int at);

/* The cost of reaching the workload's error number `error` on case `at`; NaN if not reached. */
double rs_comparison_cost(const rs_comparison *comparison, int method, int at, int error);

typedef struct {
    int runs, failed;
    double overshoot; /* the geometric mean of true error over tolerance */
} rs_run_tally;

rs_run_tally rs_comparison_tally(const rs_comparison *comparison, int method);

#endif
