/* A scalar, vector or matrix as a file gives it, before we know its place in a table. */
#ifndef RS_TABLEAU_BLOCK_H
#define RS_TABLEAU_BLOCK_H

#include <stdbool.h>

/* How loosely an expression's outermost operator binds, which says when it needs brackets. */
typedef enum { RS_BINDS_ATOM, RS_BINDS_PRODUCT, RS_BINDS_SUM } rs_binding;

typedef struct {
    char *text;    /* in the grammar of base/number.h */
    char *label;   /* its own name, if it was assigned alone */
    char *copy_of; /* the name that it merely repeats, if so */
    int row, column;
    int line, line_column; /* in the file */
    rs_binding binding;
} rs_cell;

typedef struct {
    char *name;
    int line;
    int rank;          /* 0 scalar, 1 vector (all in row 0), 2 matrix */
    int rows, columns; /* at least one past the largest index */
    rs_cell *cells;
    int count;
    bool indexed;    /* assigned one entry at a time */
    bool sparse;     /* entries that it leaves out are zeros */
    bool by_columns; /* if flat, it lists a matrix one column after another */
    char *problem;   /* why it could not be read, or NULL */
    int problem_line;
    bool spelled_out; /* the part that could not be read was meant as numbers, not as code */
} rs_block;

/* Each leaves an empty block. */
void rs_block_clear(rs_block *block);
void rs_block_move(rs_block *to, rs_block *from);

/* `to` holds nothing yet. */
void rs_block_copy(rs_block *to, const rs_block *from);

/* Adds a copy of `cell` at the given place. */
rs_cell *rs_block_add(rs_block *block, const rs_cell *cell, int row, int column);

/* NULL if there is none. */
rs_cell *rs_block_find(const rs_block *block, int row, int column);

/* One past the last column that the row gives. */
int rs_block_row_length(const rs_block *block, int row);

void rs_block_transpose(rs_block *block);

/* Makes a vector of the cells in the order given, each keeping its name. */
void rs_block_flatten(rs_block *block);

/* Such as "A[3,2]", counted from 1, unless the cell has its own label. The caller frees it. */
char *rs_cell_name(const rs_block *block, const rs_cell *cell);

/* True for "0", "-0.0e0" and the like. */
bool rs_cell_is_zero(const rs_cell *cell);

void rs_cell_clear(rs_cell *cell);

#endif
