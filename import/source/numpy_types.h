/* NumPy's arrays have one type for all entries, so an array of integers truncates what is stored.
 */
#ifndef RS_IMPORT_SOURCE_NUMPY_TYPES_H
#define RS_IMPORT_SOURCE_NUMPY_TYPES_H

#include "import/source/grid.h"

/* Whether `item` is, or is a list that holds, an array whose type is not an integer. */
bool rs_holds_real_array(const rs_item *item);

/* Gives a new array an integer type if all its entries are integers. Returns `item`. */
const rs_item *rs_infer_integer_type(rs_machine *m, const rs_item *item);

#endif
