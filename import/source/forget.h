/* Making unknown whatever code that is not followed may change. */
#ifndef RS_IMPORT_SOURCE_FORGET_H
#define RS_IMPORT_SOURCE_FORGET_H

#include "import/source/machine.h"

/* Every part of `item` that is not constant becomes `unknown`, and remembers its value. */
void rs_forget_parts(rs_machine *m, const rs_item *item, const rs_item *unknown);

/* The same for a cell's parts, or for the cell itself if it has none. */
void rs_forget_cell(rs_machine *m, rs_cell *cell, const rs_item *unknown);

/* Any one part of `item` may have been given `value`. */
void rs_assign_somewhere(rs_machine *m, const rs_item *item, const rs_item *value,
                         const rs_item *why);

/* Forgets what the code in `node`, and the functions that it names, may change. */
void rs_forget_code(rs_machine *m, const rs_syntax *node, const rs_item *unknown);

/* Forgets what a function's body may change outside itself. */
void rs_forget_function(rs_machine *m, const rs_item *function, const rs_item *unknown);

/* Forgets all variables of the current function, or of the file outside one. */
void rs_forget_variables(rs_machine *m, const rs_item *unknown);

#endif
