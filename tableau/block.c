#include "tableau/block.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"

void rs_cell_clear(rs_cell *cell) {
    free(cell->text);
    free(cell->label);
    free(cell->copy_of);
}

void rs_block_clear(rs_block *block) {
    for (int k = 0; k < block->count; k++)
        rs_cell_clear(&block->cells[k]);
    free(block->cells);
    free(block->name);
    free(block->problem);
    *block = (rs_block){0};
}

void rs_block_move(rs_block *to, rs_block *from) {
    rs_block_clear(to);
    *to = *from;
    *from = (rs_block){0};
}

void rs_block_copy(rs_block *to, const rs_block *from) {
    *to = *from;
    to->name = rs_copy_string(from->name);
    to->problem = rs_copy_string(from->problem);
    to->cells = NULL;
    to->count = 0;
    for (int k = 0; k < from->count; k++)
        rs_block_add(to, &from->cells[k], from->cells[k].row, from->cells[k].column);
}

rs_cell *rs_block_add(rs_block *block, const rs_cell *cell, int row, int column) {
    const rs_cell copy = {.text = rs_copy_string(cell->text),
                          .label = rs_copy_string(cell->label),
                          .copy_of = rs_copy_string(cell->copy_of),
                          .row = row,
                          .column = column,
                          .line = cell->line,
                          .line_column = cell->line_column,
                          .binding = cell->binding};
    if (row >= block->rows)
        block->rows = row + 1;
    if (column >= block->columns)
        block->columns = column + 1;
    RS_GROW(rs_cell, block->cells, block->count);
    block->cells[block->count] = copy;
    return &block->cells[block->count++];
}

rs_cell *rs_block_find(const rs_block *block, int row, int column) {
    for (int k = 0; k < block->count; k++)
        if (block->cells[k].row == row && block->cells[k].column == column)
            return &block->cells[k];
    return NULL;
}

int rs_block_row_length(const rs_block *block, int row) {
    int length = 0;
    for (int k = 0; k < block->count; k++)
        if (block->cells[k].row == row && block->cells[k].column >= length)
            length = block->cells[k].column + 1;
    return length;
}

static void swap(int *a, int *b) {
    const int first = *a;
    *a = *b;
    *b = first;
}

void rs_block_transpose(rs_block *block) {
    if (block->rank < 2)
        return;
    swap(&block->rows, &block->columns);
    for (int k = 0; k < block->count; k++)
        swap(&block->cells[k].row, &block->cells[k].column);
}

void rs_block_flatten(rs_block *block) {
    for (int k = 0; k < block->count; k++) {
        block->cells[k].row = 0;
        block->cells[k].column = k;
    }
    block->rank = block->rows = 1;
    block->columns = block->count;
}

char *rs_cell_name(const rs_block *block, const rs_cell *cell) {
    if (cell->label || block->rank == 0)
        return rs_copy_string(cell->label ? cell->label : block->name);
    if (block->rank == 1)
        return rs_format("%s[%d]", block->name, cell->column + 1);
    return rs_format("%s[%d,%d]", block->name, cell->row + 1, cell->column + 1);
}

bool rs_cell_is_zero(const rs_cell *cell) {
    const char *rest = cell->text + strspn(cell->text, "+-0.");
    return !*rest || (*rest == 'e' && !rest[1 + strspn(rest + 1, "+-0123456789")]);
}
