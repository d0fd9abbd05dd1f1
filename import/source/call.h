/* Calls: to the file's own functions, to a library's, and to what cannot be followed. */
#ifndef RS_IMPORT_SOURCE_CALL_H
#define RS_IMPORT_SOURCE_CALL_H

#include "import/source/builtin.h"

/* A CALL node, which in some languages may be an element of an array. */
const rs_item *rs_evaluate_call(rs_machine *m, const rs_syntax *node);

/* A MEMBER node, which may be a property such as A.T or b.length. */
const rs_item *rs_evaluate_member(rs_machine *m, const rs_syntax *node);

/* The machine's `apply`. */
const rs_item *rs_apply(rs_machine *m, const rs_item *item, rs_arguments *a);

#endif
