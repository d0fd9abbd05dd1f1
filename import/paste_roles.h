/* Deciding which array of a pasted table is which, by name, shape and value. */
#ifndef RS_IMPORT_PASTE_ROLES_H
#define RS_IMPORT_PASTE_ROLES_H

#include "import/paste_items.h"

enum { RS_PAPER_DENSE_ROWS = 4 };

/* Each item is NULL if the file has none. */
typedef struct {
    rs_form form;
    int stages;
    rs_item *part[RS_PART_COUNT]; /* in the classical form, RS_PART_DIAGONAL is gamma given apart */
    bool other_embedded; /* the embedded item holds differences for weights, or the reverse */
    rs_item *powers;
    rs_item *dense_rows[RS_PAPER_DENSE_ROWS];
} rs_roles;

/* Fails where the file is ambiguous or an array is missing, naming what would settle it. */
rs_status rs_assign_roles(rs_roles *roles, rs_assembly *assembly);

/* Fills every part of the table that the builder has started. */
rs_status rs_place_parts(rs_assembly *assembly, const rs_roles *roles);

/* The weights may be left out only where the file has the shape of RODAS. Returns the rows of a
 * that it gives, or 0. */
int rs_rodas_rows(const rs_roles *roles);

#endif
