/* The rule that decides between the readings of a matrix, and whether the best is a table.
 *
 * A reading meets some number of equations: order conditions up to order 4, and stored row sums.
 * The reading that meets the most is taken. Between equals the names choose, then the shape, and
 * then the order of the layouts. It is a table if it meets
 *
 *     three equations,
 *     or two, and has a table's names,
 *     or one, and has a table's shape,
 *     or none, and has both.
 *
 * Whether the table is sound is left to the check, which knows no names. */
#ifndef RS_IMPORT_ROLES_RULE_H
#define RS_IMPORT_ROLES_RULE_H

#include "import/roles/reading.h"

/* Positive if the rule prefers `a`, and 0 if it leaves that to the order of the layouts. */
int rs_compare_readings(const rs_reading *a, const rs_reading *b);

typedef enum {
    RS_NO_TABLE,
    RS_LOOKS_LIKE_TABLE, /* it is listed, and refused */
    RS_IS_TABLE          /* it is judged, unless it has a problem */
} rs_recognition;

/* `stated` says that the user or the file states that there is a table, as a claimed order does.
 * `partner` is the other table of an IMEX pair, whose equations count too; or NULL. */
rs_recognition rs_recognise_reading(const rs_reading *reading, const rs_reading *partner,
                                    const rs_group *group, bool stated);

/* For a matrix that has no reading: whether weights and nodes of its name stand beside it. */
bool rs_has_vectors_of_table(const rs_file_array *matrix, const rs_group *group);

#endif
