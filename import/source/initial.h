/* New values of a type: from an initialiser, a constructor's arguments or a cast. */
#ifndef RS_IMPORT_SOURCE_INITIAL_H
#define RS_IMPORT_SOURCE_INITIAL_H

#include "import/source/builtin.h"
#include "import/source/types.h"

/* A value of a type from a constructor's arguments, or NULL if that is not understood. */
const rs_item *rs_construct(rs_machine *m, const rs_type *type, rs_arguments *a);

/* A value as it is after a cast to the type. */
const rs_item *rs_cast(rs_machine *m, const rs_type *type, const rs_item *value, rs_place place);

/* The value that a variable of the type has when `value` initialises it. `value` may be NULL. */
const rs_item *rs_initial_value(rs_machine *m, const rs_type *type, const rs_item *value,
                                bool zeroed, rs_place place);

/* An object of the type's class, from the items in braces or, if `value` is NULL, from none. */
const rs_item *rs_instance_from(rs_machine *m, const rs_type *type, const rs_item *value,
                                rs_place place);

/* Marks the arrays and records in `item` that were made since `serial`. `depth` starts at 0. */
void rs_make_constant(rs_machine *m, const rs_item *item, int serial, int depth);

#endif
