#include "import/paste_items.h"

#include <ctype.h>
#include <math.h>

#include "base/limits.h"
#include "base/memory.h"

rs_item *rs_find_item(const rs_assembly *assembly, rs_word word) {
    for (int k = assembly->count - 1; k >= 0; k--)
        if (assembly->items[k].word == word)
            return &assembly->items[k];
    return NULL;
}

rs_shape rs_item_shape(const rs_item *item) {
    const rs_block *block = &item->block;
    if (block->problem && !block->spelled_out)
        return 0;
    if (block->problem && !block->count)
        return item->scalars ? (block->rank == 2 ? RS_MATRIX : RS_VECTOR) : RS_ARRAY;
    return block->rank == 2                   ? RS_MATRIX
           : block->rank == 1 && block->count ? RS_VECTOR
           : block->count                     ? RS_SCALAR
                                              : 0;
}

rs_item *rs_first_item(const rs_assembly *assembly, rs_word word, rs_shape shapes, int from) {
    for (int k = from; k < assembly->count; k++) {
        rs_item *item = &assembly->items[k];
        if (item->word == word && !item->used && (rs_item_shape(item) & shapes))
            return item;
    }
    return NULL;
}

/* Roughly: only to tell conventions apart. What cannot be read is reported when it is placed. */
static double cell_value(rs_assembly *assembly, const rs_cell *cell) {
    rs_number number;
    rs_number_init(&number);
    slong budget = assembly->build.budget;
    rs_number_parse_within(&number, cell->text, &budget, NULL);
    assembly->build.budget -= (assembly->build.budget - budget) / 8;
    const double value = budget < 0 ? NAN : rs_number_get_d(&number);
    if (budget < 0)
        assembly->build.budget = -1;
    rs_number_clear(&number);
    return value;
}

double rs_rough_row_sum(rs_assembly *assembly, const rs_block *block, int row) {
    double sum = 0;
    for (int k = 0; k < block->count; k++)
        if (block->cells[k].row == row)
            sum += cell_value(assembly, &block->cells[k]);
    return sum;
}

bool rs_holds_row_sums(rs_assembly *assembly, const rs_item *vector, const rs_item *matrix) {
    const rs_block *sums = &vector->block;
    int matches = 0;
    if (!matrix || matrix->block.rank != 2 || sums->count > RS_MAX_STAGES)
        return false;
    for (int k = 0; k < sums->count; k++)
        matches += fabs(cell_value(assembly, &sums->cells[k]) -
                        rs_rough_row_sum(assembly, &matrix->block, sums->cells[k].column)) < 1e-4;
    return 2 * matches > sums->count;
}

void rs_straighten_vectors(const rs_assembly *assembly) {
    for (int k = 0; k < assembly->count; k++) {
        rs_item *item = &assembly->items[k];
        rs_block *block = &item->block;
        const rs_word word = item->word;
        const bool thin = block->rank == 2 && (block->columns == 1) != (block->rows == 1);
        const bool never_matrix = word == RS_WORD_M || word == RS_WORD_E || word == RS_WORD_BHAT ||
                                  word == RS_WORD_BTILDE || word == RS_WORD_ALPHA_SUMS ||
                                  word == RS_WORD_GAMMA_SUMS;
        const bool matrix = word == RS_WORD_A || word == RS_WORD_POWERS || word == RS_WORD_H ||
                            word == RS_WORD_DENSE || (block->rows == 2 && block->count == 1) ||
                            ((word == RS_WORD_C || word == RS_WORD_ALPHA) && block->rows == 2 &&
                             isupper((unsigned char)*block->name));
        if (block->indexed || block->rank != 2 || (!never_matrix && (!thin || matrix)))
            continue;
        rs_block_flatten(block);
    }
}

void rs_undo_old_letters(rs_assembly *assembly) {
    rs_item *a = rs_first_item(assembly, RS_WORD_A, RS_ARRAY, 0),
            *c = rs_first_item(assembly, RS_WORD_C, RS_VECTOR, 0);
    rs_item *b = rs_first_item(assembly, RS_WORD_B, RS_MATRIX, 0);
    if (!c)
        return;
    if (b && b->block.rows > 2 && !rs_first_item(assembly, RS_WORD_A, RS_MATRIX, 0) &&
        !rs_first_item(assembly, RS_WORD_ALPHA, RS_MATRIX, 0)) {
        b->word = RS_WORD_A;
        c->word = RS_WORD_B;
        if (a)
            a->word = RS_WORD_C;
    } else if ((b = rs_first_item(assembly, RS_WORD_B, RS_VECTOR, 0)) && b->block.count > 2 &&
               rs_holds_row_sums(assembly, b, a) && !rs_holds_row_sums(assembly, c, a) &&
               fabs(rs_rough_row_sum(assembly, &c->block, 0) - 1) < 1e-4) {
        b->word = RS_WORD_C;
        c->word = RS_WORD_B;
    }
}

void rs_split_weight_rows(rs_assembly *assembly, const rs_item *stage) {
    rs_item *b = rs_first_item(assembly, RS_WORD_B, RS_MATRIX, 0),
            *spare = &assembly->items[assembly->count - 1];
    if (!b || b->block.problem || b->scalars)
        return;
    if (b->block.columns == 2 && b->block.rows > 2 && b->block.count == 2 * b->block.rows &&
        stage && stage->block.rows == b->block.rows)
        rs_block_transpose(&b->block);
    if (b->block.rows != 2 || b->block.count != 2 * b->block.columns || !stage ||
        stage->block.rows > b->block.columns) {
        if (!b->block.indexed)
            rs_block_flatten(&b->block);
        return;
    }
    rs_block rows[2] = {{0}};
    for (int k = 0; k < b->block.count; k++) {
        const rs_cell *cell = &b->block.cells[k];
        rs_cell *added = rs_block_add(&rows[cell->row], cell, 0, cell->column);
        if (!added->label)
            added->label = rs_cell_name(&b->block, cell);
    }
    for (int i = 0; i < 2; i++) {
        rows[i].name = rs_format("row %d of %s", i + 1, b->block.name);
        rows[i].line = b->block.line;
        rows[i].rank = 1;
    }
    rs_block_move(&b->block, &rows[0]);
    rs_block_move(&spare->block, &rows[1]);
    spare->word = RS_WORD_BHAT;
}
