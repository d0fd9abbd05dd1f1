/* One table that a file gives in several precisions. */
#ifndef RS_TABLEAU_COPIES_H
#define RS_TABLEAU_COPIES_H

#include "tableau/tableau.h"

typedef enum {
    RS_PRECISION_UNSTATED,
    RS_PRECISION_SINGLE,
    RS_PRECISION_DOUBLE,
    RS_PRECISION_LONG,
    RS_PRECISION_QUAD,
    RS_PRECISION_TEXT,
    RS_PRECISION_RATIONAL
} rs_precision;

enum { RS_MOST_COPIES = 8 };

typedef struct {
    rs_tableau *table;
    rs_precision precision; /* as its names state it */
} rs_table_copy;

/* They have the same shape, and at most one entry differs by more than a double's arithmetic. */
bool rs_tables_resemble(const rs_tableau *table, const rs_tableau *other);

/* Takes over the tables, which have the same stages, and returns the most precise. An entry that
 * differs among them by more than its rounding becomes a fault of it. */
rs_tableau *rs_merge_copies(rs_table_copy *copies, int count);

#endif
