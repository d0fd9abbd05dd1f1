/* The value of any node. */
#ifndef RS_IMPORT_SOURCE_EVALUATE_H
#define RS_IMPORT_SOURCE_EVALUATE_H

#include "import/source/machine.h"

/* Never NULL. Once the machine has halted, nothing is evaluated. */
const rs_item *rs_evaluate(rs_machine *m, const rs_syntax *node);

#endif
