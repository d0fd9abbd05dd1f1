/* The entries of a table as LaTeX formulas. */
#ifndef RS_EMIT_LATEX_NUMBER_H
#define RS_EMIT_LATEX_NUMBER_H

#include "emit/emission.h"

/* Appends an entry: a fraction or a root as the table has it, and anything else with at most
 * `string_digits` digits, to which the emission's digits are then limited. Returns its width in
 * digits. */
int rs_latex_add_entry(rs_text *text, rs_emission *emission, rs_position at);

#endif
