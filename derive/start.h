/* One start of a search: from random numbers to a refined table, or to the reason for none. */
#ifndef RS_DERIVE_START_H
#define RS_DERIVE_START_H

#include "derive/objective.h"

/* How far a start got. Checkpoint files hold the names. */
typedef enum {
    RS_START_UNSOLVED,
    RS_START_NO_DENSE_OUTPUT,
    RS_START_OUT_OF_BOUNDS, /* tuning did not bring it within the recipe's bounds */
    RS_START_UNREFINED,
    RS_START_REJECTED, /* refined, but the check or the race found it short of the recipe */
    RS_START_FOUND,
    RS_START_OUTCOMES
} rs_outcome;

const char *rs_outcome_name(rs_outcome outcome);

typedef struct {
    int number;
    rs_outcome outcome;
    double residual;     /* where a failed start ended */
    char *reason;        /* the key of a broken bound, why a table was rejected, or NULL; owned */
    double excess;       /* by how much that bound was broken */
    bool gamma_released; /* a gamma typed as a decimal moved to the number that it stands for */
    int iterations;
    double score; /* of a table found: lower is better */
    rs_tableau *table;
} rs_start;

/* A recipe's designs with the workspace of one thread. */
typedef struct {
    int phases; /* RS_PHASE_FREE_GAMMA is built only for a gamma that may be rounded */
    rs_design designs[RS_PHASE_COUNT];
    rs_objective *plain[RS_PHASE_COUNT], *tuned[RS_PHASE_DENSE + 1];
    rs_objective *bounded[RS_PHASE_DENSE + 1]; /* with shortcuts, if the abscissae have bounds */
    rs_minimiser *solver;
    bool shortcuts;
    rs_solve_options options;
    rs_phase last_phase; /* where the latest solve ended, with its unknowns */
    double *last_point;
} rs_search_workspace;

/* `cancelled` may be NULL. A start that it cuts short has no meaning. */
void rs_search_workspace_init(rs_search_workspace *workspace, const rs_recipe *recipe,
                              rs_solver_kind solver, bool (*cancelled)(const void *context),
                              const void *context);
void rs_search_workspace_clear(rs_search_workspace *workspace);

/* The result depends only on the recipe and these arguments. A refined table comes back as
 * RS_START_FOUND, not yet checked. */
rs_start rs_run_start(rs_search_workspace *workspace, int seed, int number, int digits);

#endif
