/* What a function keeps from where it is defined, and from one call to the next. */
#ifndef RS_IMPORT_SOURCE_CAPTURES_H
#define RS_IMPORT_SOURCE_CAPTURES_H

#include "import/source/machine.h"

/* Gives a new function the variables that it captures, and in Python its default arguments. */
void rs_capture(rs_machine *m, rs_item *function);

/* `node` gives the static variable `name` its initial value. If an earlier call or iteration may
 * have changed the variable since, returns the unknown that it holds instead; else NULL. */
const rs_item *rs_changed_static(rs_machine *m, const rs_syntax *node, const char *name);

#endif
