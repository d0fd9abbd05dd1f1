/* The recipe of the tables that are like a given one, so that tuning may start from either. */
#ifndef RS_DERIVE_TUNE_TABLE_RECIPE_H
#define RS_DERIVE_TUNE_TABLE_RECIPE_H

#include "derive/recipe.h"

/* Asks for the table's orders, stability, dense output, shared evaluations and tied rows, with
 * gamma free. `structure` adds its simplifying assumptions, short abscissae and zeros of B, without
 * which solutions of high order are singular. RS_FAULT if the table has a fault, and RS_UNSUPPORTED
 * if it is of a kind that cannot be tuned. `origin` names the table in messages. */
rs_status rs_recipe_of_table(rs_recipe **recipe, const rs_tableau *table, const char *origin,
                             bool structure, rs_error *error);

#endif
