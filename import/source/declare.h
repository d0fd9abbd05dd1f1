/* Declarations: a variable's type and extents shape its initial value. */
#ifndef RS_IMPORT_SOURCE_DECLARE_H
#define RS_IMPORT_SOURCE_DECLARE_H

#include "import/source/builtin.h"
#include "import/source/types.h"

/* A DECLARE node. One without a name makes a value and returns it. */
const rs_item *rs_evaluate_declaration(rs_machine *m, const rs_syntax *node);

/* A value of a type from a constructor's arguments, or NULL if that is not understood. */
const rs_item *rs_construct(rs_machine *m, const rs_type *type, rs_arguments *a);

/* A value as it is after a cast to the type. */
const rs_item *rs_cast(rs_machine *m, const rs_type *type, const rs_item *value, rs_place place);

/* The value that a variable of the type has when `value` initialises it. `value` may be NULL. */
const rs_item *rs_initial_value(rs_machine *m, const rs_type *type, const rs_item *value,
                                bool zeroed, rs_place place);

/* The class or namespace that an owner's node names. It is made if the file does not define it. */
rs_object *rs_owner_of(rs_machine *m, const rs_syntax *owner);

/* The class of a CLASS node, or a namespace named like any other node, made in the current scope
 * unless the node reopens one. */
rs_object *rs_open_class(rs_machine *m, const rs_syntax *node);

#endif
