/* Reading a table from bytes. */
#ifndef RS_IMPORT_READ_H
#define RS_IMPORT_READ_H

#include "rowsmith/import.h"
#include "tableau/json.h"

/* Leaves the scheme RS_SCHEME_AUTO where only the order conditions can tell row from da;
 * rs_tableau_load_text settles that. `options` is not NULL. */
rs_status rs_tableau_read(rs_tableau **table, const char *bytes, size_t length, const char *origin,
                          const rs_load_options *options, rs_error *error);

/* The reader behind it for decoded text that is not our JSON. */
rs_status rs_tableau_read_pasted(rs_tableau **table, const char *text, const char *origin,
                                 const rs_load_options *options, rs_error *error);

#endif
