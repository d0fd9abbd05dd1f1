/* Tables set out in rows and columns: Butcher's layout, spreadsheets, and lists of names and
 * values. */
#ifndef RS_IMPORT_TYPESET_LAYOUT_H
#define RS_IMPORT_TYPESET_LAYOUT_H

#include "base/status.h"
#include "base/text.h"

typedef struct {
    rs_text assignments; /* each on the line that it came from */
    char *title;         /* or NULL */
    char *failure;       /* if not NULL, why the rows cannot be read, from "origin:line: " on */
    bool evident;        /* the rows are meant as a table, whatever the order conditions say */
} rs_layout_table;

typedef struct rs_layout_tables {
    rs_layout_table *items;
    int count;
    char *hint; /* as a failure: why the first rows that were passed over are no table; or NULL */
} rs_layout_tables;

/* Writes the cells as assignments. A failure in one table leaves the others alone. */
void rs_layout_to_assignments(rs_layout_tables *tables, const char *text, const char *origin);
void rs_layout_tables_clear(rs_layout_tables *tables);

#endif
