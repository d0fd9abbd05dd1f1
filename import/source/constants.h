/* Names that the file does not define, but the language or its standard library does. */
#ifndef RS_IMPORT_SOURCE_CONSTANTS_H
#define RS_IMPORT_SOURCE_CONSTANTS_H

#include "import/source/machine.h"

/* The value of a name such as pi, M_SQRT2, None or true; or `item` if it is no such name. */
const rs_item *rs_library_constant(rs_machine *m, const rs_item *item);

#endif
