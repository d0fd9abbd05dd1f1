/* A problem to measure methods on: its equations, cases, intervals, tolerances and solution.
 *
 * Every case is integrated from t_start to t_end, and the solver restarts at the end of each
 * interval. Built-in problems, mechanisms and plug-ins all have this type. It is never changed
 * once it is open, so threads may share it. */
#ifndef RS_INTEGRATE_PROBLEMS_PROBLEM_H
#define RS_INTEGRATE_PROBLEMS_PROBLEM_H

#include <pthread.h>

#include "integrate/problems/cells.h"
#include "integrate/solver.h"
#include "rowsmith/problem.h"

enum { RS_CHECKPOINTS = 24 };

/* The problem's f as the two terms that an IMEX pair takes. All NULL if it is not split. */
typedef struct {
    rs_function stiff, explicit_f;
    rs_function jacobian; /* of the stiff term, in the problem's layout; NULL: differences */
    rs_precise_function precise[RS_TERMS];
} rs_split;

typedef struct {
    const char *name, *title;
    const char *path;   /* NULL for a built-in problem */
    rs_problem problem; /* its data are those of the first case and interval */
    rs_function ode;    /* for rk tables: the differential part, with the algebraic part solved */
    rs_split split;
    rs_function start; /* computes the initial values, in place of `initial` */

    int cases, intervals;            /* 0 means 1: use rs_case_count and rs_interval_count */
    const rs_case_context *contexts; /* the functions' data, by case and then interval; or NULL */
    const double *initial;           /* a start for each case, unless there is an exact solution */
    double t_start, t_end;
    const double *restarts;    /* the times between intervals; NULL: evenly spaced */
    double first_step;         /* 0: estimated */
    const double *first_steps; /* one for each case instead, or NULL */
    rs_cells *cells;           /* NULL unless the cases are grid cells */

    double loosest, tightest; /* the relative tolerances that a race spans */
    const double *absolute;   /* fixed absolute tolerances; NULL: relative tolerance x scale */
    double scale;             /* errors are relative above this size, and absolute below */
    const double *scales;     /* one for each component instead, or NULL */
    long stage_limit;         /* on a run, if the usual one for its size is too low */

    rs_function exact;       /* NULL where the solution is known only at the checkpoints */
    double first_checkpoint; /* spaces the checkpoints geometrically from here; 0: evenly */
    const double *reference; /* the states at the checkpoints, case after case */
    double reference_error;  /* its estimated error, in the problem's error measure */
    int checkpoints;         /* in each interval, the last at its end; 0: RS_CHECKPOINTS */
    int measured;            /* the error covers this many first components; 0: all */

    bool stiff;          /* tables that advance y explicitly skip it */
    bool validation;     /* nothing that we bundle may be ranked or trained on it */
    bool carries_step;   /* an interval starts with the step size that the last one proposed */
    bool kpp_controller; /* the controller to use unless the caller picks one */

    rs_precise_function precise_f, precise_exact;
    pthread_mutex_t *lock; /* held throughout a run, if the functions are not thread-safe */
} rs_test_problem;

int rs_case_count(const rs_test_problem *test);
int rs_interval_count(const rs_test_problem *test);
double rs_interval_end(const rs_test_problem *test, int interval);

/* The data to pass to the problem's functions. */
void *rs_case_data(const rs_test_problem *test, int case_index, int interval);

/* Contexts with `data` for every case and interval. Release them with free. */
rs_case_context *rs_new_contexts(const rs_test_problem *test, void *data);

void rs_case_start(double *y, const rs_test_problem *test, int case_index);

/* The start of the first case. */
void rs_initial_state(double *y, const rs_test_problem *test);

/* Checkpoints are counted through all the intervals. The last one is t_end. */
int rs_checkpoint_count(const rs_test_problem *test);
double rs_checkpoint(const rs_test_problem *test, int index);
const double *rs_reference_state(const rs_test_problem *test, int case_index, int checkpoint);

double rs_component_scale(const rs_test_problem *test, int component);
double rs_absolute_tolerance(const rs_test_problem *test, int component, double relative);

/* The mean square over components of (y - truth) / (scale + |truth|). */
double rs_squared_error(const rs_test_problem *test, const double *y, const double *truth);

/* Whether the start itself meets the tightest tolerance at every checkpoint, by a wide margin. */
bool rs_problem_at_rest(const rs_test_problem *test);

/* Brackets every use of the problem's functions where threads share it. */
void rs_problem_lock(const rs_test_problem *test);
void rs_problem_unlock(const rs_test_problem *test);

#endif
