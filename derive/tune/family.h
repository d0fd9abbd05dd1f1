/* The tables that tuning moves among: the solutions of a recipe that keep its bounds. A point is a
 * vector of the recipe's unknowns. A family holds workspace, so it belongs to one thread. */
#ifndef RS_DERIVE_TUNE_FAMILY_H
#define RS_DERIVE_TUNE_FAMILY_H

#include "base/random.h"
#include "derive/start.h"
#include "derive/tune/table_recipe.h"
#include "rowsmith/integrate.h"

typedef struct {
    rs_recipe *recipe;
    rs_tableau *table;    /* that the user gave, or NULL if they gave the recipe */
    rs_likeness likeness; /* of the recipe to that table */
    rs_search_workspace workspace;
    rs_objective *conditions, *bounds;
    const rs_least_squares *equations;
    int unknowns;
    bool *affects_step;          /* for each unknown: false if only dense output uses it */
    int angles[RS_WEIGHT_DENSE]; /* of A(angle)-stability to keep, in degrees; 0: none */
} rs_family;

/* Loads a table or a recipe by path or name. `fits` is NULL or a list of solvers with commas, and
 * `cancelled` is for the workspace. Call rs_family_clear whether or not it succeeds. */
rs_status rs_family_init(rs_family *family, const char *name, const char *fits,
                         bool (*cancelled)(const void *context), const void *context,
                         rs_error *error);
void rs_family_clear(rs_family *family);

/* What all the tables share, as a phrase for the caller to free. */
char *rs_family_describe(const rs_family *family);

/* Sets x to the solution next to a table that meets the recipe to its digits. False if none is. */
bool rs_family_point(double *x, rs_family *family, const rs_tableau *table);

/* Moves a solution a little at random, to one that is within the bounds and refines. Published and
 * derived tables often lie where sheets of solutions cross, and have no tangent space. */
bool rs_family_make_regular(double *x, rs_family *family, rs_random *random);

/* Whether a solution keeps the recipe's bounds and, at sample points, its stability. */
bool rs_family_admits(rs_family *family, const double *x);

/* NULL if the point gives no method that can be run. */
rs_method *rs_family_method(const rs_family *family, const double *x);

/* The point refined to a table, or NULL if that fails or the check finds it short of the recipe. */
rs_tableau *rs_family_table(rs_family *family, const double *x, int digits);

#endif
