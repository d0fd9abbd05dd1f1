/* The recipe of the tables that are like a given one, so that tuning may start from either. */
#ifndef RS_DERIVE_TUNE_TABLE_RECIPE_H
#define RS_DERIVE_TUNE_TABLE_RECIPE_H

#include "derive/recipe.h"

/* How much of the table to keep. Each adds to the one before, and leaves less room to tune. */
typedef enum {
    RS_LIKE_IN_ORDERS,   /* orders, stability, dense output and shared evaluations */
    RS_LIKE_IN_TIES,     /* rows of A and B that equal weights or each other: stiff accuracy */
    RS_LIKE_IN_STRUCTURE /* simplifying assumptions, short abscissae and zeros of B */
} rs_likeness;

/* Gamma is left free. RS_FAULT if the table has a fault, and RS_UNSUPPORTED if it is of a kind that
 * cannot be tuned. `origin` names the table in messages. */
rs_status rs_recipe_of_table(rs_recipe **recipe, const rs_tableau *table, const char *origin,
                             rs_likeness likeness, rs_error *error);

#endif
