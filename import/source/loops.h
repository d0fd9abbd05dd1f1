/* Loops. One whose course is known is followed. Of any other the body is evaluated with an unknown
 * counter until no more values become unknown. */
#ifndef RS_IMPORT_SOURCE_LOOPS_H
#define RS_IMPORT_SOURCE_LOOPS_H

#include "import/source/machine.h"

const rs_item *rs_evaluate_while(rs_machine *m, const rs_syntax *node);
const rs_item *rs_evaluate_for(rs_machine *m, const rs_syntax *node);

#endif
