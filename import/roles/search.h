/* Trying every layout on one stage matrix, and keeping the reading that the rule prefers. */
#ifndef RS_IMPORT_ROLES_SEARCH_H
#define RS_IMPORT_ROLES_SEARCH_H

#include "import/roles/reading.h"

/* False if no layout fits the shapes. Otherwise clear the reading. */
bool rs_find_reading(rs_reading *best, const rs_search *search);

#endif
