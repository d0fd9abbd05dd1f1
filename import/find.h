/* Finding the tables in a file's bytes, whatever its format. */
#ifndef RS_IMPORT_FIND_H
#define RS_IMPORT_FIND_H

#include "import/roles/candidate.h"
#include "rowsmith/import.h"

/* Fills `list`, which may stay empty. Schemes that only the order conditions can tell stay
 * RS_SCHEME_AUTO. Call rs_candidate_list_clear whether or not it succeeds. */
rs_status rs_find_tables(rs_candidate_list *list, const char *bytes, size_t length,
                         const char *origin, const rs_import_options *options,
                         rs_programs *programs, rs_error *error);

#endif
