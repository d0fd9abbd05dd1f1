/* Sequences of statements with their jumps and bounds, and the statements that define names. */
#ifndef RS_IMPORT_SOURCE_STATEMENTS_H
#define RS_IMPORT_SOURCE_STATEMENTS_H

#include "import/source/machine.h"

const rs_item *rs_evaluate_sequence(rs_machine *m, const rs_syntax *node);
const rs_item *rs_evaluate_block(rs_machine *m, const rs_syntax *node);
const rs_item *rs_evaluate_jump(rs_machine *m, const rs_syntax *node);
const rs_item *rs_evaluate_function(rs_machine *m, const rs_syntax *node);
const rs_item *rs_evaluate_class(rs_machine *m, const rs_syntax *node);
const rs_item *rs_evaluate_alias(rs_machine *m, const rs_syntax *node);
const rs_item *rs_evaluate_global(rs_machine *m, const rs_syntax *node);
const rs_item *rs_evaluate_opaque(rs_machine *m, const rs_syntax *node);

/* Evaluates a node within a bound on steps. Past the bound, what it may change becomes unknown. */
const rs_item *rs_evaluate_bounded(rs_machine *m, const rs_syntax *node);

#endif
