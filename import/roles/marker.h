/* The comment line that states what a file's arrays cannot:
 *
 *     # rowsmith: scheme=row form=transformed order=4 embedded_order=3
 */
#ifndef RS_IMPORT_ROLES_MARKER_H
#define RS_IMPORT_ROLES_MARKER_H

#include "tableau/tableau.h"

/* Whatever the line leaves out is zero or NULL. */
typedef struct {
    int line;
    rs_scheme scheme;
    bool pair; /* it states ark, which makes `scheme` rk */
    rs_form form;
    int stages, digits;
    rs_claims claims;
    bool computed[RS_PART_COUNT];  /* row sums made from the entries, which are no evidence of their
                                      own */
    char *prefix;                  /* of the arrays' names */
    char *name, *source, *command; /* from comment lines such as name: "..." that follow it */
} rs_marker;

/* Reads the first such line, if there is one. Call rs_marker_clear whether or not it succeeds. */
rs_status rs_marker_read(rs_marker *marker, const char *text, const char *origin, rs_error *error);
void rs_marker_clear(rs_marker *marker);

#endif
