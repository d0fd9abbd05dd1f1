/* A table's packed coefficients in double: reading them, running them, sampling their stability. */
#ifndef RS_DERIVE_TUNE_COEFFICIENTS_H
#define RS_DERIVE_TUNE_COEFFICIENTS_H

#include "derive/recipe.h"
#include "rowsmith/integrate.h"

/* The table has one gamma and a strictly triangular A. Stages that it lacks are zeros, and those
 * beyond the packing's are left out. The caller frees the result. */
double *rs_coefficients_of_table(const rs_tableau *table, rs_packing packing);

/* The method of the recipe's stages, without dense output. NULL if it cannot be run. */
rs_method *rs_coefficients_method(const double *coefficients, rs_packing packing,
                                  const rs_recipe *recipe);

/* Whether |R| <= 1 at sample points of the ray `degrees` from the negative real axis. Not a proof.
 */
bool rs_coefficients_seem_stable(const double *coefficients, rs_packing packing, int weight,
                                 int degrees);

#endif
