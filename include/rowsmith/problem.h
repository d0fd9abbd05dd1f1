/* Your own problem for `race`, `order`, `report` and `tune`: a shared object that defines
 * rowsmith_problem. It needs this header only, and does not link with the library. */
#ifndef ROWSMITH_PROBLEM_H
#define ROWSMITH_PROBLEM_H

#include "rowsmith/solver.h"

#ifdef __cplusplus
extern "C" {
#endif

#define RS_PLUGIN_VERSION 1

/* The `data` argument of f and of its derivatives points to one of these. */
typedef struct {
    int case_index, interval; /* from 0 */
    void *data;               /* the plug-in's own */
} rs_case_context;

/* M y' = f(t, y). Zero is the default of every member. The arrays must outlive the call. */
typedef struct {
    int version;      /* RS_PLUGIN_VERSION; required */
    int size;         /* of y; required */
    const char *name; /* NULL: the file's name */

    rs_function f;               /* required */
    rs_function jacobian;        /* df/dy, into zeros; NULL: differences */
    rs_function time_derivative; /* df/dt; NULL: differences */
    void *data;                  /* passed on in rs_case_context */
    int autonomous;              /* within an interval, f does not depend on t */
    int thread_safe;             /* several threads may call the functions at once */

    /* Matrices are dense or banded as in rs_problem. If `nonzeros` is set, `jacobian` instead
     * fills a list: value k is the entry in rows[k] and columns[k], which count from 0. */
    int banded, lower, upper, nonzeros;
    const int *rows, *columns;
    const double *mass; /* constant; dense unless `banded`; NULL: the identity */

    int cases, intervals; /* 0 means 1 */
    const double *starts; /* `size` initial values for each case in turn; required */
    const double *times;  /* intervals + 1 rising times, at which the solver restarts; required */

    double loosest_tolerance, tightest_tolerance; /* relative; 0: 1e-2 and 1e-8 */
    const double *absolute_tolerances;            /* one a component; NULL: relative x scale */
    const double *scales; /* one a component: smaller values count by absolute error; NULL: 1 */
    double first_step;    /* 0: estimated */
    int controller;       /* the rs_controller_kind to use unless the user picks one */
    int carries_step;     /* an interval starts with the step size that the last one proposed */

    const double *first_steps; /* one a case, in place of `first_step` */
    /* Non-zero if the cases are the grid cells of one model. Each one's error is then taken at its
     * end alone, errors are averaged, costs are summed, and the worst cells are reported. */
    size_t cells;
    const int *sites; /* a number for each cell; `tune` validates on whole sites. NULL: its own */

    /* For IMEX pairs: two terms that add up to f, of which a pair takes the second explicitly.
     * `stiff_jacobian` has the storage of `jacobian`; NULL: differences. */
    rs_function stiff_f, explicit_f, stiff_jacobian;
    size_t reserved[2];
} rs_plugin;

/* The entry point, which the plug-in defines. It fills the zeroed struct and returns 0, or returns
 * anything else if it cannot. */
RS_API int rowsmith_problem(rs_plugin *plugin);

#ifdef __cplusplus
}
#endif
#endif
