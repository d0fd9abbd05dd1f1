/* The tree equations, and what one step of a solver on them shows.
 *
 * Each rooted tree has a component, whose derivative is the product of its children's components.
 * From t = 0 and y = 0, one step of any one-step method then returns its elementary weights. */
#ifndef ROWSMITH_PROBE_STEP_H
#define ROWSMITH_PROBE_STEP_H

#include <stdbool.h>
#include <stddef.h>

#include "rowsmith/tableau_type.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct rs_probe rs_probe;

/* Zero it and set `order`, `recover` or both. */
typedef struct {
    int order;    /* the highest to test; with `recover`, the order that the table claims */
    bool dae;     /* add the trees of index-1 DAEs */
    bool split;   /* f = fE + fI, for an IMEX solver */
    bool recover; /* instead of the trees, an f that prints its arguments: see rs_probe_recover */
    int reserved[8]; /* leave zero */
} rs_probe_options;

RS_API rs_status rs_probe_create(rs_probe **probe, const rs_probe_options *options,
                                 rs_error *error);

/* Safe on NULL. */
RS_API void rs_probe_free(rs_probe *probe);

/* The number of components. */
RS_API int rs_probe_size(const rs_probe *probe);

/* What a solver printed after its step. Zero it, and set either `path` or `text`. */
typedef struct {
    const char *path; /* a file, or "-" for standard input */
    const char *text; /* numbers with spaces, commas or brackets between them */
    double step;      /* the time of the state, which is within the step for an interpolant; 0: 1 */
    int digits;       /* that the numbers are good for, at most 16; 0: judge by their text */
    int reserved[8];  /* leave zero */
} rs_probe_state;

typedef struct rs_probe_result rs_probe_result;

/* Judges a state of one number for each component. RS_OK also if an order is not reached. The
 * probe must outlive the result. */
RS_API rs_status rs_probe_judge(rs_probe_result **result, const rs_probe *probe,
                                const rs_probe_state *state, rs_error *error);

/* Safe on NULL. */
RS_API void rs_probe_result_free(rs_probe_result *result);

/* Every order is that of the probe. */
RS_API bool rs_probe_passed(const rs_probe_result *result);

/* The order on "ode", "time_dependent", "dae" or another key of the report; -1 if not tested. */
RS_API int rs_probe_order(const rs_probe_result *result, const char *problems);

/* The table of an explicit Runge-Kutta method, from a probe with `recover`. The text holds the
 * lines that f printed, then the state after the step, and then the embedded one if there is one.
 */
RS_API rs_status rs_probe_recover(rs_tableau **table, const rs_probe *probe,
                                  const rs_probe_state *calls, rs_error *error);

#ifdef __cplusplus
}
#endif
#endif
