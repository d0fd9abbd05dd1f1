/* Other projects' solvers in our race, with the same functions, Jacobians, bands, restarts,
 * tolerances and error measure. They run the first case of a problem. */
#ifndef RS_BENCH_RIVALS_H
#define RS_BENCH_RIVALS_H

#include "integrate/race/race.h"

/* One integration by a rival. */
typedef struct {
    const rs_test_problem *test;
    void *data;      /* for the problem's functions, in the current interval */
    bool scoring;    /* false while it is timed */
    double squares;  /* the mean square error so far */
    int checkpoint;  /* the next one */
    double *scratch; /* of the problem's size */
    rs_race_run run; /* the rival sets its status, steps, solves and evaluations */
} rival_run;

typedef struct {
    const char *name, *remark;
    /* Both return NULL, or why it cannot run. `open` is called once. */
    const char *(*open)(void);
    const char *(*cannot_run)(const rs_test_problem *test);
    void (*integrate)(rival_run *r);
    double tightest; /* its sweeps may go on to this tolerance to reach an error; 0: no further */
} rival;

extern const rival rival_sundials, rival_radau5;

/* Scores a step from `before` to (t, y). Then, for as long as rival_passed_checkpoint gives a time,
 * pass the solution at that time to rival_score_checkpoint. */
void rival_score_step(rival_run *r, double before, double t, const double *y);
bool rival_passed_checkpoint(double *time, const rival_run *r, double t);
void rival_score_checkpoint(rival_run *r, const double *y);

/* Whether the algebraic unknowns have index 2, which both rivals need to be told. */
bool rival_has_index_2(const rs_test_problem *test);

/* Prints why not. */
bool rival_is_there(const rival *solver);

/* As rs_sweep_method. */
void rival_sweep(rs_race_sweep *sweep, const rival *solver, const rs_race_options *options);

/* The main function of a race against one rival: PROGRAM [PROBLEMS [TABLE...]]. */
int race_against(const rival *solver, int argc, char **argv);

#endif
