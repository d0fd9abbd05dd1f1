/* The test problems, and solvers set up for them. */
#ifndef RS_PROBLEMS_PROBLEMS_H
#define RS_PROBLEMS_PROBLEMS_H

#include "integrator/solver.h"

typedef enum {
    RS_PROBLEM_INDEX1, /* the paper's two order tests come first */
    RS_PROBLEM_PROTHERO,
    RS_PROBLEM_PARABOLIC,
    RS_PROBLEM_HYPERBOLIC,
    RS_PROBLEM_PENDULUM5,
    RS_PROBLEM_PENDULUM,
    RS_PROBLEM_HIRES,
    RS_PROBLEM_ROBERTSON,
    RS_PROBLEM_VANDERPOL,
    RS_PROBLEM_OREGONATOR,
    RS_PROBLEM_STIFF_PROTHERO,
    RS_PROBLEM_INDEX2,
    RS_PROBLEM_COUNT
} rs_problem_id;

enum { RS_ORDER_PROBLEMS = 2, RS_CHECKPOINTS = 24 };

typedef struct {
    const char *name, *title;
    rs_problem problem;
    rs_function ode; /* for rk tables: the differential part, with the algebraic part solved */
    bool stiff;
    double t_start, t_end;
    double scale;            /* absolute tolerance over relative tolerance */
    rs_function exact;       /* NULL where the solution is known only at the checkpoints */
    const double *initial;   /* if there is no exact solution */
    double first_checkpoint; /* spaces them geometrically from here; 0: evenly */
    double least_tolerance;  /* that round-off lets a method meet; 0: any in the race */
    rs_precise_function precise_f, precise_exact;
} rs_test_problem;

extern const rs_test_problem rs_test_problems[RS_PROBLEM_COUNT];

/* For a problem with no exact solution: RS_CHECKPOINTS states, computed in MPFR. */
extern const double *const rs_references[RS_PROBLEM_COUNT];

/* The last one is t_end. */
double rs_checkpoint(const rs_test_problem *test, int index);

/* Looks among the first `count` problems. */
rs_status rs_find_problem(rs_problem_id *id, const char *name, int count, rs_error *error);

/* Sets the bit 1 << id for each name in a list with commas, which may be NULL. */
rs_status rs_find_problems(unsigned *chosen, const char *list, rs_error *error);

void rs_initial_state(double *y, const rs_test_problem *test);

/* A solver at the problem's start: in double if `digits` is 0, else in MPFR. A `tolerance` of 0
 * suits fixed steps. An rk table gets the ODE form where there is one. */
rs_status rs_test_solver(rs_solver **solver, const rs_method *method, const rs_test_problem *test,
                         double tolerance, int digits, rs_error *error);

/* Sets the largest error of a component against the exact solution, at the solver's time or at an
 * earlier `t` through dense output, in the solver's arithmetic. */
rs_status rs_exact_error(double *largest, rs_solver *solver, const rs_test_problem *test, double t,
                         int digits, rs_error *error);

#endif
