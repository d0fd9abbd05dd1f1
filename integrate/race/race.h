/* Racing methods: runs at a range of tolerances, with the work and the true error of each.
 * Threads may race at once, and everything but the times is deterministic. */
#ifndef RS_INTEGRATE_RACE_RACE_H
#define RS_INTEGRATE_RACE_RACE_H

#include "base/text.h"
#include "integrate/problems/open.h"
#include "integrate/problems/problems.h"
#include "integrate/race/cell_run.h"
#include "integrate/race/cost.h"
#include "integrate/race/run.h"

/* Two to a decade, from the problem's loosest to its tightest. */
enum { RS_MOST_TOLERANCES = 35 };
double rs_race_tolerance(const rs_test_problem *test, int index);
int rs_race_tolerances(const rs_test_problem *test);

typedef enum {
    RS_WORK_STAGES, /* an implicit stage counts once for each Newton iteration */
    RS_WORK_EVALUATIONS,
    RS_WORK_SECONDS, /* NaN unless timed */
    RS_WORK_COST,    /* NaN without a cost model */
    RS_WORK_KINDS
} rs_work;

/* Every case of a problem at one tolerance: the sum of their work, and the root mean square of
 * their errors. Of grid cells it is the mean. */
typedef struct {
    double tolerance;
    rs_status status; /* the rest means little unless it is RS_OK; RS_FAULT: it diverged */
    double error;
    double work[RS_WORK_KINDS];
    long accepted, rejected;
    rs_cell_errors cells;            /* if the cases are cells */
    long iterations, factorisations; /* no iterations without implicit stages */
} rs_race_run;

/* One method on one problem, loosest tolerance first. It ends early at the limit on work. */
typedef struct {
    const rs_test_problem *test; /* NULL if the problem was not asked for */
    int count;                   /* 0 then, or if it was skipped */
    int planned;                 /* tolerances that it would have run without that limit */
    const char *skipped;         /* why, or NULL */
    bool unsplit;                /* a pair ran its implicit table alone */
    rs_race_run runs[RS_MOST_TOLERANCES];
} rs_race_sweep;

enum { RS_RACE_SWEEPS = RS_PROBLEM_COUNT + RS_MOST_PROBLEMS };

/* A problem of the ranking set has the sweep of its rs_problem_id, and the others follow. There is
 * nothing to release, but the problems must outlive it. */
typedef struct {
    char name[80];
    rs_race_sweep sweeps[RS_RACE_SWEEPS];
} rs_race;

typedef struct {
    const rs_problem_list *list; /* if it is NULL or empty, `problems` counts */
    unsigned problems;           /* bits 1 << rs_problem_id; 0: the whole ranking set */
    rs_control control;
    const rs_cost_model *costs; /* or NULL, which for grid cells means rs_kpp_costs */
    int threads;                /* that share the grid cells; 0: one */
    double smallest_error;      /* of interest; a sweep ends once it is well past it. 0: none */
    bool timed;                 /* repeat each run to time it, which takes some seconds in all */
    bool dense; /* take errors through dense output at 100 points, where the solution is exact */
    /* May be NULL. Once it returns true, runs end at once with RS_INTERRUPTED. */
    bool (*stops_before_run)(void *context);
    void *context;
} rs_race_options;

/* The set of problems to race these tables on, unless the user names others. */
const char *rs_usual_problems(const rs_tableau *const *tables, int count);

/* `options` may be NULL. A method that fails on a problem still gives RS_OK, with the failure in
 * its runs. RS_UNSUPPORTED if the table has no embedded weights; the race then
 * has its name, and every problem skipped. */
rs_status rs_race_table(rs_race *race, const rs_tableau *table, const rs_race_options *options,
                        rs_error *error);

/* Its parts. The first gives each sweep its problem. The others add runs to a sweep, from where it
 * stands: with a method, or with any solver. */
typedef rs_race_run rs_race_solver(const rs_test_problem *test, double tolerance, void *context);
void rs_race_init(rs_race *race, const char *name, const rs_race_options *options);
void rs_sweep_method(rs_race_sweep *sweep, const rs_method *method, const rs_race_options *options);
void rs_race_fill(rs_race_sweep *sweep, double smallest_error, rs_race_solver *solver,
                  void *context);

/* Whether any run of the race has this kind of work. */
bool rs_race_measured(const rs_race *race, rs_work kind);

/* The errors that a sweep's smoothed curve spans. False if no run finished. */
bool rs_sweep_range(double *best, double *worst, const rs_race_sweep *sweep);

/* The work to reach an error, on that curve. An error that the loosest run beats costs that run's
 * work. NaN if the error is not reached. A cost is read as rs_cost_at_error reads it. */
double rs_sweep_work(const rs_race_sweep *sweep, rs_work kind, double error);

/* Geometric means over the errors from `best` to `worst`, which both methods reach. */
typedef struct {
    double best, worst;
    double ratio[RS_WORK_KINDS]; /* its work over the base's: below 1 is better */
} rs_sweep_ratio;

/* False if either has no finished run. */
bool rs_sweep_compare(rs_sweep_ratio *result, const rs_race_sweep *sweep,
                      const rs_race_sweep *base);

/* The same at one error, unless that is 0. False if either does not reach it. */
bool rs_sweep_compare_at(rs_sweep_ratio *result, const rs_race_sweep *sweep,
                         const rs_race_sweep *base, double error);

typedef struct {
    double ratio[RS_WORK_KINDS]; /* geometric means over `problems`; NaN if there are none */
    int problems;
    int lost; /* left out of the means: the method has no result, though the base has */
} rs_race_ratio;

rs_race_ratio rs_race_compare(const rs_race *race, const rs_race *base);
rs_race_ratio rs_race_compare_at(const rs_race *race, const rs_race *base, double error);

/* True error over tolerance, of the runs that finished; NaN if none did. */
typedef struct {
    double typical, worst; /* the median and the largest */
    int finished;
    int failed;  /* with a singular matrix, NaN or step underflow */
    int limited; /* stopped at the limit on work, or not started for that reason */
} rs_reliability;

/* Over `count` sweeps: 1, or RS_RACE_SWEEPS for a whole race. */
rs_reliability rs_race_reliability(const rs_race_sweep *sweeps, int count);

#endif
