/* Selecting the elements of an array that subscripts name, and growing it to have them. */
#ifndef RS_IMPORT_SOURCE_SUBSCRIPTS_H
#define RS_IMPORT_SOURCE_SUBSCRIPTS_H

#include "import/source/machine.h"

/* What can be read or assigned. */
typedef struct {
    rs_cell *cell;
    const char *label;    /* as the program would write it; only set for writing */
    const char *key;      /* the last string used as a subscript */
    bool in_place;        /* `cell` holds a view, and assigning changes the view's elements */
    bool temporary;       /* `cell` is no variable, field or element */
    const rs_item *doubt; /* if set, this is some part of `cell`, and the unknown says why */
} rs_reference;

/* A reference that holds `item` and belongs to nothing. */
rs_reference rs_temporary(rs_machine *m, const rs_item *item);

/* Some part of `cell`, and why it is not known which. */
static inline rs_reference rs_part_of(rs_cell *cell, const char *label, const rs_item *doubt) {
    return (rs_reference){cell, label, .doubt = doubt};
}

/* Applies the subscripts of an INDEX or CALL node to an array. `value` is what will be assigned,
 * or NULL for reading. */
rs_reference rs_select(rs_machine *m, const rs_reference *base, const rs_item *array,
                       const rs_syntax *node, const rs_item *value);

/* Makes the cell hold an array or record that can be assigned in parts, and returns that. If the
 * cell held an unknown, the parts that are not assigned stay unknown. */
const rs_item *rs_make_parts(rs_machine *m, rs_cell *cell, rs_item_kind kind, rs_place place);

/* Lengthens an array to `count` elements, which get its fill. */
void rs_array_grow(rs_machine *m, rs_object *array, int count);

#endif
