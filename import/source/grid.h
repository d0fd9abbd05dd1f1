/* An array seen as a block of cells with a size in each dimension. */
#ifndef RS_IMPORT_SOURCE_GRID_H
#define RS_IMPORT_SOURCE_GRID_H

#include "import/source/machine.h"

enum { RS_MAX_RANK = 4 };

/* The last index runs fastest. Sizes beyond the rank are 1, and a scalar has rank 0. */
typedef struct {
    int rank, size[RS_MAX_RANK], count;
    rs_cell **cells;
    bool open;   /* the array may be larger */
    bool nested; /* some cells hold arrays */
    bool matrix;
} rs_grid;

/* Shares the cells of `item`. False if it is too large. */
bool rs_grid_of(rs_machine *m, rs_grid *grid, const rs_item *item);

/* The same for an array of known size whose cells hold no arrays; `item` may be NULL. */
bool rs_grid_of_array(rs_machine *m, rs_grid *grid, const rs_item *item);

/* Room for cells, which the caller sets. False if it is too large. */
bool rs_grid_new(rs_machine *m, rs_grid *grid, int rank, const int *size);

/* The array that shares the grid's cells, in the shape that the language gives it. */
const rs_item *rs_grid_item(rs_machine *m, const rs_grid *grid, rs_place place);

/* A number as a matrix. */
const rs_item *rs_one_by_one(rs_machine *m, const rs_item *number, rs_place place);

/* Gives the grid cells of its own, with the same values. */
void rs_grid_detach(rs_machine *m, rs_grid *grid);

/* Reverses the order of the dimensions. */
void rs_grid_transpose(rs_machine *m, rs_grid *grid);

/* One dimension, by rows or by columns. */
void rs_grid_flatten(rs_machine *m, rs_grid *grid, bool by_columns);

/* False if the number of cells differs. */
bool rs_grid_reshape(rs_machine *m, rs_grid *grid, int rank, const int *size, bool by_columns);

/* Repeats cells up to the shape of `like`. False if the shapes do not agree. */
bool rs_grid_broadcast(rs_machine *m, rs_grid *grid, const rs_grid *like);

/* The shape to which both broadcast, without cells. */
bool rs_grid_common(const rs_machine *m, rs_grid *shape, const rs_grid *x, const rs_grid *y);

/* Joins copies of the pieces along a dimension. False if the other sizes differ. */
bool rs_grid_concatenate(rs_machine *m, rs_grid *grid, const rs_grid *pieces, int count, int axis);

/* A copy that shares no cell with `item`, as far down as `depth` arrays or records. */
const rs_item *rs_item_duplicate(rs_machine *m, const rs_item *item, int depth);

/* A number, or each number in an array, in a type. An array is copied. */
const rs_item *rs_item_convert(rs_machine *m, const rs_item *item, rs_numeric type);

/* A number as an integer of a scalar's `width`, or unknown if it does not fit. */
const rs_item *rs_item_narrow(rs_machine *m, const rs_item *item, int width);

/* C's `array` + `offset`, as a view of the elements from there on; unknown outside the array. */
const rs_item *rs_offset_pointer(rs_machine *m, const rs_item *array, int offset, rs_place place);

/* An unknown that may point anywhere into what `array` is a part of. */
const rs_item *rs_lost_pointer(rs_machine *m, const rs_item *array, rs_place place);

#endif
