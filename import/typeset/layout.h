/* Tables set out in rows and columns: Butcher's layout, spreadsheets, and lists of names and
 * values. */
#ifndef RS_IMPORT_TYPESET_LAYOUT_H
#define RS_IMPORT_TYPESET_LAYOUT_H

#include "base/status.h"
#include "base/text.h"

typedef struct {
    rs_text assignments; /* each on the line that it came from */
    char *title;         /* or NULL */
} rs_layout_table;

typedef struct rs_layout_tables {
    rs_layout_table *items;
    int count;
} rs_layout_tables;

/* Writes the cells as assignments. Call rs_layout_tables_clear whether or not it succeeds. */
rs_status rs_layout_to_assignments(rs_layout_tables *tables, const char *text, const char *origin,
                                   rs_error *error);
void rs_layout_tables_clear(rs_layout_tables *tables);

#endif
