/* Holding a recipe to the shape that a named solver can run. */
#ifndef RS_DERIVE_RECIPE_FITS_H
#define RS_DERIVE_RECIPE_FITS_H

#include "derive/recipe.h"

/* Adds the solver to the recipe's `fits`, with the ties that its shape needs. RS_BAD_INPUT if there
 * is no such solver, or if the recipe's scheme, stages or dense output rule it out. Afterwards
 * rs_design_validate tells whether those ties contradict the recipe's. */
rs_status rs_recipe_require_fit(rs_recipe *recipe, const char *solver, rs_error *error);

#endif
