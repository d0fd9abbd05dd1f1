/* Branches. An arm whose condition is unknown is evaluated and taken back; afterwards what the arms
 * disagree on is unknown, and the arm is noted for a run of its own. */
#ifndef RS_IMPORT_SOURCE_BRANCH_H
#define RS_IMPORT_SOURCE_BRANCH_H

#include "import/source/machine.h"

const rs_item *rs_evaluate_branch(rs_machine *m, const rs_syntax *node);
const rs_item *rs_evaluate_try(rs_machine *m, const rs_syntax *node);

/* && and ||. */
const rs_item *rs_evaluate_logical(rs_machine *m, const rs_syntax *node);

/* The truth of a value as a condition. */
rs_truth rs_condition_truth(const rs_machine *m, const rs_item *item);

/* Whether `name` chooses between arms somewhere in `node`. */
bool rs_is_selector(const rs_syntax *node, const char *name);

#endif
