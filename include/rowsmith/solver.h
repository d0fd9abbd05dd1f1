/* Solving M y' = f(t, y) with a table's method.
 *
 * Zero each struct before filling it: zero is always the default, and `reserved` is room for
 * later members. A method may be shared between threads; a solver belongs to one at a time. */
#ifndef ROWSMITH_SOLVER_H
#define ROWSMITH_SOLVER_H

#include "rowsmith/tableau.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A table of any scheme, prepared for stepping. */
typedef struct rs_method rs_method;

/* A table as an emitted C header holds it. Matrices are row-major with `stages` columns. */
typedef struct rs_method_arrays {
    rs_scheme scheme;
    rs_form form;
    int stages, dense_rows;
    int order, embedded_order; /* 0: found from the order conditions */
    /*                           classical          transformed */
    double gamma;             /* unused             gamma       */
    const double *stage;      /* alpha              a           */
    const double *coupling;   /* gamma; NULL for rk c           */
    const double *weights;    /* b                  m           */
    const double *embedded;   /* bhat, or NULL      e, or NULL  */
    const double *dense;      /* dense, or NULL     h, or NULL  */
    const double *alpha_sums; /* row sums of A and of Gamma, used as given; NULL: computed */
    const double *gamma_sums;
    /* For scheme ark: an rk table. The arrays above are then those of the explicit table. */
    const struct rs_method_arrays *implicit_table;
    size_t reserved[3];
} rs_method_arrays;

/* Both copy what they need. */
RS_API rs_status rs_method_from_table(rs_method **method, const rs_tableau *table, rs_error *error);
RS_API rs_status rs_method_from_arrays(rs_method **method, const rs_method_arrays *arrays,
                                       rs_error *error);

/* Safe on NULL. */
RS_API void rs_method_free(rs_method *method);

/* Orders of convergence; 0 is not tested. */
typedef struct {
    int ode, embedded_ode; /* on the Prothero-Robinson equation */
    int dae, embedded_dae; /* on an index-1 DAE */
    int dense;             /* of dense output, on each of the two that is tested */
    int reserved[3];
} rs_expected_orders;

/* Fills `out`. Returns 0, or anything else to stop the solver with RS_INTERRUPTED. */
typedef int (*rs_function)(double t, const double *y, double *out, void *data);

/* The places of a sparse Jacobian, with the pivot order for them. Make it once: any number of
 * solvers and threads may share it, and it must outlive them. */
typedef struct rs_sparsity rs_sparsity;

/* Value k of the Jacobian lies in rows[k] and columns[k], which count from 0 and are copied. Values
 * at the same place add up. */
RS_API rs_status rs_sparsity_new(rs_sparsity **sparsity, int size, int nonzeros, const int *rows,
                                 const int *columns, rs_error *error);

/* Safe on NULL. */
RS_API void rs_sparsity_free(rs_sparsity *sparsity);

/* Matrices are column-major, as in LAPACK. With indices from 0, entry (i, j) is at [i + j * size],
 * or if `banded` at [upper + i - j + j * (lower + upper + 1)]. */
typedef struct {
    int size;
    rs_function f;
    rs_function jacobian;        /* df/dy, into zeros; NULL: differences */
    rs_function time_derivative; /* df/dt; NULL: differences */
    void *data;                  /* passed to all the functions */
    int autonomous;              /* f does not depend on t */
    int algebraic;               /* without `mass`: M is I, but 0 in this many last rows */
    const double *mass;       /* constant, and may be singular; diagonal if a stage is explicit */
    int banded, lower, upper; /* the numbers of diagonals below and above the main one */
    const rs_sparsity *sparsity; /* `jacobian` fills a list of values at these places instead */
    rs_function explicit_f;      /* for an IMEX pair: M y' = f + explicit_f; NULL: 0 */
    size_t reserved[6];
} rs_problem;

/* How the next step's size is chosen: by our rules, or by those of KPP's Rosenbrock integrator. */
typedef enum { RS_CONTROLLER_ROWSMITH = 0, RS_CONTROLLER_KPP } rs_controller_kind;

/* When a step must also keep the error of its dense output within the tolerances. */
typedef enum {
    RS_DENSE_CONTROL_ONCE_USED = 0, /* from the first call of rs_solver_interpolate on */
    RS_DENSE_CONTROL_ALWAYS,
    RS_DENSE_CONTROL_NEVER
} rs_dense_control;

