/* Conditions written as formulas, such as "b . (c * A c) = 1/8" or "W c^2 = 2 c for 2..s".
 * docs/designing.md gives the grammar. */
#ifndef RS_CONDITIONS_FORMULA_H
#define RS_CONDITIONS_FORMULA_H

#include "base/cursor.h"
#include "conditions/program.h"

/* Appends one condition for a dot product, or one for each stage for an equation of vectors.
 * The outcome is in the cursor. */
void rs_require_formula(rs_program *program, rs_cursor *cursor);

/* The same for a formula that may hold tau and the dense weights. It must hold for every tau,
 * unless it ends with "at" and one value. */
void rs_require_dense_formula(rs_program *program, rs_cursor *cursor);

#endif
