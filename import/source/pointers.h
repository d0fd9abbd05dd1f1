/* C's pointers into arrays, which are views of the elements from one on. */
#ifndef RS_IMPORT_SOURCE_POINTERS_H
#define RS_IMPORT_SOURCE_POINTERS_H

#include "import/source/machine.h"

/* `array` + `offset`, which may be negative. Outside the array the result is unknown. */
const rs_item *rs_offset_pointer(rs_machine *m, const rs_item *array, int offset, rs_place place);

/* An unknown that may point anywhere into what `array` is a part of. */
const rs_item *rs_lost_pointer(rs_machine *m, const rs_item *array, rs_place place);

#endif
