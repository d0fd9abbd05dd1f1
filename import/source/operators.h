/* What each language's operators do to numbers, strings, lists and matrices. */
#ifndef RS_IMPORT_SOURCE_OPERATORS_H
#define RS_IMPORT_SOURCE_OPERATORS_H

#include "import/source/grid.h"

/* A BINARY node's operator, but not && or ||. `dotted` asks for it element by element. */
const rs_item *rs_operate(rs_machine *m, const char *symbol, const rs_item *x, const rs_item *y,
                          bool dotted, rs_place place);

/* A function of rs_scalar_function on a number or on each element. */
const rs_item *rs_apply_function(rs_machine *m, const char *name, const rs_item *x, rs_place place);

rs_truth rs_equal(const rs_item *x, const rs_item *y);

const rs_item *rs_transposed(rs_machine *m, const rs_item *x, rs_place place);
const rs_item *rs_matrix_product(rs_machine *m, const rs_item *x, const rs_item *y, rs_place place);
const rs_item *rs_matrix_inverse(rs_machine *m, const rs_item *x, rs_place place);

/* first, first + step, ... up to `stop`. `step` may be NULL. */
const rs_item *rs_range(rs_machine *m, const rs_item *first, const rs_item *stop,
                        const rs_item *step, bool exclusive, rs_place place);

/* What a loop over `item` visits, as an array of rank 1 that shares its cells; or NULL. */
const rs_object *rs_elements(rs_machine *m, const rs_item *item);

#endif
