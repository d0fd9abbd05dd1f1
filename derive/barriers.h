/* Theorems that rule a recipe out. */
#ifndef RS_DERIVE_BARRIERS_H
#define RS_DERIVE_BARRIERS_H

#include "derive/recipe.h"

/* A sentence on why no method meets the recipe, for the caller to free, or NULL if none of the
 * known barriers applies. */
char *rs_order_barrier(const rs_recipe *recipe);

#endif
