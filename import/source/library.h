/* Calls to functions that the file does not define but the language's libraries do. */
#ifndef RS_IMPORT_SOURCE_LIBRARY_H
#define RS_IMPORT_SOURCE_LIBRARY_H

#include "import/source/builtin.h"

/* The result of the function that `a` names, or NULL if nothing is known of that function. */
const rs_item *rs_call_library(rs_machine *m, rs_arguments *a);

/* Whether a Python module is one whose functions are known. */
bool rs_is_known_module(const char *module);

#endif
