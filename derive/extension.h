/* The result of a recipe with "from": its parent, refined, with what the recipe designed. */
#ifndef RS_DERIVE_EXTENSION_H
#define RS_DERIVE_EXTENSION_H

#include "base/text.h"
#include "derive/recipe.h"

/* The parent with enough digits for a result of `digits`. `notes` gets a line for each thing that
 * refinement could not keep. */
rs_status rs_parent_refine(rs_tableau **refined, rs_text *notes, const rs_recipe *recipe,
                           int digits, rs_error *error);

/* The parent, in its own form, with what the recipe designed taken from the classical `derived`.
 */
rs_tableau *rs_parent_extend(const rs_recipe *recipe, const rs_tableau *derived, int digits);

/* Each appends to a text: the result's source, and a remark on it for the progress line. */
void rs_parent_describe(rs_text *source, const rs_recipe *recipe);
void rs_parent_remark(rs_text *remark, const rs_recipe *recipe, const rs_tableau *result);

#endif
