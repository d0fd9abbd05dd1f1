/* Which tables other projects' solvers can run without a change to their code. The limits are those
 * of each solver's source in August 2026. */
#ifndef RS_CHECK_FITS_H
#define RS_CHECK_FITS_H

#include "tableau/tableau.h"

typedef enum {
    RS_HOST_KPP,
    RS_HOST_MICM,
    RS_HOST_PETSC,
    RS_HOST_ODEINT,
    RS_HOST_OPENFOAM,
    RS_HOST_JULIA,
    RS_HOST_COUNT
} rs_host;

enum { RS_RODAS_STAGES = 6 };

/* What a solver asks of a table of one scheme.
 *
 * The RODAS shape is, with B = alpha + gamma and indices from 1: exactly six stages, b = row 6 of
 * B, bhat = row 6 of alpha = row 5 of B, and row 5 of alpha sums to 1. So both methods are stiffly
 * accurate, and the last stage is the error estimate. */
typedef struct {
    int most_stages;        /* 0 if we know no way to give the solver a table of the scheme */
    int most_dense_rows;    /* 0 if it never uses a table's dense output, which may then be any */
    bool constant_diagonal; /* one non-zero gamma in every stage */
    bool needs_estimate;    /* there must be an embedded method */
    bool rodas_shape;
    bool keeps_first_matrix;  /* one non-zero gamma, unless the first stage alone is explicit */
    bool solves_later_stages; /* a table that is not explicit is diagonally implicit from stage 2 */
    bool explicit_only;
} rs_host_limits;

/* The key of recipes and reports, such as "petsc", and the name for a sentence. */
const char *rs_host_name(rs_host host);
const char *rs_host_title(rs_host host);

/* RS_BAD_INPUT, with a list of the names, if there is no such solver. */
rs_status rs_host_named(rs_host *host, const char *name, rs_error *error);

rs_host_limits rs_host_limits_for(rs_host host, rs_scheme scheme);

/* From the hardest to remove to the easiest. The last two need only longer arrays or a longer
 * formula in the solver. */
typedef enum {
    RS_FITS,
    RS_MISFIT_SCHEME,
    RS_MISFIT_DIAGONAL,
    RS_MISFIT_ESTIMATE,
    RS_MISFIT_SHAPE,
    RS_MISFIT_STAGES,
    RS_MISFIT_DENSE_ROWS
} rs_misfit;

typedef struct {
    rs_misfit misfit; /* the first that applies */
    char reason[200]; /* a clause such as "KPP holds 6 stages, and this table has 8", or empty */
} rs_fit;

/* A verdict with its reason, also for targets that are not among these solvers. */
RS_PRINTF(2) rs_fit rs_misfit_because(rs_misfit misfit, const char *format, ...);

/* Whether an rk table, or the implicit table of a pair, is lower triangular. */
rs_fit rs_triangle_fit(const rs_tableau *table, const char *title);

/* Judges the table's shape, not its orders. Its entries are good for `digits` digits, or exact if
 * that is 0; the RODAS shape must hold to all but three of those digits or of a double's. */
rs_fit rs_fit_of(const rs_tableau *table, int digits, rs_host host);

#endif
