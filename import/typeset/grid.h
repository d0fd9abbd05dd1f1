/* Cutting lines into cells, whatever separates them. */
#ifndef RS_IMPORT_TYPESET_GRID_H
#define RS_IMPORT_TYPESET_GRID_H

#include <stdbool.h>

#include "base/status.h"

/* One line of a table, cut into cells. */
typedef struct {
    char **cells; /* trimmed, with decimal points; some may be empty */
    int count;
    int bar;         /* the number of cells before a vertical bar, or -1 */
    int line;        /* of the file */
    char *statement; /* instead of cells, a line with an assignment */
    bool last;       /* instead of cells, the end of a LaTeX array */
    bool rule;       /* instead of cells, a horizontal rule */
} rs_row;

typedef struct {
    rs_row *rows;
    int count;
    bool delimited; /* empty cells are written out */
} rs_grid;

/* Call rs_grid_clear whether or not it succeeds. */
rs_status rs_grid_split(rs_grid *grid, const char *text, const char *origin, rs_error *error);
void rs_grid_clear(rs_grid *grid);

/* Whether a cell is meant as a number. */
bool rs_cell_is_numeric(const char *cell);

/* Roughly, to tell what a row is; NAN if it is no plain number. */
double rs_cell_value(const char *cell);

#endif