/* A step is accepted if the root mean square of estimate / (absolute + relative |y|) is <= 1. */
typedef struct {
    double relative_tolerance;         /* 0: 1e-6 */
    double absolute_tolerance;         /* 0: as the relative one */
    const double *absolute_tolerances; /* one for each component instead; INFINITY exempts one */
    double first_step;                 /* 0: estimated */
    double largest_step;               /* 0: no bound */
    long step_limit;                   /* steps tried in one call; 0: 1,000,000 */
    size_t controller;                 /* an rs_controller_kind */
    size_t dense_control;              /* an rs_dense_control */
    size_t reserved[6];
} rs_solver_options;

typedef struct {
    long accepted, rejected;
    long evaluations;            /* of f, for stages and to check dense output */
    long difference_evaluations; /* of f, for df/dy, df/dt and consistent values */
    long jacobians, factorisations;
    long stages; /* computed, in rejected steps and for dense output too; an implicit one at each
                    iteration */
    long solves; /* linear systems solved: mostly one a stage, unless the step is explicit */
    long iterations, convergence_failures; /* of Newton's method, for implicit stages */
    long reserved[2];
} rs_counters;

typedef struct rs_solver rs_solver;

/* Starts at (t, y). If that does not satisfy the algebraic equations, the first controlled step
 * returns RS_INCONSISTENT. The method must outlive the solver; the problem, options (NULL for the
 * defaults) and their arrays are copied. */
RS_API rs_status rs_solver_new(rs_solver **solver, const rs_method *method,
                               const rs_problem *problem, const rs_solver_options *options,
                               double t, const double *y, rs_error *error);

/* Safe on NULL. */
RS_API void rs_solver_free(rs_solver *solver);

/* Starts afresh at (t, y), as after a discontinuity. The counters go on. */
RS_API rs_status rs_solver_restart(rs_solver *solver, double t, const double *y, rs_error *error);

/* The same, but the next step has the size that the controller proposed last: for a model that
 * changes y or the parameters of f between intervals. `y` may be rs_solver_state(solver). */
RS_API rs_status rs_solver_resume(rs_solver *solver, double t, const double *y, rs_error *error);

/* Changes the state so that it satisfies the algebraic equations, and keeps M y: with a diagonal M,
 * only the algebraic variables change. If no such state is found it changes nothing, and returns
 * RS_INCONSISTENT, or RS_SINGULAR if it cannot tell, as at an index above 1. */
RS_API rs_status rs_solver_make_consistent(rs_solver *solver, rs_error *error);

/* One accepted step towards `t_end`, forwards or backwards and never past it; all the steps to
 * it; or `steps` equal steps to it without error control.
 *
 * RS_NOT_FOUND means that Newton's method did not converge on an implicit stage. After that, or
 * RS_SINGULAR, RS_NOT_FINITE, RS_STEP_UNDERFLOW, RS_STEP_LIMIT or RS_INTERRUPTED, time and
 * state are those of the last accepted step, and the solver may be called again. */
RS_API rs_status rs_solver_step(rs_solver *solver, double t_end, rs_error *error);
RS_API rs_status rs_solver_advance(rs_solver *solver, double t_end, rs_error *error);
RS_API rs_status rs_solver_advance_fixed(rs_solver *solver, double t_end, long steps,
                                         rs_error *error);

/* Integrates to the last of `count` times, which run one way from the solver's, and stores the
 * solution at times[k] from states[k * size] on. It uses controlled dense output, or ends a step at
 * each time if the table has none. After a failure, the times up to the solver's are stored. */
RS_API rs_status rs_solver_solve_at(rs_solver *solver, const double *times, size_t count,
                                    double *states, rs_error *error);

/* Dense output at a `t` within the step just accepted. After a controlled step its error is
 * controlled too, in this step and all later ones: see `dense_control`. RS_UNSUPPORTED if the table
 * has no dense weights. */
RS_API rs_status rs_solver_interpolate(rs_solver *solver, double t, double *y, rs_error *error);

/* The pointers stay valid, and current, until the solver is freed. */
RS_API double rs_solver_time(const rs_solver *solver);
RS_API const double *rs_solver_state(const rs_solver *solver);
RS_API const rs_counters *rs_solver_counters(const rs_solver *solver);

#ifdef __cplusplus
}
#endif
#endif
