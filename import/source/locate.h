/* The cell that a name, member, element or pointer refers to. */
#ifndef RS_IMPORT_SOURCE_LOCATE_H
#define RS_IMPORT_SOURCE_LOCATE_H

#include "import/source/subscripts.h"

/* For reading. Any other expression is evaluated into a temporary. */
rs_reference rs_locate_node(rs_machine *m, const rs_syntax *node);

/* For assigning `value`: what is missing on the way is made. */
rs_reference rs_locate_target(rs_machine *m, const rs_syntax *node, const rs_item *value);

/* The member of something already located, for reading. */
rs_reference rs_locate_member(rs_machine *m, const rs_reference *base, const rs_syntax *node);

const rs_item *rs_fetch(rs_machine *m, const rs_reference *reference, rs_place place);

/* A reference through which the cell can be changed. */
const rs_item *rs_pointer_to(rs_machine *m, rs_cell *cell, rs_place place);

/* All numbers of a C array of several dimensions in a row, as a pointer to the first sees them. */
const rs_item *rs_flat_view(rs_machine *m, const rs_item *array);

/* C's &x. */
const rs_item *rs_address_of(rs_machine *m, const rs_syntax *node);

/* The key that a value is in a dictionary, or NULL. */
const char *rs_key_of(rs_machine *m, const rs_item *item);

#endif
