/* The value of any node, and the evaluators of each kind of node. */
#ifndef RS_IMPORT_SOURCE_EVALUATE_H
#define RS_IMPORT_SOURCE_EVALUATE_H

#include "import/source/builtin.h"

/* Never NULL. Once the machine has halted, nothing is evaluated. */
const rs_item *rs_evaluate(rs_machine *m, const rs_syntax *node);

const rs_item *rs_evaluate_number(rs_machine *m, const rs_syntax *node);
const rs_item *rs_evaluate_list(rs_machine *m, const rs_syntax *node);
const rs_item *rs_evaluate_matrix(rs_machine *m, const rs_syntax *node);
const rs_item *rs_evaluate_repeat(rs_machine *m, const rs_syntax *node);
const rs_item *rs_evaluate_comprehension(rs_machine *m, const rs_syntax *node);

/* The children of `node` from `first` on as a plain list, as in Julia's T[1, 2]. */
const rs_item *rs_list_of(rs_machine *m, const rs_syntax *node, int first);

/* Fortran's DATA. */
const rs_item *rs_evaluate_data(rs_machine *m, const rs_syntax *node);

/* A CALL node, which in some languages may be an element of an array. */
const rs_item *rs_evaluate_call(rs_machine *m, const rs_syntax *node);

/* A MEMBER node, which may be a property such as A.T or b.length. */
const rs_item *rs_evaluate_member(rs_machine *m, const rs_syntax *node);

/* The machine's `apply`. */
const rs_item *rs_apply(rs_machine *m, const rs_item *item, rs_arguments *a);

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

const rs_item *rs_evaluate_while(rs_machine *m, const rs_syntax *node);
const rs_item *rs_evaluate_for(rs_machine *m, const rs_syntax *node);

/* A DECLARE node, also of ALLOCATE or ASSOCIATE. */
const rs_item *rs_evaluate_fortran_declaration(rs_machine *m, const rs_syntax *node);

const rs_item *rs_evaluate_branch(rs_machine *m, const rs_syntax *node);
const rs_item *rs_evaluate_try(rs_machine *m, const rs_syntax *node);

/* && and ||. */
const rs_item *rs_evaluate_logical(rs_machine *m, const rs_syntax *node);

/* The truth of a value as a condition. */
rs_truth rs_condition_truth(const rs_machine *m, const rs_item *item);

/* Whether `name` chooses between arms somewhere in `node`. */
bool rs_is_selector(const rs_syntax *node, const char *name);

#endif
