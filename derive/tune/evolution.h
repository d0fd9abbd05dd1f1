/* One start of a tuning: CMA-ES in the tangent space of a family, from one of its tables.
 *
 * Each generation is ranked on a few training cases at shifted tolerances, both drawn anew. The
 * result is never a lucky candidate: it is the best of the strategy's means, scored on all the
 * training cases. Everything depends on the settings and the start's number, not on the threads. */
#ifndef RS_DERIVE_TUNE_EVOLUTION_H
#define RS_DERIVE_TUNE_EVOLUTION_H

#include "base/tasks.h"
#include "derive/tune/family.h"
#include "derive/tune/sweep.h"
#include "solvers/cma_es.h"
#include "solvers/tangent.h"

typedef struct {
    rs_family *family;
    const rs_workload *workload;
    rs_task_options tasks;
    int seed, digits;
    int population;   /* 0: by the dimension */
    int batch;        /* cases of each problem in a generation; 0: one, or 100 grid cells */
    double overshoot; /* 0: 1, or the given table's on a case where that is larger */
} rs_evolution_settings;

/* A mean that refined, and that the check confirmed. */
typedef struct {
    rs_tableau *table;
    double score; /* the weighted mean of rs_sweep_score */
    int generation;
} rs_incumbent;

typedef struct {
    const rs_evolution_settings *settings;
    int number, generation, population;
    rs_case_limits *limits; /* for each training case */
    rs_tangent tangent;     /* at the mean */
    rs_cma *cma;            /* NULL if the table cannot move */
    double least_spread, first_score;
    double *best_point;
    rs_incumbent best;
} rs_evolution;

/* False if no table next to this one refines. Call rs_evolution_clear either way. */
bool rs_evolution_init(rs_evolution *evolution, const rs_evolution_settings *settings, int number,
                       const rs_tableau *table);
void rs_evolution_clear(rs_evolution *evolution);

/* Runs one generation, and after every tenth scores the mean. False, with nothing changed, if the
 * tasks were stopped. */
bool rs_evolution_advance(rs_evolution *evolution);

/* The best of the incumbent and the present mean, with a table for the caller to free. It changes
 * nothing, so a search that is stopped and resumed ends as one that ran through. */
rs_incumbent rs_evolution_result(const rs_evolution *evolution);

/* The state as text, for the caller to free, and the way back to it just after rs_evolution_init.
 * False if the text is not a state of this start. */
char *rs_evolution_save(const rs_evolution *evolution);
bool rs_evolution_restore(rs_evolution *evolution, const char *text);

#endif
