/* Functions and constants that the file does not define but the language's libraries do. */
#ifndef RS_IMPORT_SOURCE_LIBRARY_H
#define RS_IMPORT_SOURCE_LIBRARY_H

#include "import/source/builtin.h"

/* The result of the function that `a` names, or NULL if nothing is known of that function. */
const rs_item *rs_call_library(rs_machine *m, rs_arguments *a);

/* Whether a Python module is one whose functions are known. */
bool rs_is_known_module(const char *module);

/* The value of a name such as pi, M_SQRT2, None or true; or `item` if it is no such name. */
const rs_item *rs_library_constant(rs_machine *m, const rs_item *item);

#endif
