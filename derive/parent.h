/* A recipe that starts from a table: it designs a new embedded method or new dense output, and its
 * parent keeps all else. */
#ifndef RS_DERIVE_PARENT_H
#define RS_DERIVE_PARENT_H

#include "derive/recipe.h"
#include "derive/unknowns.h"

/* Loads the table, by a path from the recipe's folder or by its name, and gives the recipe its
 * scheme, stages and structure. `which` picks a table of a file that holds several, or is NULL. */
rs_status rs_parent_load(rs_recipe *recipe, const char *name, const char *which,
                         bool new_dense_output, rs_error *error);

/* Once the other keys are read: holds them against the parent, and fills in its orders and the
 * default tuning. */
rs_status rs_parent_complete(rs_recipe *recipe, rs_error *error);

/* 0 if there is no parent. */
uint64_t rs_parent_fingerprint(const rs_parent *parent);

void rs_parent_fix_entries(rs_unknowns *unknowns, const rs_recipe *recipe);

/* Whether the first extra stage should evaluate f at the end of the step, which costs nothing,
 * since the next step needs that too. */
bool rs_parent_wants_end_stage(const rs_recipe *recipe);

#endif
