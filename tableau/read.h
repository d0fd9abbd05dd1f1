/* Reading a table from bytes. */
#ifndef RS_TABLEAU_READ_H
#define RS_TABLEAU_READ_H

#include "tableau/tableau.h"

#define RS_TABLEAU_FORMAT "rowsmith-tableau/1"

/* Leaves the scheme RS_SCHEME_AUTO where only the order conditions can tell row from da;
 * rs_tableau_load_text settles that. `options` is not NULL. */
rs_status rs_tableau_read(rs_tableau **table, const char *bytes, size_t length, const char *origin,
                          const rs_load_options *options, rs_error *error);

/* The two readers behind it, for decoded text. The first returns RS_UNSUPPORTED for JSON that does
 * not use our keys, which the second may still understand. */
rs_status rs_tableau_read_json(rs_tableau **table, const char *text, const char *origin,
                               const rs_load_options *options, rs_error *error);
rs_status rs_tableau_read_pasted(rs_tableau **table, const char *text, const char *origin,
                                 const rs_load_options *options, rs_error *error);

#endif
