/* Nonlinear least squares in double, for any residual callback. */
#ifndef RS_SOLVERS_LEAST_SQUARES_H
#define RS_SOLVERS_LEAST_SQUARES_H

#include <math.h>
#include <stdbool.h>

typedef struct {
    int rows, unknowns;
    int stride;        /* between rows of the Jacobian */
    int diagonal_rows; /* so many first rows each depend only on the unknown of their own number */
    void *context;
    void (*residuals)(void *context, double *residuals, const double *x);
    /* The Jacobian by rows, at the point of the last call to `residuals`. */
    const double *(*jacobian)(void *context);
} rs_least_squares;

typedef struct {
    int max_iterations;
    double tolerance; /* stop at this 2-norm of the residuals */
    double damping;   /* the first lambda */
    /* Give up when `stall_window` iterations shrink the norm by less than `least_gain`. */
    int stall_window;
    double least_gain;
    bool (*cancelled)(const void *context); /* may be NULL */
    const void *cancel_context;
} rs_solve_options;

typedef struct {
    double norm; /* infinite if the residuals are not finite */
    int iterations;
} rs_solve_result;

static inline bool rs_is_cancelled(const rs_solve_options *options) {
    return options->cancelled && options->cancelled(options->cancel_context);
}

/* The factor by which entries far above 1 raise the rounding errors of polynomial residuals. */
static inline double rs_rounding_factor(const double *entries, int count) {
    static const double ordinary = 10;
    double largest = ordinary;
    for (int k = 0; k < count; k++)
        largest = fmax(largest, fabs(entries[k]));
    return pow(largest / ordinary, 2);
}

/* Call once an iteration: whether the solver has stalled. `earlier` starts at the
 * first norm. */
static inline bool rs_has_stalled(const rs_solve_options *options, rs_solve_result now,
                                  double *earlier) {
    if (!options->stall_window || now.iterations % options->stall_window != 0)
        return false;
    const bool stalled = now.norm * options->least_gain > *earlier;
    *earlier = now.norm;
    return stalled;
}

/* Each solver moves x to the best point that it found. */
typedef rs_solve_result rs_minimiser(double *x, const rs_least_squares *problem,
                                     const rs_solve_options *options);

/* Levenberg-Marquardt with minimum-norm steps and geodesic acceleration. */
rs_minimiser rs_solve_lm;

/* The same with longer steps, which chord iterations bring back to the residuals that the linear
 * model predicts. It needs far fewer factorisations in a curved valley. */
rs_minimiser rs_solve_lm_chord;

/* cminpack's lmder, and lmdif, which takes differences instead of the Jacobian. They choose
 * their own damping. */
rs_minimiser rs_solve_lmder, rs_solve_lmdif;

#endif
