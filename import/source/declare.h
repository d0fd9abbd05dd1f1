/* Declarations: a variable's type and extents shape its initial value. */
#ifndef RS_IMPORT_SOURCE_DECLARE_H
#define RS_IMPORT_SOURCE_DECLARE_H

#include "import/source/initial.h"

/* A DECLARE node. One without a name makes a value and returns it. */
const rs_item *rs_evaluate_declaration(rs_machine *m, const rs_syntax *node);

/* The class or namespace that an owner's node names. It is made if the file does not define it. */
rs_object *rs_owner_of(rs_machine *m, const rs_syntax *owner);

/* The class of a CLASS node, or a namespace named like any other node, made in the current scope
 * unless the node reopens one. */
rs_object *rs_open_class(rs_machine *m, const rs_syntax *node);

#endif
