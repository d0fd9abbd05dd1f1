/* Racing methods: the work that each needs for a given true error. docs/benchmarks.md defines the
 * measures. Threads may race at once, and everything but the times is deterministic. */
#ifndef RS_BENCHMARK_RACE_H
#define RS_BENCHMARK_RACE_H

#include "base/text.h"
#include "problems/problems.h"

/* From 1e-5 to 1e-11, two to a decade. */
enum { RS_RACE_TOLERANCES = 13 };
double rs_race_tolerance(int index);

/* How many of them a problem allows. */
int rs_race_tolerances(const rs_test_problem *test);

typedef enum { RS_WORK_STAGES, RS_WORK_EVALUATIONS, RS_WORK_SECONDS, RS_WORK_KINDS } rs_work;

/* One integration. The error is a root mean square over time and components, of
 * (y - true y) / (scale + |true y|), and so compares directly with the tolerance. */
typedef struct {
    double tolerance;
    rs_status status; /* the rest means little unless it is RS_OK */
    double error;
    double work[RS_WORK_KINDS]; /* seconds are NaN unless timed */
    long accepted, rejected;
} rs_race_run;

/* One method on one problem, loosest tolerance first. It ends early at the limit on work. */
typedef struct {
    int count;           /* 0 if the problem was not asked for, or skipped */
    int planned;         /* tolerances that the problem allows */
    const char *skipped; /* why, or NULL */
    rs_race_run runs[RS_RACE_TOLERANCES];
} rs_race_sweep;

/* Plain data: there is nothing to release. */
typedef struct {
    char name[80];
    rs_race_sweep sweeps[RS_PROBLEM_COUNT];
} rs_race;

typedef struct {
    unsigned problems; /* bits 1 << rs_problem_id; 0: all */
    bool timed;        /* repeat each run to time it, which takes some seconds in all */
    bool dense; /* take errors through dense output at 100 points, where the solution is exact */
} rs_race_options;

/* `options` may be NULL. A method that fails on a problem still gives RS_OK, with the failure in
 * its runs. RS_UNSUPPORTED if the table is implicit or has no embedded weights; the race then
 * has its name, and every problem skipped. */
rs_status rs_race_table(rs_race *race, const rs_tableau *table, const rs_race_options *options,
                        rs_error *error);

/* The error of one state in that norm, squared. */
double rs_race_squared_error(const rs_test_problem *test, const double *y, const double *truth);

/* The errors that a sweep's smoothed curve spans. False if no run finished. */
bool rs_sweep_range(double *best, double *worst, const rs_race_sweep *sweep);

/* The work to reach an error, on that curve. An error that the loosest run beats costs that run's
 * work. NaN if the error is not reached. */
double rs_sweep_work(const rs_race_sweep *sweep, rs_work kind, double error);

/* Geometric means over the errors from `best` to `worst`, which both methods reach. */
typedef struct {
    double best, worst;
    double ratio[RS_WORK_KINDS]; /* its work over the base's: below 1 is better */
} rs_sweep_ratio;

/* False if either has no finished run. */
bool rs_sweep_compare(rs_sweep_ratio *result, const rs_race_sweep *sweep,
                      const rs_race_sweep *base);

typedef struct {
    double ratio[RS_WORK_KINDS]; /* geometric means over `problems`; NaN if there are none */
    int problems;
    int lost; /* left out of the means: the method finished no run, though the base did */
} rs_race_ratio;

rs_race_ratio rs_race_compare(const rs_race *race, const rs_race *base);

/* True error over tolerance, of the runs that finished; NaN if none did. */
typedef struct {
    double typical, worst; /* the median and the largest */
    int finished;
    int failed;  /* with a singular matrix, NaN or step underflow */
    int limited; /* stopped at the limit on work, or not started for that reason */
} rs_reliability;

/* Over `count` sweeps: 1, or RS_PROBLEM_COUNT for a whole race. */
rs_reliability rs_race_reliability(const rs_race_sweep *sweeps, int count);

#endif
