/* Looking through the arrays of a pasted table, and bringing them to their usual shapes. */
#ifndef RS_IMPORT_PASTE_ITEMS_H
#define RS_IMPORT_PASTE_ITEMS_H

#include "import/paste_assemble.h"

typedef enum {
    RS_SCALAR = 1,
    RS_VECTOR = 2,
    RS_MATRIX = 4,
    RS_ARRAY = RS_VECTOR | RS_MATRIX
} rs_shape;

/* A list that could not be read may be any array; code that could not be evaluated is none. */
rs_shape rs_item_shape(const rs_item *item);

/* The last item under that word, whatever its shape, or NULL. */
rs_item *rs_find_item(const rs_assembly *assembly, rs_word word);

/* The first unused item from position `from` on with that word and one of the shapes, or NULL. */
rs_item *rs_first_item(const rs_assembly *assembly, rs_word word, rs_shape shapes, int from);

/* In double: only to tell conventions apart. */
double rs_rough_row_sum(rs_assembly *assembly, const rs_block *block, int row);

/* Whether most of the vector's entries are row sums of the matrix. */
bool rs_holds_row_sums(rs_assembly *assembly, const rs_item *vector, const rs_item *matrix);

/* A column, or a row that was wrapped over several lines, is a vector too. */
void rs_straighten_vectors(const rs_assembly *assembly);

/* Fehlberg's own letters are a for the nodes, b for the matrix and c for the weights. Some keep a
 * for the matrix and exchange only b and c. */
void rs_undo_old_letters(rs_assembly *assembly);

/* Splits b = [main; embedded], using the last item, which must be spare; or joins a wrapped b. */
void rs_split_weight_rows(rs_assembly *assembly, const rs_item *stage);

#endif
