/* What one thread of a search needs: a recipe's designs, their objectives, and solver settings. */
#ifndef RS_DERIVE_WORKSPACE_H
#define RS_DERIVE_WORKSPACE_H

#include "derive/graded_guess.h"
#include "derive/minimum.h"

/* A residual norm that is close enough to tune from. */
#define RS_NEAR 1e-6

enum { RS_TUNING_ROUNDS = 4 };

/* Tuning is drawn to points where sheets of the solution set cross, mostly because several factors
 * of a product vanish. There the Jacobian loses rank and no solver converges fast. Holding those
 * unknowns at 0 makes the root regular, and a small random perturbation leads onto one sheet. */
typedef struct {
    double zero_below, perturbation;
} rs_projection;

/* The settings of a start, with shortcuts or without. */
typedef struct {
    int stall_window, tuning_window, projection_window;
    double least_gain, damping;
    double round_lengths[RS_TUNING_ROUNDS]; /* as shares of the recipe's tuning iterations */
    int rounds_before_dense;                /* the dense phase tunes again */
    double worth_refining;                  /* a residual norm */
    int projection_count;
    rs_projection projections[7];
} rs_strategy;

typedef struct {
    rs_recipe recipe; /* shares all but its weights, which the default solver normalises */
    int phases;       /* RS_PHASE_FREE_GAMMA is built only for a gamma that may be rounded */
    rs_design designs[RS_PHASE_COUNT];
    /* Those that a recipe or a solver has no use for are NULL. */
    rs_objective *plain[RS_PHASE_COUNT], *tuned[RS_PHASE_COUNT];
    rs_objective *bounded[RS_PHASE_COUNT]; /* with shortcuts, if the abscissae have bounds */
    rs_minimum *minimum[RS_PHASE_COUNT];
    rs_graded_guess *graded;
    rs_minimiser *solver;
    bool shortcuts;
    bool by_penalties; /* alone, as in every solver but the default */
    const rs_strategy *strategy;
    rs_solve_options options;
    rs_phase last_phase; /* where the latest solve ended, with its unknowns */
    double *last_point;
} rs_search_workspace;

/* `cancelled` may be NULL. A start that it cuts short has no meaning. The workspace
 * must stay where it is, and the recipe must outlive it. */
void rs_search_workspace_init(rs_search_workspace *workspace, const rs_recipe *recipe,
                              rs_solver_kind solver, bool (*cancelled)(const void *context),
                              const void *context);
void rs_search_workspace_clear(rs_search_workspace *workspace);

/* Records where a solve ended, so that a failure can be explained. */
void rs_workspace_note_point(rs_search_workspace *workspace, rs_phase phase, const double *x);

#endif
