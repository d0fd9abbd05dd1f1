/* Numbers, lists, matrices, records and comprehensions as they are written. */
#ifndef RS_IMPORT_SOURCE_LITERALS_H
#define RS_IMPORT_SOURCE_LITERALS_H

#include "import/source/machine.h"

const rs_item *rs_evaluate_number(rs_machine *m, const rs_syntax *node);
const rs_item *rs_evaluate_list(rs_machine *m, const rs_syntax *node);
const rs_item *rs_evaluate_matrix(rs_machine *m, const rs_syntax *node);
const rs_item *rs_evaluate_repeat(rs_machine *m, const rs_syntax *node);
const rs_item *rs_evaluate_comprehension(rs_machine *m, const rs_syntax *node);

/* The children of `node` from `first` on as a plain list, as in Julia's T[1, 2]. */
const rs_item *rs_list_of(rs_machine *m, const rs_syntax *node, int first);

/* Fortran's DATA. */
const rs_item *rs_evaluate_data(rs_machine *m, const rs_syntax *node);

#endif
