/* Deciding which array of a pasted table is which, by name, shape and value. */
#ifndef RS_TABLEAU_PASTE_ROLES_H
#define RS_TABLEAU_PASTE_ROLES_H

#include "tableau/paste_assemble.h"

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

/* The last item under that word, whatever its shape, or NULL. */
rs_item *rs_find_item(const rs_assembly *assembly, rs_word word);

#endif
